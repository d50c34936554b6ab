import type { Source } from '../text/source.js';
import type { Slice } from './slice.js';

/** A slice whose input lies in shared memory: copying a large input for each of its tests would take minutes. */
export interface SharedSlice extends Omit<Slice, 'input'> {
  input: { name: string; bytes: SharedArrayBuffer };
}

const sharedBytes = new WeakMap<Source, SharedArrayBuffer>();

export function share(slice: Slice): SharedSlice {
  const { input } = slice;
  let bytes = sharedBytes.get(input);
  if (!bytes) {
    sharedBytes.set(input, (bytes = new SharedArrayBuffer(Buffer.byteLength(input.text))));
    Buffer.from(bytes).write(input.text);
  }
  return { ...slice, input: { name: input.name, bytes } };
}

/** The input is decoded only if it is read. */
export function unshare({ input: { name, bytes }, ...rest }: SharedSlice): Slice {
  let text: string | undefined;
  const input = {
    name,
    get text(): string {
      return (text ??= Buffer.from(bytes).toString());
    },
  };
  return { ...rest, input };
}
