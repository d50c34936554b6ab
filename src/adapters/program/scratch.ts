import { mkdtempSync, readdirSync, unlinkSync, writeFileSync } from 'node:fs';
import { rm, rmdir } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { reasonOf, UserError } from '../../base/errors.js';

/** Its path is absolute, though TMPDIR need not be. */
export function makeTemporaryFolder(prefix: string): string {
  try {
    return mkdtempSync(resolve(tmpdir(), prefix));
  } catch (error) {
    throw new UserError(
      `programs need a temporary folder, but ${tmpdir()} cannot hold one: ${reasonOf(error)}`,
    );
  }
}

async function removeFolder(folder: string): Promise<void> {
  // Windows keeps what a virus scanner or a dying process holds open. That is no reason to lose an answer.
  const removeAll = (): Promise<void> =>
    rm(folder, { recursive: true, force: true, maxRetries: 2 }).catch(() => undefined);
  try {
    for (const name of readdirSync(folder)) unlinkSync(join(folder, name));
  } catch {
    return removeAll();
  }
  // This may wait for the disk, which the next program need not do.
  rmdir(folder).catch(removeAll);
}

/**
 * Gives `use` a new folder and the paths of the given files in it, a byte for each character, and removes it after.
 * The calls are synchronous, since handing each to a thread costs more than the call.
 */
export async function inScratchFolder<Result>(
  files: Record<string, string>,
  use: (folder: string, paths: Record<string, string>) => Promise<Result>,
): Promise<Result> {
  const folder = makeTemporaryFolder('ratchet-scratch-');
  const paths = Object.fromEntries(Object.keys(files).map((name) => [name, join(folder, name)]));
  try {
    for (const [name, text] of Object.entries(files)) writeFileSync(paths[name], text, 'latin1');
    return await use(folder, paths);
  } finally {
    await removeFolder(folder);
  }
}

/** The files that a command needs: that for its standard input, and those that it names. */
export function neededOf(files: Record<string, string>, names: string[]): Record<string, string> {
  return Object.fromEntries(Object.entries(files).filter(([name]) => names.includes(name)));
}
