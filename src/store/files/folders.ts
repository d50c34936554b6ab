import { mkdirSync } from 'node:fs';
import { resolve } from 'node:path';

/** With its parents. Given a relative path, Node would try for ever if the working folder has been deleted. */
export function makeFolder(folder: string): void {
  mkdirSync(resolve(folder), { recursive: true });
}
