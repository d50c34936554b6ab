import * as fc from 'fast-check';
import { expect, it } from 'vitest';
import { Budget } from '../../../src/base/budget.js';
import { Random } from '../../../src/base/random.js';
import { katamari } from '../../../src/tasks/katamari/index.js';
import { crossRoutes } from '../../../src/tasks/katamari/large/crossing.js';
import { FreeSearch } from '../../../src/tasks/katamari/large/free-search.js';
import { OpeningRegion } from '../../../src/tasks/katamari/large/opening-region.js';
import { PlaneProblem } from '../../../src/tasks/katamari/large/plane-problem.js';
import { Region } from '../../../src/tasks/katamari/large/region.js';
import { sketchOf } from '../../../src/tasks/katamari/large/sketch.js';
import { freeStretches } from '../../../src/tasks/katamari/large/stretches.js';
import { annealTour } from '../../../src/tasks/katamari/search/annealer.js';
import { nearestEdibleOrder } from '../../../src/tasks/katamari/search/greedy.js';
import { Nodes } from '../../../src/tasks/katamari/search/nodes.js';
import { Tour } from '../../../src/tasks/katamari/search/tour.js';
import { expectTour } from '../../search/tour/problems.js';
import { generate, readOne } from '../../support/tasks.js';
import { inputs, keepsWeightRule } from './naive.js';

const steps = (count) => Budget.of({ steps: count });

async function forRoutes(numRuns, check) {
  const texts = inputs({ least: 40, most: 120, heaviest: 60, start: fc.integer({ min: 40, max: 130 }) });
  await fc.assert(
    fc.property(texts, (text) => {
      const nodes = new Nodes(readOne(katamari, text), true);
      check(nodes, nearestEdibleOrder(nodes), new Random(text));
    }),
    { numRuns, seed: 1 },
  );
}

function expectValid(nodes, order) {
  expect([order[0], order.at(-1), new Set(order).size]).toEqual([0, nodes.end, nodes.end + 1]);
  expect(keepsWeightRule(nodes.instance, nodes.routeOf(order))).toBe(true);
}

it('splits a route into stretches that stay valid with their heaviest objects first', () =>
  forRoutes(20, (nodes, route, random) => {
    const stretches = freeStretches(nodes, route, random);
    const parts = stretches.map(({ first, last }) => [
      ...route
        .slice(first, last + 1)
        .sort()
        .reverse(),
    ]);
    expectValid(nodes, Int32Array.from([0, ...parts.flat(), nodes.end]));
  }));

it('draws tours of a region that keep its fixed legs', () =>
  forRoutes(30, (nodes, route, random) => {
    const isChosen = Uint8Array.from(route, (_, place) => Number(place < 3 || random.fraction() < 0.7));
    const problem = new PlaneProblem(new Region(nodes, route, isChosen));
    for (let again = 0; again < 2; again++) expectTour(problem, problem.randomOrder(0.2, random, steps(1e6)));
  }));

it('keeps a route valid and no longer, whether its regions are small or whole', () =>
  forRoutes(6, (nodes, route, random) => {
    const search = new FreeSearch(nodes, random);
    const settled = search.settle(route, 20, steps(1e6));
    const improved = search.improve(settled, [route], steps(1e5));
    for (const order of [settled, improved]) expectValid(nodes, order);
    expect(nodes.lengthOf(settled)).toBeLessThanOrEqual(nodes.lengthOf(route) + 1e-6);
    expect(nodes.lengthOf(improved)).toBeLessThanOrEqual(nodes.lengthOf(settled) + 1e-6);
  }));

it("changes a whole route's length just as an anneal changes that of the region round its opening", async () => {
  let changed = 0;
  await forRoutes(12, (nodes, _, random) => {
    const route = nodes.orderOf(nodes.instance.edible);
    const region = new OpeningRegion(nodes, route, 30, steps(1e6));
    const tour = new Tour(region.graph);
    tour.load(region.presentOrder);
    const before = tour.length;
    annealTour(tour, { hot: 0.3, cold: 0.01 }, random, steps(20_000));
    if (tour.length < before - 1e-3) changed++;
    const annealed = region.routeWith(tour.order);
    expectValid(nodes, annealed);
    expect(nodes.lengthOf(annealed) - nodes.lengthOf(route)).toBeCloseTo(tour.length - before, 5);
  });
  expect(changed).toBeGreaterThan(3);
});

/** Crosses two routes along a line of 30 objects, each of which takes one object early. */
function crossOnLine(weights, ...moves) {
  const items = weights.map((weight, id) => `${id + 1} 0 ${weight}`);
  const nodes = new Nodes(readOne(katamari, `1 30 5 ${items.join(' ')}`), true);
  const routes = moves.map(([id, at]) =>
    nodes.orderOf([...weights.keys()].toSpliced(id, 1).toSpliced(at, 0, id)),
  );
  for (const route of routes) expectValid(nodes, route);
  const child = crossRoutes(nodes, routes, steps(1e6));
  expectValid(nodes, child);
  return nodes.lengthOf(child);
}

it('adds up the gains that two routes made in separate places', () => {
  expect(crossOnLine(Array(30).fill(1), [12, 9], [25, 20])).toBe(30);
});

it('takes no part of a route that would break the weight rule', () => {
  // Object 10 needs more weight before it than the straight route gives.
  const weights = Array(30).fill(1).with(10, 8).with(12, 2).with(25, 2);
  expect(crossOnLine(weights, [12, 10], [25, 3])).toBe(34);
});

it('sketches clusters in few objects whose valid routes stay valid, and scattered objects not at all', () => {
  const [clustered, scattered] = ['clusters', 'log-uniform'].map(
    (kind) => new Nodes(readOne(katamari, generate(katamari, { tests: 1, kind, objects: 1000 })), true),
  );
  const { graph, members } = sketchOf(clustered);
  const objects = graph.routeOf(nearestEdibleOrder(graph)).flatMap((id) => members[id]);
  expect(graph.size).toBeLessThan(200);
  expectValid(clustered, Int32Array.from([0, ...objects, clustered.end]));
  expect(sketchOf(scattered)).toBe(null);
});
