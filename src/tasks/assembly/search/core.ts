import type { Stock } from './stock.js';

/**
 * A run of ranks in each column, all equally long: what is left after some rows have been set aside, each with
 * one column's extreme value and the opposite extremes of all the other columns.
 */
export class Core {
  /** The first item left in each column; `size` items follow. */
  readonly first: Int32Array;
  size: number;
  /** Of the values left. */
  total: number;

  constructor(private readonly stock: Stock) {
    this.first = Int32Array.from({ length: stock.columns }, (_, column) => column * stock.rows);
    this.size = stock.rows;
    this.total = stock.total;
  }

  /** The last item left in a column whose value is at most `room`; if there is none, an item before the first. */
  largestWithin(column: number, room: number): number {
    return Math.min(this.stock.largestWithin(column, room), this.first[column] + this.size - 1);
  }

  /** The column whose values left span the most. */
  widestColumn(): number {
    const { first, size } = this;
    const { value } = this.stock;
    let widest = 0;
    for (let column = 1; column < first.length; column++) {
      const span = value[first[column] + size - 1] - value[first[column]];
      if (span > value[first[widest] + size - 1] - value[first[widest]]) widest = column;
    }
    return widest;
  }

  /** A column's item in the outer row made of `odd`'s least or greatest value and the others' opposites. */
  outerItem(column: number, odd: number, oddEnd: 'least' | 'greatest'): number {
    return this.first[column] + ((column === odd) === (oddEnd === 'least') ? 0 : this.size - 1);
  }

  outerLoad(odd: number, oddEnd: 'least' | 'greatest'): number {
    let load = 0;
    for (let column = 0; column < this.first.length; column++)
      load += this.stock.value[this.outerItem(column, odd, oddEnd)];
    return load;
  }

  removeOuterRow(odd: number, oddEnd: 'least' | 'greatest'): void {
    this.total -= this.outerLoad(odd, oddEnd);
    for (let column = 0; column < this.first.length; column++) {
      if ((column === odd) === (oddEnd === 'least')) this.first[column]++;
    }
    this.size--;
  }
}
