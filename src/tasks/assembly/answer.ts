import { isDeepStrictEqual } from 'node:util';
import { NumberReader } from '../../base/text/number-reader.js';
import type { Source } from '../../base/text/source.js';
import { InvalidAnswer } from '../../model/task.js';
import { columnOf, type Instance, largest, type Matrix, readMatrix, rowSums } from './instance.js';
import { Sorter } from './sorter.js';
import { writeRows } from './write-rows.js';

export interface Answer {
  /** The largest row sum, as the first line states it. */
  claim: number;
  matrix: Matrix;
}

export function answerOf(instance: Instance, matrix: Matrix): Answer {
  return { claim: largest(rowSums(instance, matrix)), matrix };
}

export function readAnswer({ rows, columns }: Instance, source: Source): Answer {
  const reader = new NumberReader(source);
  const claim = reader.integer('the largest row sum', 0, Number.MAX_SAFE_INTEGER);
  return { claim, matrix: readMatrix(reader, rows, columns) };
}

export function judge(instance: Instance, { claim, matrix }: Answer): number {
  const { rows, columns, sorted } = instance;
  const sorter = new Sorter(rows);
  for (let column = 0; column < columns; column++) {
    if (!isDeepStrictEqual(sorter.sorted(columnOf(matrix, rows, column)), columnOf(sorted, rows, column))) {
      throw new InvalidAnswer('column', `column ${column + 1} is not a permutation of the input's`);
    }
  }
  const actual = largest(rowSums(instance, matrix));
  if (claim !== actual)
    throw new InvalidAnswer('claim', `the first line says ${claim}, but the largest row sum is ${actual}`);
  return actual;
}

export function writeAnswer({ rows }: Instance, { claim, matrix }: Answer): string {
  return writeRows(`${claim}\n`, matrix, rows);
}
