import { life } from '../../../base/life.js';
import { unshared } from '../../../base/unshared.js';
import type { Reader } from '../model.js';

/** A run of cells, such as a label for each item or a total for each group. */
export interface Block {
  readonly base: number;
  readonly size: number;
  /** For messages. */
  readonly title: string;
}

/** Whoever changes cells: directly, or so that the change can be followed and taken back. */
export interface Writer {
  readonly values: Float64Array;
  write(cell: number, value: number): void;
}

/** A search keeps each read in about 12 bytes. */
export const MOST_READS = 100_000_000;
const READS_PER_CHECK = 1024;

export function tooManyReads(): Error {
  const most = MOST_READS.toLocaleString('en-US');
  return new Error(`a model may make ${most} reads of one answer, and this one makes more: use totals`);
}

/** A task is not type-checked as it loads, so a reader that is taken for an array or a number would pass in silence. */
const REFUSES_MISUSE: unknown = new Proxy(Function.prototype, {
  get(target, key, receiver): unknown {
    if (typeof key === 'string' && /^-?\d/.test(key))
      throw new Error(`a model reads by calling, so write (${key}) and not [${key}]`);
    if (key === 'length') throw new Error('a reader has no length: take the size from the input');
    if (key === 'valueOf') throw new Error('a reader must be called to give a number');
    return Reflect.get(target, key, receiver);
  },
});

function wholeReader(cells: Cells, block: Block, base: number): Reader {
  return (index) => {
    if (cells.isWatched) cells.note(block, index);
    return cells.values[base + index] | 0;
  };
}

function fractionReader(cells: Cells, block: Block, base: number): Reader {
  return (index) => {
    if (cells.isWatched) cells.note(block, index);
    return cells.values[base + index];
  };
}

export function refusingMisuse<View extends object>(view: View): View {
  return Object.setPrototypeOf(view, REFUSES_MISUSE as object) as View;
}

/** Every number that a term may read lies in one array of cells: the answer first, and then the totals. */
export class Cells {
  count = 0;
  /** Those of the answer that is being looked at. */
  values: Float64Array = new Float64Array(0);
  /** Off only while a move is priced, which must be quick. */
  isWatched = true;
  /** The running term may read the cells under this; -1 if none is running. */
  readable = -1;
  /** The watched reads since `allow`. */
  reads = 0;
  private uncheckedReads = 0;
  listener: { noteRead(cell: number): void } | undefined;

  allocate(title: string, size: number): Block {
    const block = { base: this.count, size, title };
    this.count += size;
    return block;
  }

  reader(block: Block, isWhole: boolean): Reader {
    const read = unshared(isWhole ? wholeReader : fractionReader)(this, block, block.base);
    // That makes its members slow to reach, so the reader of a permutation, which has many, keeps a function's length.
    Reflect.deleteProperty(read, 'length');
    return refusingMisuse(read);
  }

  /** Lets a family's functions run. */
  allow({ readable }: { readable: number }): void {
    this.readable = readable;
    this.reads = 0;
  }

  note({ base, size, title }: Block, index: number): void {
    if (this.readable < 0)
      throw new Error(`${title} was read outside any term, where Ratchet cannot follow it`);
    if (index >>> 0 !== index || index >= size)
      throw new Error(`${title} was read at ${index}, but goes from 0 to ${size - 1}`);
    if (base >= this.readable) throw new Error(`${title} must be declared before what reads it`);
    this.reads++;
    this.listener?.noteRead(base + index);
    if (++this.uncheckedReads < READS_PER_CHECK) return;
    this.uncheckedReads = 0;
    if (this.reads > MOST_READS) throw tooManyReads();
    life.show();
  }
}
