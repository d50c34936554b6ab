import { createHash } from 'node:crypto';
import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { readBuildStamp } from './build-stamp.js';

/** What is installed or compiled differs from machine to machine, though the task does not. */
const IGNORED = /^(\..*|node_modules|build|__pycache__)$/;

function listFiles(folder: string, prefix: string): string[] {
  return readdirSync(join(folder, prefix))
    .filter((name) => !IGNORED.test(name))
    .sort()
    .flatMap((name) => {
      const status = statSync(join(folder, prefix, name), { throwIfNoEntry: false });
      if (status?.isDirectory()) return listFiles(folder, `${prefix}${name}/`);
      return status?.isFile() ? [prefix + name] : [];
    });
}

/** The task's files, relative to its folder, without those that builds made. */
export function filesIn(folder: string): string[] {
  const made = new Set(readBuildStamp(folder).made);
  return listFiles(folder, '').filter((file) => !made.has(file));
}

/** A hash of a task's files. Line ends do not count, since git may change them. */
export function versionOf(folder: string): string {
  const hash = createHash('sha256');
  for (const file of filesIn(folder)) {
    hash.update(`${file}\0${readFileSync(join(folder, file), 'latin1').replaceAll('\r\n', '\n')}\0`);
  }
  return hash.digest('hex').slice(0, 16);
}
