import { writeResult } from '../files/replace-file.js';

/** Marks an entry as a plain Unix file. fflate's default is DOS, whose names unzip converts from a code page. */
const UNIX_FILE = { os: 3, attrs: 0o100644 * 2 ** 16 };

export async function writeZip(path: string, files: { name: string; bytes: Uint8Array }[]): Promise<void> {
  const { zipSync } = await import('fflate');
  await writeResult(
    path,
    zipSync(Object.fromEntries(files.map(({ name, bytes }) => [name, bytes])), UNIX_FILE),
  );
}
