import { z } from 'zod';
import { InputError, reasonOf, UserError } from '../../../text/errors.js';

const SOLVER_PLACEHOLDERS = ['input', 'output', 'best', 'seed', 'seconds'];

function commandWith(placeholders: string[]): z.ZodType<string[]> {
  const isKnown = (word: string): boolean =>
    [...word.matchAll(/\{([a-z]+)\}/g)].every(([, name]) => placeholders.includes(name));
  const known =
    placeholders.map((name) => `{${name}}`).join(', ') || 'none: its convention gives the arguments';
  const word = z.string().refine(isKnown, `the placeholders here are ${known}`);
  return z
    .array(word, 'expected a list of arguments like ["./solver", "--fast"], never a shell string')
    .min(1);
}

function hasOneGroup(pattern: string): boolean {
  try {
    return new RegExp(`${pattern}|`).exec('')?.length === 2;
  } catch {
    return false;
  }
}

const SCHEMA = z
  .strictObject({
    goal: z.enum(['minimize', 'maximize']),
    maxScore: z.number().positive().optional(),
    solver: z.strictObject({
      command: commandWith(SOLVER_PLACEHOLDERS),
      minSeconds: z.number().positive().default(0.5),
      graceSeconds: z.number().nonnegative().default(2),
      outputMegabytes: z.number().positive().max(256).default(64),
    }),
    checker: z.strictObject({
      command: commandWith([]),
      convention: z.enum(['testlib', 'cms', 'kattis', 'atcoder']),
      pattern: z.string().refine(hasOneGroup, 'expected a regular expression with one group').optional(),
      seconds: z.number().positive().default(30),
    }),
  })
  .refine(({ goal, maxScore }) => goal === 'maximize' || maxScore === undefined, {
    path: ['maxScore'],
    error: 'it says that the checker gives points, so the goal must be "maximize"',
  });

export type Config = z.infer<typeof SCHEMA>;

function lineAt(text: string, offset: number): number {
  return text.slice(0, offset).split('\n').length;
}

export function readConfig(path: string, text: string): Config {
  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch (error) {
    const [reason, position] = reasonOf(error).split(' at position ') as [string, string?];
    throw position
      ? new InputError(path, lineAt(text, parseInt(position)), reason)
      : new UserError(`${path}: ${reason}`);
  }
  const result = SCHEMA.safeParse(value);
  if (result.success) return result.data;
  const [issue] = result.error.issues;
  const keys = [...issue.path, ...('keys' in issue ? issue.keys.slice(0, 1) : [])].map(String);
  const offset = keys.reduce((from, key) => Math.max(text.indexOf(`"${key}"`, from), from), 0);
  throw new InputError(path, lineAt(text, offset), `${keys.join('.') || 'the file'}: ${issue.message}`);
}
