import { createHash } from 'node:crypto';
import { quickestEncodingOf } from './text/source.js';

export function sha256(content: string | Uint8Array): string {
  return createHash('sha256').update(content).digest('hex');
}

/** Identifies a text by its words, so that saving a file with other line ends or spacing is no change. */
export function fingerprint(text: string): string {
  const bytes = Buffer.from(text, quickestEncodingOf(text));
  let length = 0;
  for (let index = 0; index < bytes.length; index++) {
    if (bytes[index] > 32) bytes[length++] = bytes[index];
    else if (length > 0 && bytes[length - 1] !== 32) bytes[length++] = 32;
  }
  if (bytes[length - 1] === 32) length--;
  return sha256(bytes.subarray(0, length));
}

/** A hash of plain data that is short enough for a file's name. */
export function shortHash(value: unknown): string {
  return sha256(JSON.stringify(value)).slice(0, 8);
}
