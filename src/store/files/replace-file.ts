import { randomUUID } from 'node:crypto';
import { lstatSync, readlinkSync, realpathSync, renameSync, rmSync } from 'node:fs';
import { open, rm, writeFile } from 'node:fs/promises';
import { basename, dirname, join, resolve } from 'node:path';
import { codeOf, reasonOf, UserError } from '../../base/errors.js';
import { isRunning } from '../../base/processes.js';
import { makeFolder } from './folders.js';
import { listFolder, stampOf } from './reading.js';

/** Files are saved this many at a time, so that their waits for the disk overlap. */
export const FILES_AT_ONCE = 16;
const TEMPORARY_SUFFIX = '.ratchet-draft';

/** A new hidden name in a folder. It holds this process's id, so that others can tell whether the file is in use. */
export function temporaryFileIn(folder: string): string {
  return join(folder, `.${process.pid}.${randomUUID()}${TEMPORARY_SUFFIX}`);
}

/** Where a path leads through symbolic links, even if there is no file there yet. */
export function targetOf(path: string): string {
  try {
    return realpathSync(path);
  } catch (error) {
    if (codeOf(error) !== 'ENOENT') throw error;
  }
  try {
    return targetOf(resolve(realpathSync(dirname(path)), readlinkSync(path)));
  } catch {
    return path;
  }
}

/**
 * Replaces a file so that, whenever power or the process fails, it is wholly old or wholly new. A symbolic link stays,
 * and its target is replaced. `isStillWanted` is asked at the last instant. Returns the new file's stamp, or null if
 * it was not wanted.
 */
export async function replaceFile(
  path: string,
  content: string | Uint8Array,
  isStillWanted: () => boolean = () => true,
): Promise<string | null> {
  const target = targetOf(path);
  const folder = dirname(target);
  const temporary = temporaryFileIn(folder);
  makeFolder(folder);
  try {
    await writeWhole(temporary, content);
    const stamp = stampOf(temporary);
    if (!isStillWanted()) return null;
    renameSync(temporary, target);
    await syncFolder(folder);
    return stamp;
  } finally {
    await rm(temporary, { force: true });
  }
}

/** Clears away what a killed process left half written. */
export function removeTemporaryFiles(folder: string): void {
  try {
    for (const name of listFolder(folder).filter((entry) => entry.endsWith(TEMPORARY_SUFFIX))) {
      const owner = /^\.(\d+)\..+\./.exec(name)?.[1];
      if (!owner || !isRunning(Number(owner))) rmSync(join(folder, name));
    }
  } catch {
    // A leftover does no harm, and saving will report a folder that cannot be written.
  }
}

async function writeWhole(path: string, content: string | Uint8Array): Promise<void> {
  const file = await open(path, 'w');
  try {
    // Unlike write, writeFile goes on after a short write, and so meets the error behind it.
    await file.writeFile(content);
    await file.sync();
  } finally {
    await file.close();
  }
}

/** Makes a rename durable. Windows and some network file systems cannot, and need not. */
async function syncFolder(folder: string): Promise<void> {
  const handle = await open(folder, 'r').catch(() => undefined);
  await handle?.sync().catch(() => undefined);
  await handle?.close();
}

/** Writes a file that the user has named, such as a page or a zip. */
export async function writeResult(path: string, content: string | Uint8Array): Promise<void> {
  try {
    const isAmongInputs = basename(resolve(path, '..', '..')) === 'inputs' && !/\.(html?|zip)$/i.test(path);
    if (isAmongInputs || /\.(in|out)$/i.test(path))
      throw new Error('that is the name of an input or an answer');
    // A link or a device is written through, not replaced.
    const isPlain = lstatSync(path, { throwIfNoEntry: false })?.isFile() ?? true;
    await (isPlain ? replaceFile(path, content) : writeFile(path, content));
  } catch (error) {
    throw new UserError(`cannot write ${path}: ${reasonOf(error)}`);
  }
}
