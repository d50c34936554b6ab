// fflate's reader checks neither checksums nor encryption, and silently cuts an entry that outgrows its header.
import { isUtf8 } from 'node:buffer';
import { crc32, inflateRawSync } from 'node:zlib';
import { codeOf, UserError } from '../../base/errors.js';
import { quote } from '../../base/text/format.js';
import { readRawFile } from '../files/reading.js';

const MOST_MEBIBYTES = 256;
const MOST_ENTRIES = 20_000;
const LONGEST_NAME = 1024;

const END_MARK = Buffer.from('PK\x05\x06', 'latin1');
const ZIP64_LOCATOR_MARK = 0x07064b50;
const ENTRY_MARK = 0x02014b50;
/** In place of a size or an offset that the zip64 field holds. */
const SEE_ZIP64 = 0xffffffff;
const STORED = 0;
const DEFLATED = 8;
const UNIX_LINK = 0o12;

export interface ZipEntry {
  /** Relative, with `/` between its parts, and never `..` among them. */
  name: string;
  bytes: Buffer;
  isLink: boolean;
}

interface Header {
  name: string;
  isEncrypted: boolean;
  isLink: boolean;
  method: number;
  checksum: number;
  size: number;
  packedSize: number;
  offset: number;
}

/** Why a zip cannot be used. */
class BadZip extends Error {}

function locateDirectory(zip: Buffer): { count: number; start: number } {
  const end = zip.lastIndexOf(END_MARK);
  if (end < 0) throw new BadZip('it is not a zip, or is cut short');
  if (end < 20 || zip.readUInt32LE(end - 20) !== ZIP64_LOCATOR_MARK)
    return { count: zip.readUInt16LE(end + 10), start: zip.readUInt32LE(end + 16) };
  const end64 = readLong(zip, end - 12);
  return { count: readLong(zip, end64 + 32), start: readLong(zip, end64 + 48) };
}

function readLong(bytes: Buffer, at: number): number {
  return Number(bytes.readBigUInt64LE(at));
}

function withZip64(values: number[], extraFields: Buffer): number[] {
  if (!values.includes(SEE_ZIP64)) return values;
  let field = 0;
  while (extraFields.readUInt16LE(field) !== 1) field += 4 + extraFields.readUInt16LE(field + 2);
  let taken = 0;
  return values.map((value) =>
    value === SEE_ZIP64 ? readLong(extraFields, field + 4 + 8 * taken++) : value,
  );
}

/** Many tools write UTF-8 without saying so, and some on Windows write `\` between folders. */
function decodeName(bytes: Buffer): string {
  const name = bytes.toString(isUtf8(bytes) ? 'utf8' : 'latin1').replaceAll('\\', '/');
  if (bytes.length > LONGEST_NAME || name.includes('\0'))
    throw new BadZip(`${quote(name)} cannot be a file's name`);
  if (/^(\/|[a-z]:)/i.test(name) || name.split('/').includes('..'))
    throw new BadZip(`${quote(name)} leads outside the zip`);
  return name;
}

function readHeaders(zip: Buffer): Header[] {
  const { count, start } = locateDirectory(zip);
  if (count > MOST_ENTRIES) throw new BadZip(`it has more than ${MOST_ENTRIES} entries`);
  const headers: Header[] = [];
  for (let at = start; headers.length < count;) {
    if (zip.readUInt32LE(at) !== ENTRY_MARK) throw new BadZip('it is damaged');
    const nameEnd = at + 46 + zip.readUInt16LE(at + 28);
    const extraEnd = nameEnd + zip.readUInt16LE(at + 30);
    const [size, packedSize, offset] = withZip64(
      [zip.readUInt32LE(at + 24), zip.readUInt32LE(at + 20), zip.readUInt32LE(at + 42)],
      zip.subarray(nameEnd, extraEnd),
    );
    headers.push({
      name: decodeName(zip.subarray(at + 46, nameEnd)),
      isEncrypted: (zip.readUInt16LE(at + 8) & 1) === 1,
      isLink: zip.readUInt32LE(at + 38) >>> 28 === UNIX_LINK,
      method: zip.readUInt16LE(at + 10),
      checksum: zip.readUInt32LE(at + 16),
      size,
      packedSize,
      offset,
    });
    at = extraEnd + zip.readUInt16LE(at + 32);
  }
  return headers;
}

function inflate(packed: Buffer, { name, size }: Header): Buffer {
  try {
    return inflateRawSync(packed, { maxOutputLength: Math.max(size, 1) });
  } catch (error) {
    const isTooLarge = codeOf(error) === 'ERR_BUFFER_TOO_LARGE';
    throw new BadZip(`${quote(name)} ${isTooLarge ? 'unpacks to more than its stated size' : 'is damaged'}`);
  }
}

function unpack(zip: Buffer, header: Header): ZipEntry {
  const { name, method, offset, isLink } = header;
  if (header.isEncrypted)
    throw new BadZip('it is encrypted; unpack it with its password, and give the folder');
  if (method !== STORED && method !== DEFLATED)
    throw new BadZip(`${quote(name)} is packed by an unusual method; unpack the zip, and give the folder`);
  const start = offset + 30 + zip.readUInt16LE(offset + 26) + zip.readUInt16LE(offset + 28);
  const packed = zip.subarray(start, start + header.packedSize);
  const bytes = method === STORED ? packed : inflate(packed, header);
  if (bytes.length !== header.size || crc32(bytes) !== header.checksum)
    throw new BadZip(`${quote(name)} is damaged`);
  return { name, bytes, isLink };
}

/** A zip's files, in memory and verified. It comes from someone else, so nothing that it says is trusted. */
export function readZip(path: string): ZipEntry[] {
  const zip = readRawFile(path).bytes;
  try {
    const headers = readHeaders(zip).filter(({ name }) => !name.endsWith('/'));
    const total = (key: 'size' | 'packedSize'): number => headers.reduce((sum, one) => sum + one[key], 0);
    if (total('size') > MOST_MEBIBYTES * 2 ** 20)
      throw new BadZip(`it unpacks to more than ${MOST_MEBIBYTES} MiB`);
    // Entries that share their bytes could make a small zip take hours.
    if (total('packedSize') > zip.length) throw new BadZip('it is damaged');
    return headers.map((header) => unpack(zip, header));
  } catch (error) {
    if (error instanceof BadZip) throw new UserError(`cannot read ${path}: ${error.message}`);
    // An offset in the zip pointed past its end.
    if (error instanceof RangeError) throw new UserError(`cannot read ${path}: it is damaged`);
    throw error;
  }
}
