import * as fc from 'fast-check';
import { expect, it } from 'vitest';
import { Budget } from '../../../src/base/budget.js';
import { Random } from '../../../src/base/random.js';
import { Ascent } from '../../../src/tasks/katamari/bound/ascent.js';
import { PointCells } from '../../../src/tasks/katamari/bound/point-cells.js';
import { SpanningTree } from '../../../src/tasks/katamari/bound/spanning-tree.js';
import { twoPointBound } from '../../../src/tasks/katamari/bound/two-points.js';
import { mergeTOpt } from '../../../src/tasks/katamari/notes.js';
import { permutations } from '../../support/tasks.js';
import { timeTaken } from './naive.js';

const plenty = () => Budget.of({ steps: 1e10 });
const withOrigin = (items) => ({
  x: Float64Array.from([0, ...items.map(({ x }) => x)]),
  y: Float64Array.from([0, ...items.map(({ y }) => y)]),
});

const SHAPES = {
  scattered: (random) => ({ x: random.between(-1000, 1000), y: random.between(-1000, 1000) }),
  repeated: (random) => ({ x: random.between(-3, 3), y: random.between(-3, 3) }),
  collinear: (random) => ({ x: random.between(-100, 100), y: 0 }),
  clustered: (random) => ({
    x: 1e6 * random.between(-1, 1) + random.between(0, 50),
    y: 1e6 * random.between(0, 1) + random.between(0, 50),
  }),
};
const cases = (most) =>
  fc
    .tuple(fc.constantFrom(...Object.keys(SHAPES)), fc.integer({ min: 1, max: most }), fc.nat())
    .map(([shape, length, seed]) => {
      const random = new Random(String(seed));
      return { seed, items: Array.from({ length }, () => SHAPES[shape](random)) };
    });

function primCost(count, costOf) {
  const outside = new Map(Array.from({ length: count - 1 }, (_, at) => [at + 1, costOf(0, at + 1)]));
  let total = 0;
  while (outside.size > 0) {
    const [joined, cost] = [...outside].reduce((best, next) => (next[1] < best[1] ? next : best));
    total += cost;
    outside.delete(joined);
    for (const [point, known] of outside) outside.set(point, Math.min(known, costOf(joined, point)));
  }
  return total;
}

function finish(ascent) {
  while (!ascent.isDone) ascent.runRound(plenty());
  return ascent;
}

it('the k-d tree keeps each distinct point once', async () => {
  await fc.assert(
    fc.property(cases(150), ({ items }) => {
      const names = ({ x, y }, length) => Array.from({ length }, (_, point) => `${x[point]} ${y[point]}`);
      const points = withOrigin(items);
      const cells = new PointCells(points.x, points.y);
      expect(names(cells, cells.pointCount).sort()).toEqual(
        [...new Set(names(points, items.length + 1))].sort(),
      );
    }),
    { seed: 1, numRuns: 40 },
  );
});

it("the tree costs what Prim's does on the complete graph, as the penalties change", async () => {
  await fc.assert(
    fc.property(cases(150), ({ items, seed }) => {
      const random = new Random(`penalties ${seed}`);
      const points = withOrigin(items);
      const cells = new PointCells(points.x, points.y);
      const { x, y, pointCount } = cells;
      const penalties = new Float64Array(pointCount);
      const costOf = (a, b) => Math.hypot(x[a] - x[b], y[a] - y[b]) + penalties[a] + penalties[b];
      const tree = new SpanningTree(cells, penalties);
      for (const [noise, slope] of [
        [0, 0],
        [3, 0],
        [100, 0],
        [1e6, 0],
        [0, 1],
        [2, -0.9],
      ]) {
        penalties.set(penalties.map((_, point) => random.between(-noise, noise) + slope * x[point]));
        expect(tree.find(plenty())).toBe(true);
        const cost = tree.from.reduce((sum, from, edge) => sum + costOf(from, tree.to[edge]), 0);
        expect(cost).toBeCloseTo(primCost(pointCount, costOf), 4);
      }
    }),
    { seed: 1, numRuns: 60 },
  );
});

it('the bound never passes the shortest path, and comes near it', async () => {
  await fc.assert(
    fc.property(cases(6), ({ items }) => {
      const times = [...permutations([...items.keys()])].map((route) => timeTaken(items, route));
      const shortest = Math.min(...times) - items.length;
      const { bound } = finish(new Ascent(withOrigin(items), () => 10_000));
      expect(Math.max(bound, twoPointBound(withOrigin(items)))).toBeLessThanOrEqual(shortest + 1e-6);
      expect(bound).toBeGreaterThanOrEqual(0.95 * shortest - 1e-6);
    }),
    { seed: 1, numRuns: 60 },
  );
});

it('an ascent that is paused every few rounds ends about as high as an unbroken one', () => {
  const random = new Random('pauses');
  const points = withOrigin(Array.from({ length: 200 }, () => SHAPES.scattered(random)));
  const steps = () => 300_000;
  let ascent = new Ascent(points, steps);
  for (let round = 1; !ascent.isDone; round++) {
    if (round % 8 === 0) ascent = new Ascent(points, steps, JSON.parse(JSON.stringify(ascent.pause())));
    ascent.runRound(plenty());
  }
  expect(ascent.pause()).toBeUndefined();
  expect(ascent.bound).toBeGreaterThan(0.995 * finish(new Ascent(points, steps)).bound);
});

it('a slice too short for one tree proves nothing, and keeps the penalties that it was given', () => {
  const random = new Random('short');
  const points = withOrigin(Array.from({ length: 2000 }, () => SHAPES.scattered(random)));
  const ascent = new Ascent(points, () => 1e7, { progress: 0.5, penalties: 'AACAPw==' });
  ascent.runRound(Budget.of({ steps: 1 }));
  expect([ascent.bound, ascent.pause().penalties]).toEqual([0, 'AACAPw==']);
  expect(ascent.pause().progress).toBeGreaterThan(0.5);
});

it('two points bound a path along a line exactly', () => {
  expect(twoPointBound(withOrigin([-2, -5, 4, 9].map((k) => ({ x: 3 * k, y: 4 * k }))))).toBe(5 * (5 + 14));
});

it('merging keeps the ascent that has gone furthest, and none once one is done', () => {
  const old = { path: [0], time: 9, lowerBound: 1, confirmations: 0, isAscentDone: false, proofSteps: 0 };
  const early = { ...old, ascent: { progress: 0.1, penalties: 'early' } };
  const late = { ...old, ascent: { progress: 0.2, penalties: 'late' } };
  for (const [one, other, ascent] of [
    [old, early, early.ascent],
    [early, late, late.ascent],
    [late, { ...old, isAscentDone: true }, undefined],
    [late, { ...old, lowerBound: 9 }, undefined],
  ]) {
    expect([mergeTOpt(one, other).ascent, mergeTOpt(other, one).ascent]).toEqual([ascent, ascent]);
  }
});
