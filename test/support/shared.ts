import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { it } from 'vitest';

const DATA = join(import.meta.dirname, '../../../shared/data');

export const shared = (...path) => join(DATA, ...path);

/** A test on the contests' own files, which are not part of the project. */
export function itWithSharedData(name, body) {
  it(name, (context) => {
    context.skip(!existsSync(DATA), 'there is no ../shared/data');
    return body();
  });
}
