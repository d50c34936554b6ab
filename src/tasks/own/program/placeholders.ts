import { z } from 'zod';

const PLACEHOLDER = /\{([A-Za-z][\w-]*)\}/g;

export const COMMAND = z
  .array(z.string(), 'expected a list of arguments like ["./solver", "--fast"], never a shell string')
  .min(1);

export function placeholdersIn(command: string[]): string[] {
  return command.flatMap((word) => [...word.matchAll(PLACEHOLDER)].map(([, name]) => name));
}

/** Why the command is wrong, if a plain lower-case word in braces is not among `known`. Others may be a script's own. */
export function faultInPlaceholders(command: string[], known: string[]): string | undefined {
  const isUnknown = (name: string): boolean => /^[a-z]+$/.test(name) && !known.includes(name);
  if (!placeholdersIn(command).some(isUnknown)) return undefined;
  return `the placeholders here are ${known.map((name) => `{${name}}`).join(', ')}`;
}

/** A value stays within its argument, whatever it holds. */
export function fillIn(command: string[], values: Record<string, unknown>): string[] {
  return command.map((word) =>
    word.replace(PLACEHOLDER, (whole, name: string) =>
      Object.hasOwn(values, name) ? String(values[name]) : whole,
    ),
  );
}
