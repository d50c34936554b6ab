import type { z } from 'zod';
import { InputError, reasonOf, UserError } from '../../base/errors.js';

function lineAt(text: string, offset: number): number {
  return text.slice(0, offset).split('\n').length;
}

function parseJson(path: string, text: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    const [reason, position] = reasonOf(error).split(' at position ') as [string, string?];
    throw position
      ? new InputError(path, lineAt(text, parseInt(position)), reason)
      : new UserError(`${path}: ${reason}`);
  }
}

/** Throws an error that names the line of the first fault. */
export function readJson<Value>(path: string, text: string, schema: z.ZodType<Value>): Value {
  const result = schema.safeParse(parseJson(path, text));
  if (result.success) return result.data;
  const [issue] = result.error.issues;
  const keys = [...issue.path, ...('keys' in issue ? issue.keys.slice(0, 1) : [])].map(String);
  const offset = keys.reduce((from, key) => Math.max(text.indexOf(`"${key}"`, from), from), 0);
  throw new InputError(path, lineAt(text, offset), `${keys.join('.') || 'the file'}: ${issue.message}`);
}
