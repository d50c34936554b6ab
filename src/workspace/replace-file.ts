import { renameSync } from 'node:fs';
import { mkdir, open, rm } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { stampOf } from './reading.js';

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
