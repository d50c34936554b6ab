import { reasonOf, UserError } from '../../base/errors.js';
import { readSource, stampOf } from '../files/reading.js';

/** The version of every file in scores/. Changing their meaning takes a new number and a migration. */
export const FORMAT = 1;

/** The text of a file in scores/, or null. An unreadable one loses no answer, so it is only a warning. */
export function readStored(path: string, warn: (message: string) => void): string | null {
  try {
    return stampOf(path) === null ? null : readSource(path).text;
  } catch (error) {
    warn(reasonOf(error));
    return null;
  }
}

/** Parses a JSON object from scores/; null if it is damaged. Refuses a later format, which a rewrite would ruin. */
export function parseStored(path: string, text: string): object | null {
  let value: { format?: unknown } | null;
  try {
    value = JSON.parse(text) as typeof value;
  } catch {
    return null;
  }
  if (typeof value?.format === 'number' && value.format > FORMAT) {
    throw new UserError(
      `${path} has format ${value.format}, and this Ratchet reads up to ${FORMAT}: upgrade Ratchet`,
    );
  }
  return value?.format === FORMAT ? value : null;
}
