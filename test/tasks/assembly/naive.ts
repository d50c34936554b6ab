// Assembly by trying every arrangement, sharing no code with the product.
import * as fc from 'fast-check';
import { permutations } from '../../support/tasks.js';

export const textOf = (rows) =>
  `${rows.length} ${rows[0].length}\n${rows.map((row) => row.join(' ')).join('\n')}\n`;

export function bruteForce(rows) {
  let reachable = [rows.map(() => 0)];
  for (const column of rows[0].keys()) {
    const orders = [...permutations(rows.map((row) => row[column]))];
    const sums = reachable.flatMap((before) =>
      orders.map((order) => before.map((sum, row) => sum + order[row]).sort((a, b) => a - b)),
    );
    reachable = [...new Map(sums.map((loads) => [loads.join(), loads])).values()];
  }
  return reachable.reduce((least, loads) => Math.min(least, loads.at(-1)), Infinity);
}

const values = [
  fc.nat(3),
  fc.nat(1000),
  fc.nat(9).map((power) => 3 ** power),
  fc.nat(9).map((power) => 20_000 - 3 ** power),
  fc.nat(20).map((value) => 7 + 6 * value),
];

/** Small enough for brute force; even, skewed either way, full of ties, or with a common step. */
export const smallMatrices = fc
  .tuple(
    fc.constantFrom([1, 3], [5, 1], [5, 2], [5, 3], [4, 3], [4, 4], [3, 5], [2, 9]),
    fc.constantFrom(...values),
  )
  .chain(([[rows, columns], value]) =>
    fc.array(fc.array(value, { minLength: columns, maxLength: columns }), {
      minLength: rows,
      maxLength: rows,
    }),
  );
