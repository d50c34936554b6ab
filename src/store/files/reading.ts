import { readdirSync, readFileSync, readSync, statSync } from 'node:fs';
import { isatty } from 'node:tty';
import { codeOf, reasonOf, UserError } from '../../base/errors.js';
import { decode, type RawFile, type Source } from '../../base/text/source.js';

const LARGEST_FILE = 256 * 2 ** 20;
const CHUNK = 2 ** 20;
const TOO_LARGE = 'it is larger than 256 MiB';

function rawFileOf(name: string, read: () => Buffer): RawFile & { bytes: Buffer } {
  try {
    return { name, bytes: read() };
  } catch (error) {
    throw new UserError(`cannot read ${name}: ${reasonOf(error)}`);
  }
}

export function readRawFile(path: string): RawFile & { bytes: Buffer } {
  return rawFileOf(path, () => {
    if (statSync(path).size > LARGEST_FILE) throw new Error(TOO_LARGE);
    return readFileSync(path);
  });
}

export function readSource(path: string): Source {
  return decode(path, readRawFile(path).bytes);
}

/** Unlike readFileSync, it waits on a pipe that another process has made non-blocking. */
function readStandardInput(): Buffer {
  const chunk = Buffer.allocUnsafe(CHUNK);
  const chunks: Buffer[] = [];
  for (let total = 0; total <= LARGEST_FILE;) {
    try {
      const length = readSync(0, chunk);
      if (length === 0) return Buffer.concat(chunks);
      chunks.push(Buffer.from(chunk.subarray(0, length)));
      total += length;
    } catch (error) {
      // Windows reports the end of a pipe as an error.
      if (codeOf(error) === 'EOF') return Buffer.concat(chunks);
      if (codeOf(error) !== 'EAGAIN') throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 5);
    }
  }
  throw new Error(TOO_LARGE);
}

export function isStandardInput(path: string | undefined): path is undefined | '' | '-' {
  return !path || path === '-';
}

export function readFileOrStandardInput(path: string | undefined): RawFile {
  if (!isStandardInput(path)) return readRawFile(path);
  const keys = process.platform === 'win32' ? 'Ctrl-Z and Enter' : 'Ctrl-D';
  if (isatty(0)) process.stderr.write(`ratchet: type or paste the input, then press ${keys}\n`);
  return rawFileOf('standard input', readStandardInput);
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

/** Whether two paths lead to one file or folder, as they may if the file system ignores case. */
export function isSameFile(one: string, other: string): boolean {
  try {
    const [first, second] = [one, other].map((path) => statSync(path, { bigint: true }));
    // Some network drives number no files.
    return one === other || (first.ino !== 0n && first.ino === second.ino && first.dev === second.dev);
  } catch {
    return false;
  }
}

/** Changes whenever the file is written or replaced, but not when it is renamed or linked; null if there is no file. */
export function stampOf(path: string): string | null {
  try {
    const status = statSync(path, { bigint: true, throwIfNoEntry: false });
    return status ? [status.ino, status.size, status.mtimeNs].join() : null;
  } catch (error) {
    if (isAbsence(error)) return null;
    throw new UserError(`cannot read ${path}: ${reasonOf(error)}`);
  }
}
