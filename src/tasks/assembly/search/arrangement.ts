import { IndexSet } from '../../../base/index-set.js';
import { columnOf, largest, type Matrix } from '../instance.js';
import { Sorter } from '../sorter.js';
import type { NormalizedMatrix } from './normalized-matrix.js';

export function inOrder(count: number): Int32Array {
  return new Int32Array(count).map((_, index) => index);
}

/** Which row holds each item of a normalized matrix. */
export class Arrangement {
  /** By `row * columns + column`. */
  readonly item: Int32Array;
  /** By item. */
  readonly holder: Int32Array;
  /** By row. */
  readonly load: Float64Array;

  /**
   * Assigns the columns in turn. `holdersOf` is told the loads so far, and gives the row for each of a column's rising
   * values. Without it, row r holds the r-th smallest value of every column.
   */
  constructor(
    readonly normalized: NormalizedMatrix,
    holdersOf?: (column: number, loads: Float64Array) => Int32Array,
  ) {
    const { rows, columns } = normalized;
    this.item = new Int32Array(rows * columns);
    this.holder = new Int32Array(rows * columns);
    this.load = new Float64Array(rows);
    const rowsInOrder = inOrder(rows);
    for (let column = 0; column < columns; column++)
      this.assignColumn(column, holdersOf?.(column, this.load) ?? rowsInOrder);
  }

  /** A large arrangement takes a second or so, and `onProgress` is called for each column. */
  static of(normalized: NormalizedMatrix, matrix: Matrix, onProgress?: () => void): Arrangement {
    const { rows, inputColumns } = normalized;
    const sorter = new Sorter(rows);
    return new Arrangement(normalized, (column) => {
      onProgress?.();
      sorter.sorted(columnOf(matrix, rows, inputColumns[column]));
      return sorter.labels;
    });
  }

  /** The largest load. */
  get peak(): number {
    return largest(this.load);
  }

  rowsOver(target: number): IndexSet {
    const over = new IndexSet(this.load.length);
    for (let row = 0; row < this.load.length; row++) if (this.load[row] > target) over.add(row);
    return over;
  }

  toMatrix(): Matrix {
    const { rows, inputColumns, instance } = this.normalized;
    const matrix = instance.sorted.slice();
    inputColumns.forEach((input, column) => {
      const holders = columnOf(this.holder, rows, column);
      for (let rank = 0; rank < rows; rank++)
        matrix[input * rows + holders[rank]] = instance.sorted[input * rows + rank];
    });
    return matrix;
  }

  copyFrom(other: Arrangement): void {
    this.item.set(other.item);
    this.holder.set(other.holder);
    this.load.set(other.load);
  }

  valueAt(row: number, column: number): number {
    return this.normalized.value[this.item[row * this.normalized.columns + column]];
  }

  /** Two rows exchange their values of one column. */
  exchange(column: number, row: number, other: number): void {
    const { item, holder, load } = this;
    const { columns, value } = this.normalized;
    const given = item[row * columns + column];
    const taken = item[other * columns + column];
    item[row * columns + column] = taken;
    item[other * columns + column] = given;
    holder[taken] = row;
    holder[given] = other;
    load[row] += value[taken] - value[given];
    load[other] += value[given] - value[taken];
  }

  /** Exchanges values until the rows are these, which must be an arrangement of the same values. O(mn^2). */
  setRows(rows: number[][]): void {
    rows.forEach((values, row) => {
      values.forEach((value, column) => {
        let holder = row;
        while (holder < rows.length - 1 && this.valueAt(holder, column) !== value) holder++;
        this.exchange(column, row, holder);
      });
    });
  }

  /** Gives a column's rising values to these rows. The loads must be without that column. */
  assignColumn(column: number, holders: Int32Array): void {
    const { item, load } = this;
    const { rows, columns, value } = this.normalized;
    const first = column * rows;
    this.holder.set(holders, first);
    for (let rank = 0; rank < rows; rank++) {
      item[holders[rank] * columns + column] = first + rank;
      load[holders[rank]] += value[first + rank];
    }
  }
}
