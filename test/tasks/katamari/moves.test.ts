import * as fc from 'fast-check';
import { expect, it } from 'vitest';
import { Random } from '../../../src/base/random.js';
import { katamari } from '../../../src/tasks/katamari/index.js';
import { replaceStretch, swapStretches } from '../../../src/tasks/katamari/search/breeding.js';
import { Graph } from '../../../src/tasks/katamari/search/graph.js';
import * as moves from '../../../src/tasks/katamari/search/moves.js';
import { PartialRoute } from '../../../src/tasks/katamari/search/partial-route.js';
import { Tour } from '../../../src/tasks/katamari/search/tour.js';
import { generate, readOne } from '../../support/tasks.js';
import { keepsWeightRule, timeTaken } from './naive.js';

const fields = fc
  .record({
    objects: fc.integer({ min: 6, max: 30 }),
    kind: fc.constantFrom('tiers', 'log-uniform', 'clusters'),
    seed: fc.nat(),
  })
  .map(
    ({ seed, ...options }) =>
      new Graph(readOne(katamari, generate(katamari, { tests: 1, ...options }, seed)), true),
  );

function tourOf(graph, order) {
  const tour = new Tour(graph);
  tour.load(Int32Array.from(order));
  return tour;
}

const turn = (stretch) => stretch.toReversed();
const inThree = (join) => (order, a, b, c) => [
  ...order.slice(0, a + 1),
  ...join(order.slice(a + 1, b + 1), order.slice(b + 1, c + 1)).flat(),
  ...order.slice(c + 1),
];
const EXPECTED = {
  twoOpt: inThree((first, second) => [turn(first), second]),
  orOpt: inThree((first, second) => [second, first]),
  orOptTurningFirst: inThree((first, second) => [second, turn(first)]),
  orOptTurningSecond: inThree((first, second) => [turn(second), first]),
};

it.each(Object.keys(EXPECTED))(
  '%s is made exactly when a full recomputation says that it is affordable',
  async (name) => {
    const outcomes = new Set();
    await fc.assert(
      fc.property(fields, fc.nat(), (graph, seed) => {
        const random = new Random(String(seed));
        const tour = tourOf(graph, graph.orderOf(graph.instance.edible));
        tour.price = 5 * tour.meanLeg * random.fraction();
        for (let round = 0; round < 30; round++) {
          const cuts = random
            .shuffle([...Array(graph.end).keys()])
            .slice(0, 3)
            .sort((a, b) => a - b);
          const before = tourOf(graph, tour.order);
          const after = tourOf(graph, EXPECTED[name]([...tour.order], ...cuts));
          tour.tolerance = 2 * tour.meanLeg * random.normal();
          const isMade =
            after.length - before.length + tour.price * (after.violation - before.violation) <=
            tour.tolerance;
          outcomes.add(isMade);

          const move = name === 'twoOpt' ? moves.twoOpt : moves.orOpt;
          expect(move(tour, ...cuts, name.endsWith('First'), name.endsWith('Second'))).toBe(isMade);
          const { order, place, ball, violation } = isMade ? after : before;
          expect([tour.order, tour.place, tour.ball].join(';')).toBe([order, place, ball].join(';'));
          expect(tour.violation).toBeCloseTo(violation, 6);
          const route = graph.routeOf(tour.order);
          expect(tour.length + route.length).toBeCloseTo(timeTaken(graph.instance.items, route), 3);
          expect(tour.violation === 0).toBe(keepsWeightRule(graph.instance, route));
        }
      }),
      { numRuns: 60 },
    );
    expect(outcomes.size).toBe(2);
  },
);

it('every way of breeding gives each object once, from the origin to the free end', async () => {
  await fc.assert(
    fc.property(fields, fc.nat(), (graph, seed) => {
      const random = new Random(String(seed));
      const [host, donor] = [0, 1].map(() =>
        tourOf(graph, graph.orderOf(random.shuffle([...graph.instance.edible]))),
      );
      const child = new PartialRoute(graph, random);
      const operators = [
        () => replaceStretch(child, host, donor, random),
        () => swapStretches(child, host, random),
      ];
      for (const operator of operators) {
        child.clear();
        if (!operator()) continue;
        child.complete();
        expect([child.count, child.order[0], child.order.at(-1)]).toEqual([graph.end + 1, 0, graph.end]);
        expect(new Set(child.order).size).toBe(graph.end + 1);
      }
    }),
    { numRuns: 300 },
  );
});
