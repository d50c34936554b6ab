import { codeOf, reasonOf } from '../../base/errors.js';
import type { Address } from './address.js';

interface Refusal extends Error {
  command?: { name: string };
}

/** Keys were evicted, flushed or left to lapse. The message names them. */
export class LostKeysError extends Error {}

/** Whether the error is a reply from Redis, rather than a fault of the connection. */
export function isRefusal(error: unknown): error is Refusal {
  return error instanceof Error && error.name === 'ReplyError';
}

/** Whether Redis refused the URL's user, password or database, which no retry would mend. */
export function isBadLogin(error: unknown): boolean {
  return isRefusal(error) && /^(WRONGPASS|NOAUTH|ERR invalid password|ERR DB index)/.test(error.message);
}

/** One line, the same each time that the same thing goes wrong. */
export function describeError({ label }: Address, error: unknown): string {
  if (error instanceof LostKeysError) return `${label} has lost ${error.message}`;
  if (!isRefusal(error)) return `no connection to ${label}: ${reasonOf(error) || (codeOf(error) ?? '')}`;
  // Redis may quote a command's arguments, and those of AUTH hold the password.
  const reply = error.message.replace(/(, with args beginning| script: [0-9a-f]{40}).*/s, '');
  return `${label} refused ${error.command?.name.toUpperCase() ?? 'a command'}: ${reply.replace(/\.$/, '')}`;
}
