import { codeOf, reasonOf } from '../base/errors.js';
import { printable } from '../base/text/format.js';

export const EXIT = { done: 0, invalid: 1, badInput: 2 };

/** A reader that has gone, like `head` or a closed terminal, must not end a run or cause a stack trace. */
export function ignoreClosedOutputs(): void {
  process.stderr.on('error', () => undefined);
  process.stdout.on('error', (error) => {
    if (codeOf(error) === 'EPIPE' || codeOf(error) === 'EIO') return;
    tell(`cannot write the result: ${reasonOf(error)}`);
    process.exitCode = EXIT.invalid;
  });
}

/** Results go to standard output. */
export function print(text: string | Uint8Array): void {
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
