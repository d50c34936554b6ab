import { clamp, gcd } from '../../../base/numbers.js';
import { firstAtLeast } from '../../../base/sorted.js';
import { columnOf, type Instance } from '../instance.js';

/**
 * A matrix's values with all that cannot matter taken out: each column starts at 0, the values have no common
 * step, and constant columns are gone. A load is a row's sum in these units, so the next target is
 * always one less.
 */
export class NormalizedMatrix {
  readonly rows: number;
  readonly columns: number;
  /** Column after column, each rising. An index into this is called an item. */
  readonly value: Float64Array;
  /** Of all the values. */
  readonly total: number = 0;
  /** The input's column for each of ours. */
  readonly inputColumns: number[];
  /** The sum of the columns' least values. */
  private readonly base: number;
  private readonly step: number;
  /** The first item in each of the equal parts of a column's range. It spares most of a binary search. */
  private readonly bucketStart: Int32Array;
  private readonly bucketsPerUnit: Float64Array;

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
    this.bucketStart = new Int32Array((rows + 1) * this.columns);
    this.bucketsPerUnit = new Float64Array(this.columns);
    this.inputColumns.forEach((input, column) => {
      const values = all[input];
      for (let rank = 0; rank < rows; rank++)
        this.value[column * rows + rank] = (values[rank] - values[0]) / this.step;
      this.fillBuckets(column);
    });
    for (let item = 0; item < this.value.length; item++) this.total += this.value[item];
  }

  rowSumOf(load: number): number {
    return this.base + load * this.step;
  }

  loadOf(rowSum: number): number {
    return (rowSum - this.base) / this.step;
  }

  /** A column's last item whose value is at most `room`; if there is none, the item before the column's first. */
  largestWithin(column: number, room: number): number {
    const { rows, bucketStart } = this;
    const bucket = column * (rows + 1) + clamp(Math.floor(room * this.bucketsPerUnit[column]), 0, rows - 1);
    return firstAtLeast(this.value, room + 1, bucketStart[bucket], bucketStart[bucket + 1]) - 1;
  }

  private fillBuckets(column: number): void {
    const { rows, value, bucketStart } = this;
    const end = (column + 1) * rows;
    const first = column * (rows + 1);
    const bucketsPerUnit = (this.bucketsPerUnit[column] = rows / (value[end - 1] + 1));
    bucketStart[first] = column * rows;
    for (let item = column * rows; item < end; item++)
      bucketStart[first + 1 + Math.min(Math.floor(value[item] * bucketsPerUnit), rows - 1)]++;
    for (let bucket = first; bucket < first + rows; bucket++) bucketStart[bucket + 1] += bucketStart[bucket];
  }
}
