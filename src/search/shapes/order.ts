import type { NumberReader } from '../../base/text/number-reader.js';
import { checkDistinct, checkLength, checkWhole } from './arguments.js';

/** Any array of numbers, typed or plain. */
export interface Numbers {
  readonly length: number;
  [index: number]: number;
}

export function identity(size: number): Int32Array<ArrayBuffer> {
  return new Int32Array(size).map((_, item) => item);
}

/** Reads `size` different numbers that count from `firstNumber`, and gives them counted from 0. */
export function readPermutation(
  reader: NumberReader,
  size: number,
  firstNumber = 0,
): Int32Array<ArrayBuffer> {
  const isSeen = new Uint8Array(checkWhole('the size of readPermutation', size));
  return new Int32Array(size).map(() => {
    const item = reader.integer('an item', firstNumber, firstNumber + size - 1) - firstNumber;
    if (isSeen[item]++) reader.fail(`${item + firstNumber} comes twice`);
    return item;
  });
}

export function checkOrder(shape: string, items: Numbers, size: number): void {
  checkLength(`the ${shape}`, items, size);
  checkDistinct(`the ${shape}`, [items], size);
}

/** What a change would add to the objective, or NaN if it is not allowed. All arguments are places, not items. */
export interface PermutationDeltas {
  /** The items at `first` and `last` change places; `first < last`. */
  swap?(this: void, first: number, last: number): number;
  /** The item at `from` ends at `to`, and those between shift by one. */
  insert?(this: void, from: number, to: number): number;
  /** The `length` items that start at `from` end up starting at `to`, in the same order. */
  insertRun?(this: void, from: number, to: number, length: number): number;
  /** The items from `first` to `last` are reversed; `first < last`. */
  reverse?(this: void, first: number, last: number): number;
  /** Called after each change, which lies within these places, to keep the deltas' own tables up to date. */
  changed?(this: void, first: number, last: number): void;
}

/** A permutation, with the place of each item. */
export class Order {
  private readonly places: Int32Array;

  constructor(
    shape: string,
    readonly items: Numbers,
    readonly size: number,
  ) {
    checkOrder(shape, items, size);
    this.places = new Int32Array(size);
    this.index();
  }

  /** A task's own moves may have changed the items, so a place is checked before it is trusted. */
  placeOf(item: number): number {
    if (this.items[this.places[item]] !== item) this.index();
    return this.places[item];
  }

  put(item: number, place: number): void {
    this.items[place] = item;
    this.places[item] = place;
  }

  swap(one: number, other: number): void {
    const held = this.items[one];
    this.put(this.items[other], one);
    this.put(held, other);
  }

  reverse(first: number, last: number): void {
    for (; first < last; first++, last--) this.swap(first, last);
  }

  private index(): void {
    for (let place = 0; place < this.size; place++) this.places[this.items[place]] = place;
  }
}
