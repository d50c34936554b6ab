import { UserError } from '../../base/errors.js';
import type { Random } from '../../base/random.js';
import type { Generator } from '../../model/task.js';
import { columnOf, LIMITS, type Matrix } from './instance.js';
import { writeRows } from './write-rows.js';

interface Options {
  rows: number;
  columns: number;
  largest: number;
  kind: string;
}

/** Rows of equal sums, then each column shuffled: the optimum is the mean row sum. */
function planted({ rows, columns, largest }: Options, random: Random): Matrix {
  const matrix = new Float64Array(rows * columns).fill(Math.floor(largest / 2));
  for (let row = 0; row < rows; row++) {
    for (let transfer = 0; transfer < 4 * columns; transfer++) {
      const sourceRow = random.below(columns) * rows + row;
      const taker = random.below(columns) * rows + row;
      const amount = random.between(
        -Math.min(matrix[taker], largest - matrix[sourceRow]),
        Math.min(matrix[sourceRow], largest - matrix[taker]),
      );
      matrix[sourceRow] -= amount;
      matrix[taker] += amount;
    }
  }
  for (let column = 0; column < columns; column++) random.shuffle(columnOf(matrix, rows, column));
  return matrix;
}

const KINDS: Record<string, (options: Options, random: Random) => Matrix> = {
  uniform: ({ rows, columns, largest }, random) =>
    new Float64Array(rows * columns).map(() => random.between(0, largest)),
  skewed: ({ rows, columns, largest }, random) =>
    new Float64Array(rows * columns).map(() =>
      Math.round(largest * Math.min(Math.exp(random.normal() - 4), 1)),
    ),
  planted,
};

export const generator: Generator<Options> = {
  options: {
    rows: { describe: 'Rows', default: 100, min: 1, max: LIMITS.rows },
    columns: { describe: 'Columns', default: 10, min: 1, max: LIMITS.columns },
    largest: { describe: 'The largest value allowed', default: 10_000, min: 0, max: 900_000_000 },
    kind: { describe: 'How values are drawn', default: 'uniform', choices: Object.keys(KINDS) },
  },

  generate(options, random) {
    const { rows, columns, kind } = options;
    if (rows * columns > LIMITS.cells)
      throw new UserError(`a matrix can have at most ${LIMITS.cells} values`);
    return writeRows(`${rows} ${columns}\n`, KINDS[kind](options, random), rows);
  },
};
