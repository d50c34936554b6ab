import { readdirSync, readFileSync, renameSync, statSync } from 'node:fs';
import { mkdir, open, rm } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { codeOf, reasonOf, UserError } from '../text/errors.js';
import { decode, type Source } from '../text/source.js';

const LARGEST_FILE = 256 * 2 ** 20;
const DRAFT_SUFFIX = '.ratchet-draft';

/** Reads a file, or standard input for 0. */
export function readSource(path: string | 0, name: string = path || 'standard input'): Source {
  try {
    if (path && statSync(path).size > LARGEST_FILE) throw new Error('it is larger than 256 MiB');
    return decode(name, readFileSync(path));
  } catch (error) {
    throw new UserError(`cannot read ${name}: ${reasonOf(error)}`);
  }
}

function isAbsence(error: unknown): boolean {
  return codeOf(error) === 'ENOENT' || codeOf(error) === 'ENOTDIR';
}

/** The names in a folder; none if there is no such folder. */
export function listFolder(folder: string): string[] {
  try {
    return readdirSync(folder);
  } catch (error) {
    if (isAbsence(error)) return [];
    throw new UserError(`cannot read ${folder}: ${reasonOf(error)}`);
  }
}

/** Changes whenever the file is written or replaced; null if there is no file. */
export function stampOf(path: string): string | null {
  try {
    const { ino, size, mtimeNs, ctimeNs } = statSync(path, { bigint: true });
    return [ino, size, mtimeNs, ctimeNs].join();
  } catch (error) {
    if (isAbsence(error)) return null;
    throw new UserError(`cannot read ${path}: ${reasonOf(error)}`);
  }
}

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
  const draft = join(folder, `.${basename(path)}${DRAFT_SUFFIX}`);
  await mkdir(folder, { recursive: true });
  try {
    await writeWhole(draft, content);
    if (!isStillWanted()) return null;
    renameSync(draft, path);
    const stamp = stampOf(path);
    await syncFolder(folder);
    return stamp;
  } finally {
    await rm(draft, { force: true });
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
