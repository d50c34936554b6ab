import { printable } from '../text/format.js';

export const EXIT = { done: 0, invalid: 1, badInput: 2 };

/** Results go to standard output. */
export function print(text: string): void {
  process.stdout.write(text);
}

export function printJson(value: unknown): void {
  print(`${JSON.stringify(value, null, 2)}\n`);
}

export function messageLine(message: string): string {
  return `ratchet: ${printable(message)}\n`;
}

/** Messages go to standard error. */
export function tell(message: string): void {
  process.stderr.write(messageLine(message));
}
