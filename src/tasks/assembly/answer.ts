import { NumberReader } from '../../text/number-reader.js';
import type { Source } from '../../text/source.js';
import { InvalidAnswer } from '../task.js';
import { columnOf, type Instance, largestRowSum, type Matrix, readMatrix } from './instance.js';
import { writeRows } from './write-rows.js';

export interface Answer {
  /** The largest row sum, as the first line states it. */
  claim: number;
  matrix: Matrix;
}

export function answerOf(instance: Instance, matrix: Matrix): Answer {
  return { claim: largestRowSum(instance, matrix), matrix };
}

export function readAnswer({ rows, columns }: Instance, source: Source): Answer {
  const reader = new NumberReader(source);
  const claim = reader.integer('the largest row sum', 0, Number.MAX_SAFE_INTEGER);
  return { claim, matrix: readMatrix(reader, rows, columns) };
}

export function judge(instance: Instance, { claim, matrix }: Answer): number {
  const { rows, columns, sorted } = instance;
  const given = new Float64Array(rows);
  for (let column = 0; column < columns; column++) {
    const expected = columnOf(sorted, rows, column);
    given.set(columnOf(matrix, rows, column));
    if (!given.sort().every((value, rank) => value === expected[rank])) {
      throw new InvalidAnswer('column', `column ${column + 1} is not a permutation of the input's`);
    }
  }
  const actual = largestRowSum(instance, matrix);
  if (claim !== actual)
    throw new InvalidAnswer('claim', `the first line says ${claim}, but the largest row sum is ${actual}`);
  return actual;
}

export function writeAnswer({ rows }: Instance, { claim, matrix }: Answer): string {
  return writeRows(`${claim}\n`, matrix, rows);
}
