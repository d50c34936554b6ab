import { resolve, sep } from 'node:path';
import { z } from 'zod';

const PLACEHOLDER = /\{([A-Za-z][\w-]*)\}/g;

/** On Windows, `.\solver` is the usual way to write `./solver`. */
const WORD = z
  .string()
  .overwrite((word) => (sep === '\\' && word.startsWith('.\\') ? word.replaceAll('\\', '/') : word));

export const COMMAND = z
  .array(WORD, 'expected a list of arguments like ["./solver", "--fast"], never a shell string')
  .min(1);

export function placeholdersIn(command: string[]): string[] {
  return command.flatMap((word) => [...word.matchAll(PLACEHOLDER)].map(([, name]) => name));
}

/** Refuses a plain lower-case word in braces that is not among `known`. Other words in braces may be a script's own. */
export function checkPlaceholders(
  command: string[],
  known: string[],
  context: z.RefinementCtx,
  path: string[] = [],
): void {
  const isUnknown = (name: string): boolean => /^[a-z]+$/.test(name) && !known.includes(name);
  const index = command.findIndex((word) => placeholdersIn([word]).some(isUnknown));
  const message = `the placeholders here are ${known.map((name) => `{${name}}`).join(', ')}`;
  if (index >= 0) context.addIssue({ code: 'custom', path: [...path, index], message });
}

/** A value stays within its argument, whatever it holds. */
export function fillIn(command: string[], values: Record<string, unknown>): string[] {
  return command.map((word) =>
    word.replace(PLACEHOLDER, (whole, name: string) =>
      Object.hasOwn(values, name) ? String(values[name]) : whole,
    ),
  );
}

/** Programs run in scratch folders, so `./` is made to mean the task's. */
export function resolvedIn(folder: string, command: string[]): string[] {
  return command.map((word) => (word.startsWith('./') ? resolve(folder, word) : word));
}
