import { randomUUID } from 'node:crypto';
import { lstatSync, renameSync, rmSync } from 'node:fs';
import { mkdir, open, rm, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { reasonOf, UserError } from '../text/errors.js';
import { listFolder, stampOf } from './reading.js';

const DRAFT_SUFFIX = '.ratchet-draft';

/**
 * Replaces a file so that, whenever power or the process fails, it is wholly old or wholly new.
 * `isStillWanted` is asked at the last instant. Returns the new file's stamp, or null if it was not wanted.
 */
export async function replaceFile(
  path: string,
  content: string | Uint8Array,
  isStillWanted: () => boolean = () => true,
): Promise<string | null> {
  const folder = dirname(path);
  const draft = join(folder, `.${randomUUID()}${DRAFT_SUFFIX}`);
  await mkdir(folder, { recursive: true });
  try {
    await writeWhole(draft, content);
    const stamp = stampOf(draft);
    if (!isStillWanted()) return null;
    renameSync(draft, path);
    await syncFolder(folder);
    return stamp;
  } finally {
    await rm(draft, { force: true });
  }
}

/** Clears away what a killed process left half written. */
export function removeDrafts(folder: string): void {
  try {
    for (const name of listFolder(folder)) if (name.endsWith(DRAFT_SUFFIX)) rmSync(join(folder, name));
  } catch {
    // A draft does no harm, and saving will tell of a folder that cannot be written.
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
    if (/\.(in|out)$/i.test(path)) throw new Error('that is the name of an input or an answer');
    // A link or a device is written through, not replaced.
    const isPlain = lstatSync(path, { throwIfNoEntry: false })?.isFile() ?? true;
    await (isPlain ? replaceFile(path, content) : writeFile(path, content));
  } catch (error) {
    throw new UserError(`cannot write ${path}: ${reasonOf(error)}`);
  }
}
