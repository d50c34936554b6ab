import { expect, it } from 'vitest';
import { Budget } from '../../../src/base/budget.js';
import { Random } from '../../../src/base/random.js';
import { NONE } from '../../../src/search/tour/problem.js';
import { TourSearch } from '../../../src/search/tour/search.js';
import { permutations } from '../../support/tasks.js';
import {
  DISTANCES,
  expectTour,
  forProblems,
  legsOf,
  lengthOf,
  nameOf,
  plenty,
  problemOf,
} from './problems.js';

const inOrder = ({ count }) => Int32Array.from(Array(count).keys());

function breed(problem, budget, settings = {}) {
  const { merged } = new TourSearch(problem, new Random('tour'), budget, settings).breed(inOrder(problem));
  expectTour(problem, merged);
  return lengthOf(problem, merged);
}

/** Held and Karp's dynamic programming, over the nodes visited and the one stood on. */
function shortestLength({ count, distance }) {
  const all = 2 ** count - 1;
  const toGo = new Float64Array((all + 1) * count).fill(Infinity);
  for (let node = 0; node < count; node++) toGo[all * count + node] = distance(node, 0);
  for (let seen = all - 2; seen > 0; seen -= 2) {
    for (let to = 1; to < count; to++) {
      if (seen & (1 << to)) continue;
      const onwards = toGo[(seen | (1 << to)) * count + to];
      for (let from = 0; from < count; from++)
        toGo[seen * count + from] = Math.min(toGo[seen * count + from], distance(from, to) + onwards);
    }
  }
  return toGo[count];
}

it.each(Object.keys(DISTANCES))('finds the shortest tour of 1 to 14 nodes, by a %s', (kind) => {
  for (let count = 1; count <= 14; count++) {
    const problem = problemOf(count, DISTANCES[kind](count, 1000, new Random(`${kind} ${count}`)));
    expect(breed(problem, plenty())).toBeCloseTo(shortestLength(problem), 6);
  }
});

it('finds the shortest tour that keeps the fixed legs, as brute force does', () =>
  forProblems({ least: 4, most: 8, fixedShare: 0.5, numRuns: 30 }, (problem) => {
    const keepsLegs = (order) =>
      problem.partner.every((other, node) => other === NONE || legsOf(order).includes(nameOf(node, other)));
    const lengths = [...permutations([...inOrder(problem)].slice(1, -1))]
      .map((inner) => [0, ...inner, problem.count - 1])
      .filter(keepsLegs)
      .map((order) => lengthOf(problem, order));
    expect(breed(problem, plenty())).toBeCloseTo(Math.min(...lengths), 6);
  }));

it('gives a tour no longer than its start, with no budget or no neighbours', () =>
  forProblems({ numRuns: 15 }, (problem) => {
    const most = lengthOf(problem, inOrder(problem)) + 1e-6;
    expect(breed(problem, Budget.of({ steps: 0 }))).toBeLessThanOrEqual(most);
    expect(breed(problem, Budget.of({ seconds: 0 }))).toBeLessThanOrEqual(most);
    expect(breed({ ...problem, neighboursOf: () => [] }, plenty())).toBeLessThanOrEqual(most);
  }));

it('ends on a longer tour of 300 nodes with edge assembly switched off', () => {
  const problem = problemOf(300, DISTANCES.plane(300, 1000, new Random('settings')));
  expect(breed(problem, plenty())).toBeLessThan(0.995 * breed(problem, plenty(), { children: 0 }));
});

it.each(['keepsDiversity', 'crossesByParts'])('searches otherwise without %s', (part) => {
  const problem = problemOf(300, DISTANCES.table(300, 1000, new Random('settings')));
  const [whole, without] = [{}, { [part]: false }].map((settings) => {
    const budget = Budget.of({ steps: 150_000 });
    return [breed(problem, budget, settings), budget.steps];
  });
  expect(without).not.toEqual(whole);
});
