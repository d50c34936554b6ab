import * as fc from 'fast-check';
import { expect, it } from 'vitest';
import { Budget } from '../../../src/base/budget.js';
import { Random } from '../../../src/base/random.js';
import { katamari } from '../../../src/tasks/katamari/index.js';
import { searchPath } from '../../../src/tasks/katamari/path-search.js';
import { Evolution } from '../../../src/tasks/katamari/search/evolution.js';
import { exactOrder } from '../../../src/tasks/katamari/search/exact.js';
import { Graph } from '../../../src/tasks/katamari/search/graph.js';
import { findOpening } from '../../../src/tasks/katamari/search/opening.js';
import { generate, readOne, searchInSlices } from '../../support/tasks.js';
import { bruteForce, inputs, keepsWeightRule, timeTaken } from './naive.js';

const KINDS = ['tiers', 'log-uniform', 'clusters', 'inedible'];
const generated = (kind, objects, seed) =>
  readOne(katamari, generate(katamari, { tests: 1, kind, objects }, seed));

it('solves small tests, and their t_opt, as brute force does', () =>
  fc.assert(
    fc.property(inputs({ most: 6 }), async (text) => {
      const instance = readOne(katamari, text);
      const { time, tOpt } = bruteForce(instance);
      expect(await searchInSlices(katamari, instance, [])).toMatchObject({
        objective: expect.closeTo(time, 6),
        isOptimal: true,
        reference: { kind: 'proved', tOpt: expect.closeTo(tOpt, 6) },
      });
    }),
    { numRuns: 200 },
  ));

it.each(KINDS)('evolves to the optimum of dynamic programming on %s', (kind) => {
  for (let seed = 0; seed < 4; seed++) {
    const instance = generated(kind, 14, seed);
    const graph = new Graph(instance, true);
    const evolution = new Evolution(graph, new Random(String(seed)), () => undefined);
    evolution.explore(Budget.of({ steps: 100_000 }));
    const [found, optimal] = [evolution.population.members[0].order, exactOrder(graph)].map((order) =>
      graph.routeOf(order),
    );
    expect(katamari.judge(instance, found)).toBeCloseTo(timeTaken(instance.items, optimal), 3);
  }
});

it.each(KINDS)("finds t_opt's path as dynamic programming does on %s", (kind) => {
  for (let seed = 0; seed < 4; seed++) {
    const instance = generated(kind, kind === 'inedible' ? 21 : 14, seed);
    const graph = new Graph(instance, false);
    const { fresh } = searchPath(graph, [], new Random(String(seed)), Budget.of({ steps: 100_000 }));
    const optimal = graph.routeOf(exactOrder(graph));
    expect(timeTaken(instance.items, fresh)).toBeCloseTo(timeTaken(instance.items, optimal), 3);
  }
});

it('finds and proves the quickest route of a small test whose weights never bind', async () => {
  const objects = generated('tiers', 17, 1).items.map(({ x, y }) => `${x} ${y} 1`);
  const instance = readOne(katamari, `1 17 5 ${objects.join(' ')}`);
  const graph = new Graph(instance, true);
  expect(await searchInSlices(katamari, instance, [100_000, 1_000_000])).toMatchObject({
    objective: expect.closeTo(timeTaken(instance.items, graph.routeOf(exactOrder(graph))), 3),
    isOptimal: true,
  });
});

it.each(KINDS)('finds valid openings that differ on %s', (kind) => {
  const instance = generated(kind, 150, 1);
  const graph = new Graph(instance, true);
  const random = new Random(kind);
  const openings = Array.from({ length: 10 }, () => findOpening(graph, random, 2, Budget.of({ steps: 1e9 })));
  for (const opening of openings) {
    expect(new Set(opening).size).toBe(opening.length);
    expect(
      keepsWeightRule(
        instance,
        opening.map((node) => instance.edible[node - 1]),
      ),
    ).toBe(true);
  }
  expect(new Set(openings.map(String)).size).toBeGreaterThan(1);
});

it('offers only valid, better routes when objects share places or stand at the origin', () =>
  fc.assert(
    fc.property(inputs({ least: 17, most: 40, start: fc.integer({ min: 9, max: 30 }) }), async (text) => {
      const { objective, bound } = await searchInSlices(
        katamari,
        readOne(katamari, text),
        [30_000, 0, 30_000],
      );
      expect(bound).toBeLessThanOrEqual(objective);
    }),
    { numRuns: 15 },
  ));

it('knows a route to be optimal when all objects stand at the origin', async () => {
  const instance = readOne(katamari, `1 30 5 ${'0 0 1 '.repeat(30)}`);
  expect(await searchInSlices(katamari, instance, [])).toMatchObject({
    objective: 30,
    isOptimal: true,
    score: 20,
  });
});

it('beats the greedy route of a test too large for a table of distances, and keeps an elite', async () => {
  const instance = generated('log-uniform', 600, 1);
  const greedy = await searchInSlices(katamari, instance, []);
  const { objective, notes, reference } = await searchInSlices(katamari, instance, [1e6, 1e6]);
  expect(objective).toBeLessThan(0.85 * greedy.objective);
  expect(notes.elite.length).toBeGreaterThan(1);
  expect(katamari.judge(instance, notes.elite[0])).toBeCloseTo(objective, 3);
  expect(reference.kind).toBe('estimated');
  expect(reference.tOptAtLeast).toBeLessThan(reference.tOpt);
});
