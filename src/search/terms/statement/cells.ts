import type { Reader } from '../model.js';
import { unshared } from './unshared.js';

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

/** `side[3]` for `side(3)` would give undefined in silence, since a task is not type-checked as it loads. */
const REFUSES_INDEXES: unknown = new Proxy(Function.prototype, {
  get(target, key, receiver): unknown {
    if (typeof key === 'string' && /^-?\d/.test(key))
      throw new Error(`a model reads by calling, so write (${key}) and not [${key}]`);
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

export function refusingIndexes<View extends object>(view: View): View {
  return Object.setPrototypeOf(view, REFUSES_INDEXES as object) as View;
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
  /** Counts the watched reads. */
  reads = 0;
  listener: { noteRead(cell: number): void } | undefined;

  allocate(title: string, size: number): Block {
    const block = { base: this.count, size, title };
    this.count += size;
    return block;
  }

  reader(block: Block, isWhole: boolean): Reader {
    return refusingIndexes(unshared(isWhole ? wholeReader : fractionReader)(this, block, block.base));
  }

  note({ base, size, title }: Block, index: number): void {
    if (this.readable < 0)
      throw new Error(`${title} was read outside any term, where Ratchet cannot follow it`);
    if (index >>> 0 !== index || index >= size)
      throw new Error(`${title} was read at ${index}, but goes from 0 to ${size - 1}`);
    if (base >= this.readable) throw new Error(`${title} must be declared before what reads it`);
    this.reads++;
    this.listener?.noteRead(base + index);
  }
}
