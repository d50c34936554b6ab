import { NumberReader } from '../../base/text/number-reader.js';
import type { Source } from '../../base/text/source.js';
import { Sorter } from './sorter.js';

export const LIMITS = { rows: 1_000_000, columns: 100_000, cells: 10_000_000 };

export interface OfficialLimits {
  zeroLimit: number;
  bestResult: number;
}

export interface Instance {
  rows: number;
  columns: number;
  /** Column after column, each in rising order. The input's own arrangement has no bearing on any answer. */
  sorted: Float64Array;
  official: OfficialLimits | null;
}

/** Column after column. */
export type Matrix = Float64Array;

export function columnOf<Cells extends Float64Array | Int32Array>(
  cells: Cells,
  rows: number,
  column: number,
): Cells {
  return cells.subarray(column * rows, (column + 1) * rows) as Cells;
}

export function largest(values: Float64Array): number {
  let most = -Infinity;
  for (let index = 0; index < values.length; index++) if (values[index] > most) most = values[index];
  return most;
}

export function rowSums({ rows }: Instance, matrix: Matrix): Float64Array {
  const sums = new Float64Array(rows);
  for (let first = 0; first < matrix.length; first += rows) {
    for (let row = 0; row < rows; row++) sums[row] += matrix[first + row];
  }
  return sums;
}

/** Reads a matrix given by rows. Its total stays under 2^53, so every sum of its values is exact. */
export function readMatrix(reader: NumberReader, rows: number, columns: number): Matrix {
  const matrix = new Float64Array(rows * columns);
  let total = 0;
  for (let row = 0; row < rows; row++) {
    for (let column = 0; column < columns; column++) {
      const value = reader.integer('a value of the matrix', 0, Number.MAX_SAFE_INTEGER);
      matrix[column * rows + row] = value;
      total += value;
      if (total > Number.MAX_SAFE_INTEGER)
        reader.fail('the values add up to 2^53 or more, too much to sum exactly');
    }
  }
  reader.end();
  return matrix;
}

function readLimits(source: Source): OfficialLimits {
  const reader = new NumberReader(source);
  const zeroLimit = reader.integer('zero_limit', 0, Number.MAX_SAFE_INTEGER);
  const bestResult = reader.integer('best_result, which is at most zero_limit', 0, zeroLimit);
  reader.end();
  return { zeroLimit, bestResult };
}

export function readInput(input: Source, reference?: Source): Instance[] {
  const reader = new NumberReader(input);
  const rows = reader.integer('the number of rows', 1, LIMITS.rows);
  const columns = reader.integer('the number of columns', 1, LIMITS.columns);
  if (rows * columns > LIMITS.cells)
    reader.fail(`${rows} x ${columns} is more than the limit of ${LIMITS.cells} values`);
  const sorted = readMatrix(reader, rows, columns);
  const sorter = new Sorter(rows);
  for (let column = 0; column < columns; column++)
    sorted.set(sorter.sorted(columnOf(sorted, rows, column)), column * rows);
  return [{ rows, columns, sorted, official: reference ? readLimits(reference) : null }];
}
