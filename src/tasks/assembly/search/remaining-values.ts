import type { NormalizedMatrix } from './normalized-matrix.js';

/**
 * The values that are left after some outer rows have been removed. An outer row holds the least value left of one
 * column and the greatest of all the others, or the reverse. So each column keeps a run of consecutive items.
 */
export class RemainingValues {
  /** The first item left in each column; `size` items follow. */
  readonly first: Int32Array;
  size: number;
  /** Of the values left. */
  total: number;

  constructor(private readonly normalized: NormalizedMatrix) {
    this.first = Int32Array.from({ length: normalized.columns }, (_, column) => column * normalized.rows);
    this.size = normalized.rows;
    this.total = normalized.total;
  }

  /** The last item left in a column whose value is at most `room`; if there is none, an item before the first. */
  largestWithin(column: number, room: number): number {
    return Math.min(this.normalized.largestWithin(column, room), this.first[column] + this.size - 1);
  }

  /** The column whose values left span the most. */
  widestColumn(): number {
    const { first, size } = this;
    const { value } = this.normalized;
    let widest = 0;
    for (let column = 1; column < first.length; column++) {
      const span = value[first[column] + size - 1] - value[first[column]];
      if (span > value[first[widest] + size - 1] - value[first[widest]]) widest = column;
    }
    return widest;
  }

  /** A column's item in the outer row that holds this end of column `own`, and the other end of the rest. */
  outerItem(column: number, own: number, ownEnd: 'least' | 'greatest'): number {
    return this.first[column] + ((column === own) === (ownEnd === 'least') ? 0 : this.size - 1);
  }

  outerLoad(own: number, ownEnd: 'least' | 'greatest'): number {
    let load = 0;
    for (let column = 0; column < this.first.length; column++)
      load += this.normalized.value[this.outerItem(column, own, ownEnd)];
    return load;
  }

  removeOuterRow(own: number, ownEnd: 'least' | 'greatest'): void {
    this.total -= this.outerLoad(own, ownEnd);
    for (let column = 0; column < this.first.length; column++) {
      if ((column === own) === (ownEnd === 'least')) this.first[column]++;
    }
    this.size--;
  }
}
