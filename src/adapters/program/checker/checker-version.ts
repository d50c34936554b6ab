import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { sha256 } from '../../../base/hashes.js';
import { stampOfFiles, statusOf, withEnding } from '../../code/files.js';
import { findFile, thisSystem } from '../start/find.js';

/** Identifies what the rules' fingerprint does not: a checker as it was built, and a program from the PATH. */
export function checkerVersionOf(folder: string, command: string[]): string {
  const own = withEnding(folder, command)
    .filter((word) => word.startsWith('./'))
    .map((word) => resolve(folder, word))
    .filter((path) => statusOf(path)?.isFile());
  const installed = command[0].startsWith('./') ? undefined : findFile(command[0], folder, thisSystem());
  const hashes = own.map((path) => sha256(readFileSync(path)));
  return [...hashes, stampOfFiles(folder, installed ? [installed] : [])].join();
}
