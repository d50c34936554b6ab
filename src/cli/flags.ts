import type { Options } from 'yargs';
import { UserError } from '../base/errors.js';
import { parseDuration } from '../base/text/duration.js';
import { quote } from '../base/text/format.js';
import { MOST_THREADS, type SearchOptions } from '../commands/options.js';
import { parseValues, type Pins } from '../schedule/pins.js';

/** Flags are read as text, since yargs would turn `abc` into NaN and `0x10` into 16. */
type TextFlag<Value> = Options & { type: 'string'; coerce: (text: string) => Value };

function checked<Value>(
  name: string,
  describe: string,
  form: string,
  parse: (text: string) => Value | undefined,
): TextFlag<Value> {
  return {
    describe,
    type: 'string',
    requiresArg: true,
    coerce(text: string): Value {
      const value = parse(text);
      if (value === undefined) throw new UserError(`--${name} takes ${form}, not ${quote(text)}`);
      return value;
    },
  };
}

export function textFlag(name: string, describe: string, form: string): TextFlag<string> {
  return checked(name, describe, form, (text) => (text === '' ? undefined : text));
}

export function countFlag(
  name: string,
  describe: string,
  min: number,
  max: number,
  example: number,
): TextFlag<number> {
  const range = max === Number.MAX_SAFE_INTEGER ? '' : ` from ${min} to ${max}`;
  return checked(name, describe, `a whole number${range}, as in --${name} ${example}`, (text) => {
    const count = /^\d+((\.\d+)?e\d+)?$/.test(text) ? Number(text) : NaN;
    return Number.isInteger(count) && count >= min && count <= max ? count : undefined;
  });
}

export function durationFlag(name: string, describe: string): TextFlag<number> {
  return checked(name, describe, `a time with units, as in --${name} 90s, 1.5h or 1h30m`, parseDuration);
}

export function pointsFlag(name: string, describe: string): TextFlag<number> {
  return checked(name, describe, `a number, as in --${name} 86.4`, (text) =>
    /^\d+(\.\d+)?$/.test(text) ? Number(text) : undefined,
  );
}

export const seedFlag = textFlag(
  'seed',
  'Any text; chosen at random by default',
  'some text, as in --seed 7',
);
export const jsonFlag = { describe: 'Print JSON', type: 'boolean' } as const;
export const sleepFlag = { describe: 'Do not keep the machine awake', type: 'boolean' } as const;
export const taskArgument = { describe: "The task's name", type: 'string', demandOption: true } as const;
export const selectorsArgument = {
  describe: 'TASK, TASK/NAME or TASK/NAME#TEST; everything by default',
  type: 'string',
  array: true,
} as const;

export const searchFlags = {
  time: durationFlag('time', 'Wall time for everything, like 90s or 1h30m'),
  steps: countFlag(
    'steps',
    'A repeatable budget of moves for each test',
    0,
    Number.MAX_SAFE_INTEGER,
    5_000_000,
  ),
  threads: countFlag('threads', 'One for each core by default', 1, MOST_THREADS, 2),
  seed: seedFlag,
};

/** Each may be repeated, and takes one word each time. */
export const pinFlags = {
  solver: { describe: 'Use only this solver; may be repeated', type: 'string', array: true, nargs: 1 },
  set: {
    describe: 'Pin a parameter, as in --set heat=3; may be repeated',
    type: 'string',
    array: true,
    nargs: 1,
  },
} as const;

export interface PinFlags {
  solver?: string[];
  set?: string[];
}

export function pinsOf({ solver, set = [] }: PinFlags): Pins {
  const values = set.flatMap((text) => {
    const parsed = parseValues(text);
    if (!parsed)
      throw new UserError(`--set takes a name and a value, as in --set heat=3, not ${quote(text)}`);
    return Object.entries(parsed);
  });
  return { solvers: solver, set: Object.fromEntries(values) };
}

export function weightsOf(texts: string[] = []): SearchOptions['weights'] {
  const pairs = texts.map((text) => {
    const match = /^(.+)=(\d*\.?\d+(?:e-?\d+)?)$/.exec(text);
    if (!match)
      throw new UserError(`--weight takes a task and a number, as in --weight books=3, not ${quote(text)}`);
    return [match[1], Number(match[2])] as const;
  });
  return Object.fromEntries(pairs);
}

export interface GlobalFlags {
  workspace?: string;
}

export interface SearchFlags {
  time?: number;
  steps?: number;
  threads?: number;
  seed?: string;
}

export function searchOptionsOf({ time, steps, threads, seed }: SearchFlags): SearchOptions {
  return { seconds: time, steps, threads, seed };
}
