import * as fc from 'fast-check';
import { expect, it } from 'vitest';
import { Budget } from '../../../src/base/budget.js';
import { Random } from '../../../src/base/random.js';
import { combCuts } from '../../../src/tasks/katamari/bound/combs.js';
import { continueAscent, quickBound } from '../../../src/tasks/katamari/bound/held-karp.js';
import { proveShortest } from '../../../src/tasks/katamari/bound/proof.js';
import { subtourCuts } from '../../../src/tasks/katamari/bound/subtours.js';
import { katamari } from '../../../src/tasks/katamari/index.js';
import { exactOrder } from '../../../src/tasks/katamari/search/exact.js';
import { Graph } from '../../../src/tasks/katamari/search/graph.js';
import { nearestEdibleOrder } from '../../../src/tasks/katamari/search/greedy.js';
import { generate, permutations, readOne, searchInSlices } from '../../support/tasks.js';
import { inputs, timeTaken } from './naive.js';

const plenty = () => Budget.of({ steps: 1e10 });
const lengthOf = (graph, order) => timeTaken(graph.instance.items, graph.routeOf(order)) - graph.size;
const generated = (kind, objects, seed) =>
  readOne(katamari, generate(katamari, { tests: 1, kind, objects }, seed));
const smallFields = inputs({ least: 2, most: 13, start: fc.constant(100) })
  .map((text) => new Graph(readOne(katamari, text), false))
  .filter((graph) => lengthOf(graph, nearestEdibleOrder(graph)) > 0);

it("Held and Karp's bound never passes the shortest path, and comes near it", async () => {
  await fc.assert(
    fc.property(smallFields, (graph) => {
      const shortest = lengthOf(graph, exactOrder(graph));
      const length = quickBound(graph, Budget.of({ steps: 50_000 }));
      expect(length).toBeLessThanOrEqual(shortest + 1e-9);
      expect(length).toBeGreaterThan(0.85 * shortest);
    }),
  );
});

it('short slices carry an ascent to its end, and bound far clusters closely', async () => {
  const instance = generated('clusters', 700, 1);
  const { notes } = await searchInSlices(katamari, instance, Array(12).fill(4e6));
  expect(notes.tOpt).toMatchObject({ isAscentDone: true, ascent: undefined });
  expect(notes.tOpt.lowerBound / notes.tOpt.time).toBeGreaterThan(0.97);
  expect(notes.tOpt.lowerBound).toBeLessThan(notes.tOpt.time);
});

it('a large ascent keeps to half of a short slice, and is the same every time', () => {
  const graph = new Graph(generated('tiers', 20_000, 1), false);
  const budgets = [Budget.of({ steps: 4e6 }), Budget.of({ steps: 4e6 })];
  const [first, second] = budgets.map((budget) => continueAscent(graph, undefined, budget, 0.1));
  expect(first).toEqual(second);
  expect(first.paused.progress).toBeGreaterThan(0);
  expect(budgets[0].steps).toBeLessThan(2.05e6);
});

it('a proof from the greedy path ends at the shortest one', () =>
  fc.assert(
    fc.property(smallFields, async (graph) => {
      const shortest = lengthOf(graph, exactOrder(graph));
      const { order, lowerBound, isProved } = await proveShortest(
        graph,
        nearestEdibleOrder(graph),
        new Random(''),
        plenty(),
      );
      expect([isProved, new Set(order).size]).toEqual([true, graph.end + 1]);
      expect(lengthOf(graph, order)).toBeCloseTo(shortest, 6);
      expect(lowerBound).toBeLessThanOrEqual(shortest + 1e-6);
    }),
  ));

it.each(['log-uniform', 'clusters'])(
  'proof and search, each on its own, agree on 50 objects of %s',
  async (kind) => {
    const instance = generated(kind, 50, 3);
    const graph = new Graph(instance, false);
    const { order, isProved } = await proveShortest(
      graph,
      nearestEdibleOrder(graph),
      new Random(''),
      plenty(),
    );
    expect(isProved).toBe(true);
    const { reference } = await searchInSlices(katamari, instance, [2e6, 2e6, 5e6]);
    expect(reference).toEqual({ kind: 'proved', tOpt: expect.closeTo(lengthOf(graph, order) + 50, 3) });
  },
);

it('a proof cut short claims only a bound', async () => {
  const graph = new Graph(generated('log-uniform', 100, 1), false);
  const greedy = nearestEdibleOrder(graph);
  const { isProved, lowerBound } = await proveShortest(
    graph,
    greedy,
    new Random(''),
    Budget.of({ steps: 1 }),
  );
  expect(isProved).toBe(false);
  expect(lowerBound).toBeLessThan(0.95 * lengthOf(graph, greedy));
});

it('every cut holds for all tours and is broken by the point that it was found for', () => {
  const weigh = ({ sets }, edges) =>
    sets.reduce(
      (sum, set) =>
        sum + edges.reduce((inner, e) => inner + (set.includes(e.from) && set.includes(e.to) ? e.use : 0), 0),
      0,
    );
  const ring = (nodes, use) => nodes.map((from, at) => ({ from, to: nodes[(at + 1) % nodes.length], use }));
  const path = (...nodes) => ring(nodes, 1).slice(0, -1);
  const tours = [...permutations([1, 2, 3, 4, 5, 6, 7])].map((rest) => ring([0, ...rest], 1));
  const groups = [0, 1, 2, 3, 4, 5, 6, 7].map((node) => [node]);
  const twoRings = [...ring([0, 1, 2], 1), ...ring([3, 4, 5, 6, 7], 1)];
  const twoTriangles = [
    ...ring([0, 1, 2], 0.5),
    ...ring([3, 4, 5], 0.5),
    ...path(0, 3),
    ...path(1, 6, 4),
    ...path(2, 7, 5),
  ];
  expect(subtourCuts({ groups, edges: twoTriangles })).toEqual([]);

  for (const [edges, separate] of [
    [twoRings, subtourCuts],
    [twoTriangles, combCuts],
  ]) {
    const cuts = separate({ groups, edges }, new Random(''));
    expect(cuts.length).toBeGreaterThan(0);
    for (const cut of cuts) {
      expect(weigh(cut, edges)).toBeGreaterThan(cut.most);
      expect(Math.max(...tours.map((tour) => weigh(cut, tour)))).toBeLessThanOrEqual(cut.most);
    }
  }
});
