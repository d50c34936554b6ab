import { firstAtLeast } from '../../../search/sorted.js';
import { columnOf, type Instance } from '../instance.js';

function gcd(left: number, right: number): number {
  return right === 0 ? left : gcd(right, left % right);
}

/**
 * A matrix's values with all that cannot matter taken out: each column starts at 0, the values have no common
 * step, and constant columns are gone. "One better" is then always a load that a row could have.
 */
export class Stock {
  readonly rows: number;
  readonly columns: number;
  /** Column after column, each rising. An index into this is called an item. */
  readonly value: Float64Array;
  /** The input's column for each of ours. */
  readonly inputColumns: number[];
  private readonly base: number;
  private readonly step: number;

  constructor(readonly instance: Instance) {
    const { rows, columns, sorted } = instance;
    const all = Array.from({ length: columns }, (_, column) => columnOf(sorted, rows, column));
    this.rows = rows;
    this.inputColumns = [...all.keys()].filter((column) => all[column][0] < all[column][rows - 1]);
    this.columns = this.inputColumns.length;
    this.base = all.reduce((sum, values) => sum + values[0], 0);
    let step = 0;
    for (const values of all)
      for (let rank = 1; rank < rows && step !== 1; rank++) step = gcd(values[rank] - values[0], step);
    this.step = Math.max(step, 1);
    this.value = new Float64Array(rows * this.columns);
    this.inputColumns.forEach((input, column) => {
      const values = all[input];
      for (let rank = 0; rank < rows; rank++)
        this.value[column * rows + rank] = (values[rank] - values[0]) / this.step;
    });
  }

  rowSumOf(load: number): number {
    return this.base + load * this.step;
  }

  loadOf(rowSum: number): number {
    return (rowSum - this.base) / this.step;
  }

  /** The last item from `first` up to but not including `end` whose value is at most `room`; else `first - 1`. */
  largestWithin(room: number, first: number, end: number): number {
    return firstAtLeast(this.value, room + 1, first, end) - 1;
  }
}
