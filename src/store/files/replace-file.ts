import { randomUUID } from 'node:crypto';
import {
  closeSync,
  fsync,
  openSync,
  writeFileSync,
  lstatSync,
  readlinkSync,
  realpathSync,
  renameSync,
  unlinkSync,
} from 'node:fs';
import { writeFile } from 'node:fs/promises';
import { basename, dirname, join, resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { promisify } from 'node:util';
import { codeOf, reasonOf, UserError } from '../../base/errors.js';
import { isRunning } from '../../base/processes.js';
import { makeFolder } from './folders.js';
import { listFolder, stampOf } from './reading.js';

/** Files are saved this many at a time, so that their waits for the disk overlap. */
export const FILES_AT_ONCE = 16;
const TEMPORARY_SUFFIX = '.ratchet-draft';
/** Between tries to replace a file that is held open. More outlasts a slower virus scanner, and delays a run's end. */
const RETRY_PAUSES_MS = [10, 30, 100, 200, 300, 600];

/** A new hidden name in a folder. It holds this process's id, so that others can tell whether the file is in use. */
export function temporaryFileIn(folder: string): string {
  return join(folder, `.${process.pid}.${randomUUID()}${TEMPORARY_SUFFIX}`);
}

/** Where a path leads through symbolic links, even if there is no file there yet. */
export function targetOf(path: string): string {
  if (!lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink()) return path;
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

/** Windows cannot replace, move or delete a file that another program has open, and says so in these ways. */
export function isHeldOpen(error: unknown): boolean {
  return ['EBUSY', 'EPERM'].includes(codeOf(error) ?? '');
}

async function retryWhileHeld<Result>(work: () => Result): Promise<Result> {
  for (let tries = 0; ; tries++) {
    try {
      return work();
    } catch (error) {
      if (!isHeldOpen(error)) throw error;
      if (tries === RETRY_PAUSES_MS.length)
        throw new Error('another program has it open, or it is read-only', { cause: error });
    }
    await sleep(RETRY_PAUSES_MS[tries]);
  }
}

/** For a file that does no harm if it stays, and that a later run clears away. */
export function removeIfPossible(path: string): void {
  try {
    unlinkSync(path);
  } catch {
    // It has gone already, is held open, or lies in a folder that saving will report.
  }
}

/**
 * Replaces a file so that, whenever power or the process fails, it is wholly old or wholly new. A symbolic link stays,
 * and its target is replaced. `isStillWanted` is asked just before each try. Returns the new file's stamp, or null
 * if it was not wanted.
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
  let isReplaced = false;
  try {
    await writeWhole(temporary, content);
    const stamp = stampOf(temporary);
    isReplaced = await retryWhileHeld(() => {
      if (!isStillWanted()) return false;
      renameSync(temporary, target);
      return true;
    });
    if (!isReplaced) return null;
    await syncFolder(folder);
    return stamp;
  } finally {
    if (!isReplaced) removeIfPossible(temporary);
  }
}

/** Clears away what a killed process left half written. */
export function removeTemporaryFiles(folder: string): void {
  try {
    for (const name of listFolder(folder).filter((entry) => entry.endsWith(TEMPORARY_SUFFIX))) {
      const owner = /^\.(\d+)\..+\./.exec(name)?.[1];
      if (!owner || !isRunning(Number(owner))) removeIfPossible(join(folder, name));
    }
  } catch {
    // A leftover does no harm, and saving will report a folder that cannot be written.
  }
}

const syncFile = promisify(fsync);

/** Only the wait for the disk goes to a thread. Handing over the other calls would cost more than they do. */
async function syncAfter(file: number, write?: () => void): Promise<void> {
  try {
    write?.();
    await syncFile(file);
  } finally {
    closeSync(file);
  }
}

function writeWhole(path: string, content: string | Uint8Array): Promise<void> {
  const file = openSync(path, 'w');
  // Unlike writeSync, writeFileSync goes on after a short write, and so meets the error behind it.
  return syncAfter(file, () => writeFileSync(file, content));
}

/** By folder. A sync that has yet to begin serves all the renames until it does. */
const comingSyncs = new Map<string, Promise<void>>();

/** Makes a rename durable. Windows and some network file systems cannot, and need not. */
function syncFolder(folder: string): Promise<void> {
  const begin = (): Promise<void> => {
    comingSyncs.delete(folder);
    return syncAfter(openSync(folder, 'r'));
  };
  const sync =
    comingSyncs.get(folder) ??
    sleep(1)
      .then(begin)
      .catch(() => undefined);
  comingSyncs.set(folder, sync);
  return sync;
}

/** Writes a file that the user has named, such as a page or a zip. */
export async function writeResult(path: string, content: string | Uint8Array): Promise<void> {
  try {
    const isAmongInputs =
      basename(resolve(path, '..', '..')).toLowerCase() === 'inputs' && !/\.(html?|zip)$/i.test(path);
    if (isAmongInputs || /\.(in|out)$/i.test(path))
      throw new Error('that is the name of an input or an answer');
    // A link or a device is written through, not replaced.
    const isPlain = lstatSync(path, { throwIfNoEntry: false })?.isFile() ?? true;
    await (isPlain ? replaceFile(path, content) : writeFile(path, content));
  } catch (error) {
    throw new UserError(`cannot write ${path}: ${reasonOf(error)}`);
  }
}
