import { quickestEncodingOf, type Source } from '../../base/text/source.js';
import type { Slice } from '../slice.js';

interface SharedSource {
  name: string;
  bytes: SharedArrayBuffer;
  encoding: BufferEncoding;
}

/** A slice whose input lies in shared memory: copying a large input for each of its tests would take minutes. */
export interface SharedSlice extends Omit<Slice, 'input'> {
  input: SharedSource;
}

const sharedSources = new WeakMap<Source, SharedSource>();

function shareSource({ name, text }: Source): SharedSource {
  const encoding = quickestEncodingOf(text);
  const bytes = new SharedArrayBuffer(Buffer.byteLength(text, encoding));
  Buffer.from(bytes).write(text, encoding);
  return { name, bytes, encoding };
}

export function share(slice: Slice): SharedSlice {
  const input = sharedSources.get(slice.input) ?? shareSource(slice.input);
  sharedSources.set(slice.input, input);
  return { ...slice, input };
}

/** The input is decoded only if it is read. */
export function unshare({ input: { name, bytes, encoding }, ...rest }: SharedSlice): Slice {
  let text: string | undefined;
  const input = {
    name,
    get text(): string {
      return (text ??= Buffer.from(bytes).toString(encoding));
    },
  };
  return { ...rest, input };
}
