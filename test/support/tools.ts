import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { it } from 'vitest';

export const isWindows = process.platform === 'win32';

export function findProgram(...names) {
  const folders = process.env.PATH.split(delimiter);
  return names
    .map((name) => (isWindows ? `${name}.exe` : name))
    .flatMap((name) => folders.map((folder) => join(folder, name)))
    .find((path) => existsSync(path));
}

/** Makes tests that are skipped, with a message, where a program is not installed. */
export const itWith =
  (program, define = it) =>
  (name, body) =>
    define(name, (context) => {
      context.skip(!findProgram(program), `${program} is not installed`);
      return body(context);
    });
