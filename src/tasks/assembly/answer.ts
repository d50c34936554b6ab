import { NumberReader } from '../../base/text/number-reader.js';
import type { Source } from '../../base/text/source.js';
import { InvalidAnswer } from '../../model/task.js';
import { columnOf, type Instance, largestRowSum, type Matrix, readMatrix } from './instance.js';
import { Sorter } from './sorter.js';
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

function areEqual(left: Float64Array, right: Float64Array): boolean {
  for (let index = 0; index < left.length; index++) if (left[index] !== right[index]) return false;
  return true;
}

export function judge(instance: Instance, { claim, matrix }: Answer): number {
  const { rows, columns, sorted } = instance;
  const sorter = new Sorter(rows);
  for (let column = 0; column < columns; column++) {
    if (!areEqual(sorter.sorted(columnOf(matrix, rows, column)), columnOf(sorted, rows, column))) {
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
