import { UserError } from '../base/errors.js';
import { textFlag } from './flags.js';

export const REDIS_VARIABLE = 'RATCHET_REDIS_URL';

export function redisFlag(describe: string): ReturnType<typeof textFlag> {
  return textFlag(
    'redis',
    `${describe}; ${REDIS_VARIABLE} by default`,
    'a URL, as in --redis redis://host:6379',
  );
}

/** The variable is cleared, so that no solver or checker inherits a password and prints it. */
export function takeRedisUrl(flag: string | undefined): string | undefined {
  const variable = process.env[REDIS_VARIABLE];
  Reflect.deleteProperty(process.env, REDIS_VARIABLE);
  return flag ?? (variable === '' ? undefined : variable);
}

/** Refuses a Redis URL that does not follow --redis, before another error message can quote it with its password. */
export function refuseStrayUrls(args: string[]): void {
  const isStray = (word: string, index: number): boolean =>
    /rediss?:\/\//i.test(word) && !word.startsWith('--redis=') && args[index - 1] !== '--redis';
  if (args.some(isStray)) throw new UserError('a Redis URL must follow --redis');
}
