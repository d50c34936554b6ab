import { isAscii } from 'node:buffer';

/** Text with the name that messages call it by. Lines end in `\n`. */
export interface Source {
  name: string;
  text: string;
  /** Where the text is a part of a file, the number of its first line there. */
  firstLine?: number;
}

/** A file as it lies on disk, with the name that messages call it by. */
export interface RawFile {
  name: string;
  bytes: Uint8Array;
}

/** Unicode spaces, which come with text copied from a web page or a PDF. */
const UNUSUAL_SPACES = /[\u00a0\u1680\u2000-\u200b\u202f\u205f\u3000\ufeff]/g;
const CTRL_Z = '\x1a';

/** Decodes a file however an editor or a shell saved it, so that readers meet only plain spaces and `\n`. */
export function decode(name: string, bytes: Uint8Array): Source {
  let text = toText(bytes);
  if (text.includes('\r')) text = text.replace(/\r\n?/g, '\n');
  const endMark = text.indexOf(CTRL_Z);
  if (endMark >= 0 && text.slice(endMark).replaceAll(CTRL_Z, '').trim() === '') text = text.slice(0, endMark);
  return { name, text };
}

/** A character for each byte. */
export function latin1Of(bytes: Uint8Array): string {
  return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString('latin1');
}

export function hasByteOrderMark(bytes: Uint8Array): boolean {
  return /^(\xef\xbb\xbf|\xff\xfe|\xfe\xff)/.test(latin1Of(bytes.subarray(0, 3)));
}

/** The encoding that gives a text's UTF-8 soonest: for ASCII, Latin-1 is the same and several times quicker. */
export function quickestEncodingOf(text: string): 'latin1' | 'utf8' {
  return Buffer.byteLength(text) === text.length ? 'latin1' : 'utf8';
}

function toText(bytes: Uint8Array): string {
  const encoding = encodingOf(bytes);
  if (encoding === 'utf-8' && isAscii(bytes)) return latin1Of(bytes);
  return toUnicode(bytes, encoding).replace(UNUSUAL_SPACES, ' ');
}

function toUnicode(bytes: Uint8Array, encoding: string): string {
  try {
    return new TextDecoder(encoding, { fatal: encoding === 'utf-8' }).decode(bytes);
  } catch {
    // The legacy code pages agree on all that matters here: digits, signs and the no-break space.
    return new TextDecoder('latin1').decode(bytes);
  }
}

/** UTF-16 shows by its byte-order mark or, since these files start with ASCII, by a zero byte. */
export function encodingOf([first, second]: Uint8Array): string {
  if ((first === 0xff && second === 0xfe) || (first > 0 && second === 0)) return 'utf-16le';
  if ((first === 0xfe && second === 0xff) || (first === 0 && second > 0)) return 'utf-16be';
  return 'utf-8';
}
