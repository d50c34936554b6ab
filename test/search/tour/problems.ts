import * as fc from 'fast-check';
import { expect } from 'vitest';
import { Budget } from '../../../src/base/budget.js';
import { Random } from '../../../src/base/random.js';
import { NONE } from '../../../src/search/tour/problem.js';

export const plenty = () => Budget.of({ steps: 1e9 });
export const nameOf = (from, to) => `${Math.min(from, to)}-${Math.max(from, to)}`;
export const legsOf = (order) =>
  Array.from(order, (node, at) => nameOf(node, order[(at + 1) % order.length]));
export const lengthOf = (metric, order) =>
  order.reduce((sum, node, at) => sum + metric.distance(node, order[(at + 1) % order.length]), 0);

export const DISTANCES = {
  plane(count, reach, random) {
    const [x, y] = [0, 1].map(() => Array.from({ length: count }, () => random.between(0, reach)));
    return (from, to) => Math.hypot(x[from] - x[to], y[from] - y[to]);
  },
  'plane with a free end'(count, reach, random) {
    const distance = DISTANCES.plane(count, reach, random);
    return (from, to) => (Math.max(from, to) === count - 1 ? 0 : distance(from, to));
  },
  // It has no coordinates, and breaks the triangle inequality.
  table(count, reach, random) {
    const table = Array.from({ length: count ** 2 }, () => random.between(0, reach));
    return (from, to) => table[Math.min(from, to) * count + Math.max(from, to)];
  },
};

/** Each node has its eight nearest as neighbours, and no leg is fixed. */
export function problemOf(count, distance) {
  const neighboursOf = (node) =>
    [...Array(count).keys()]
      .filter((other) => other !== node)
      .sort((left, right) => distance(node, left) - distance(node, right))
      .slice(0, 8);
  return { count, distance, neighboursOf, partner: new Int32Array(count).fill(NONE) };
}

/** The order 0, 1, 2 and so on keeps the fixed legs, of which one joins its ends. A small reach makes many ties. */
export async function forProblems({ least = 6, most = 40, fixedShare = 0.2, numRuns = 60 }, check) {
  const counts = fc.integer({ min: least, max: most });
  const kinds = fc.constantFrom(...Object.keys(DISTANCES));
  await fc.assert(
    fc.property(counts, fc.constantFrom(2, 1000), kinds, fc.nat(), (count, reach, kind, seed) => {
      const random = new Random(String(seed));
      const problem = problemOf(count, DISTANCES[kind](count, reach, random));
      const { partner } = problem;
      [partner[0], partner[count - 1]] = [count - 1, 0];
      for (let node = 1; node < count - 2; node += 2) {
        if (random.fraction() < fixedShare) [partner[node], partner[node + 1]] = [node + 1, node];
      }
      check(problem, random);
    }),
    { numRuns, seed: 1 },
  );
}

export function expectTour({ count, partner }, order) {
  const legs = legsOf(order);
  expect([...order.toSorted()]).toEqual([...Array(count).keys()]);
  const fixed = [...partner.entries()].filter(([, other]) => other !== NONE);
  expect(fixed.filter(([node, other]) => !legs.includes(nameOf(node, other)))).toEqual([]);
}
