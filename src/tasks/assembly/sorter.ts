/** Wider digits need fewer passes, but more counters to clear and to keep in the cache. */
const DIGIT_BITS = { least: 4, most: 11 };
/** Up to this length, insertion is quicker than counting digits. */
const LONGEST_INSERTION_SORT = 32;

/**
 * A stable radix sort for lists of one length, whose keys are whole numbers under 2^53 apart. Each sort is O(n),
 * and on a long list several times quicker than the built-in one.
 */
export class Sorter {
  /** The caller fills these, and `sort` leaves them rising. Each label moves with its key. */
  keys: Float64Array;
  labels: Int32Array;
  private spareKeys: Float64Array;
  private spareLabels: Int32Array;
  /** Where the next key with each digit goes. */
  private readonly next: Int32Array;

  constructor(length: number) {
    this.keys = new Float64Array(length);
    this.labels = new Int32Array(length);
    this.spareKeys = new Float64Array(length);
    this.spareLabels = new Int32Array(length);
    const bits = Math.min(Math.max(Math.ceil(Math.log2(length)), DIGIT_BITS.least), DIGIT_BITS.most);
    this.next = new Int32Array(2 ** bits);
  }

  /** A sorted copy, good until the next sort. `labels` then tells where each value came from. */
  sorted(values: Float64Array): Float64Array {
    const { keys, labels } = this;
    keys.set(values);
    for (let index = 0; index < labels.length; index++) labels[index] = index;
    this.sort();
    return this.keys;
  }

  sort(): void {
    const { keys } = this;
    if (keys.length <= LONGEST_INSERTION_SORT) return this.sortByInsertion();
    let least = Infinity;
    let most = -Infinity;
    for (let index = 0; index < keys.length; index++) {
      if (keys[index] < least) least = keys[index];
      if (keys[index] > most) most = keys[index];
    }
    for (let unit = 1; unit <= most - least; unit *= this.next.length) this.sortByDigit(least, 1 / unit);
  }

  private sortByDigit(least: number, scale: number): void {
    const { keys, labels, spareKeys, spareLabels, next } = this;
    const mask = next.length - 1;
    next.fill(0);
    for (let index = 0; index < keys.length; index++) next[((keys[index] - least) * scale) & mask]++;
    for (let digit = 0, start = 0; digit <= mask; digit++) {
      const count = next[digit];
      next[digit] = start;
      start += count;
    }
    for (let index = 0; index < keys.length; index++) {
      const to = next[((keys[index] - least) * scale) & mask]++;
      spareKeys[to] = keys[index];
      spareLabels[to] = labels[index];
    }
    this.keys = spareKeys;
    this.labels = spareLabels;
    this.spareKeys = keys;
    this.spareLabels = labels;
  }

  private sortByInsertion(): void {
    const { keys, labels } = this;
    for (let index = 1; index < keys.length; index++) {
      const key = keys[index];
      const label = labels[index];
      let to = index;
      for (; to > 0 && keys[to - 1] > key; to--) {
        keys[to] = keys[to - 1];
        labels[to] = labels[to - 1];
      }
      keys[to] = key;
      labels[to] = label;
    }
  }
}
