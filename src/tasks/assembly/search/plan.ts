import { firstAtLeast } from '../../../search/sorted.js';
import { columnOf, largest, type Matrix } from '../instance.js';
import type { Stock } from './stock.js';

/** An arrangement under search: which row holds each item. */
export class Plan {
  /** By `row * columns + column`. */
  readonly item: Int32Array;
  /** By item. */
  readonly holder: Int32Array;
  /** By row. */
  readonly load: Float64Array;

  /** At first, row r holds the r-th smallest value of every column. */
  constructor(readonly stock: Stock) {
    const { rows, columns } = stock;
    this.item = new Int32Array(rows * columns);
    this.holder = new Int32Array(rows * columns);
    this.load = new Float64Array(rows);
    this.placeAll((row) => row);
  }

  static of(stock: Stock, matrix: Matrix): Plan {
    const { rows, inputColumns, instance } = stock;
    const plan = new Plan(stock);
    const equalsPlaced = new Int32Array(plan.item.length);
    plan.placeAll((row, column) => {
      const first = inputColumns[column] * rows;
      const rank = firstAtLeast(instance.sorted, matrix[first + row], first, first + rows) - first;
      return rank + equalsPlaced[column * rows + rank]++;
    });
    return plan;
  }

  get peak(): number {
    return largest(this.load);
  }

  toMatrix(): Matrix {
    const { rows, inputColumns, instance } = this.stock;
    const matrix = instance.sorted.slice();
    inputColumns.forEach((input, column) => {
      const holders = columnOf(this.holder, rows, column);
      for (let rank = 0; rank < rows; rank++)
        matrix[input * rows + holders[rank]] = instance.sorted[input * rows + rank];
    });
    return matrix;
  }

  copyFrom(other: Plan): void {
    this.item.set(other.item);
    this.holder.set(other.holder);
    this.load.set(other.load);
  }

  valueAt(row: number, column: number): number {
    return this.stock.value[this.item[row * this.stock.columns + column]];
  }

  /** Two rows exchange their values of one column. */
  exchange(column: number, row: number, other: number): void {
    const { item, holder, load } = this;
    const { columns, value } = this.stock;
    const given = item[row * columns + column];
    const taken = item[other * columns + column];
    item[row * columns + column] = taken;
    item[other * columns + column] = given;
    holder[taken] = row;
    holder[given] = other;
    load[row] += value[taken] - value[given];
    load[other] += value[given] - value[taken];
  }

  private placeAll(rankAt: (row: number, column: number) => number): void {
    const { rows, columns, value } = this.stock;
    this.load.fill(0);
    for (let column = 0; column < columns; column++) {
      for (let row = 0; row < rows; row++) {
        const item = column * rows + rankAt(row, column);
        this.item[row * columns + column] = item;
        this.holder[item] = row;
        this.load[row] += value[item];
      }
    }
  }
}
