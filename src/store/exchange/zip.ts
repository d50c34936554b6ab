// fflate's reader checks neither checksums nor encryption, and silently cuts an entry that outgrows its header.
import { isUtf8 } from 'node:buffer';
import { buffer } from 'node:stream/consumers';
import { crc32 } from 'node:zlib';
import { type Entry, fromBufferPromise, getFileNameLowLevel, type ZipFile } from 'yauzl';
import { reasonOf, UserError } from '../../base/errors.js';
import { quote } from '../../base/text/format.js';
import { readRawFile } from '../files/reading.js';

const MOST_MEBIBYTES = 256;
const MOST_ENTRIES = 20_000;
const LONGEST_NAME = 1024;
const UNIX_LINK = 0o12;
const UTF8_FLAG = 0x800;
const ENCRYPTED = 'it is encrypted; unpack it with its password, and give the folder';

export interface ZipEntry {
  /** Relative, with `/` between its parts, and never `..` among them. */
  name: string;
  bytes: Buffer;
  isLink: boolean;
}

/** yauzl refuses whatever follows a zip's last record and its comment, but some tools pad the file. */
function withoutPadding(zip: Buffer): Buffer {
  const last = zip.lastIndexOf('PK\x05\x06');
  if (last < 0) throw new UserError('it is not a zip, or is cut short');
  return zip.subarray(0, last + 22 + zip.readUInt16LE(last + 20));
}

/**
 * Many tools write UTF-8 without saying so. Some on Windows write `\` between folders, or use an old code page and put
 * the true name in an extra field.
 */
function nameOf({ fileNameRaw: bytes, extraFields }: Entry): string {
  const name = getFileNameLowLevel(isUtf8(bytes) ? UTF8_FLAG : 0, bytes, extraFields, false);
  if (name.length > LONGEST_NAME || name.includes('\0'))
    throw new UserError(`${quote(name)} cannot be a file's name`);
  if (/^(\/|[a-z]:)/i.test(name) || name.split('/').includes('..'))
    throw new UserError(`${quote(name)} leads outside the zip`);
  return name;
}

async function listFiles(zip: ZipFile): Promise<Entry[]> {
  if (zip.entryCount > MOST_ENTRIES) throw new UserError(`it has more than ${MOST_ENTRIES} entries`);
  const files: Entry[] = [];
  for await (const entry of zip.eachEntry()) if (!nameOf(entry).endsWith('/')) files.push(entry);
  const total = (size: 'uncompressedSize' | 'compressedSize'): number =>
    files.reduce((sum, file) => sum + file[size], 0);
  if (total('uncompressedSize') > MOST_MEBIBYTES * 2 ** 20)
    throw new UserError(`it unpacks to more than ${MOST_MEBIBYTES} MiB`);
  // Entries that share their bytes could make a small zip take hours.
  if (total('compressedSize') > zip.fileSize) throw new UserError('it is damaged');
  return files;
}

async function unpack(zip: ZipFile, file: Entry): Promise<ZipEntry> {
  const name = nameOf(file);
  if (file.isEncrypted()) throw new UserError(ENCRYPTED);
  if (!file.canDecodeFileData())
    throw new UserError(`${quote(name)} is packed by an unusual method; unpack the zip, and give the folder`);
  const bytes = await buffer(await zip.openReadStreamPromise(file)).catch((error: unknown) => {
    if (reasonOf(error).startsWith('too many bytes'))
      throw new UserError(`${quote(name)} unpacks to more than its stated size`);
  });
  if (!bytes || crc32(bytes) !== file.crc32) throw new UserError(`${quote(name)} is damaged`);
  return { name, bytes, isLink: file.externalFileAttributes >>> 28 === UNIX_LINK };
}

/** A zip's files, in memory and verified. It comes from someone else, so nothing that it says is trusted. */
export async function readZip(path: string): Promise<ZipEntry[]> {
  const { bytes } = readRawFile(path);
  try {
    const zip = await fromBufferPromise(withoutPadding(bytes), { decodeStrings: false });
    const entries: ZipEntry[] = [];
    for (const file of await listFiles(zip)) entries.push(await unpack(zip, file));
    return entries;
  } catch (error) {
    // yauzl stops at strong encryption as it lists the entries.
    const fault = /encryption/.test(reasonOf(error)) ? ENCRYPTED : 'it is damaged';
    throw new UserError(`cannot read ${path}: ${error instanceof UserError ? error.message : fault}`);
  }
}
