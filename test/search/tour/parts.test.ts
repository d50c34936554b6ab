import { expect, it } from 'vitest';
import { Budget } from '../../../src/base/budget.js';
import { AlternatingCycles } from '../../../src/search/tour/alternating-cycles.js';
import { Cycle } from '../../../src/search/tour/cycle.js';
import { EdgeAssembly } from '../../../src/search/tour/edge-assembly.js';
import { LegCounts } from '../../../src/search/tour/leg-counts.js';
import { crossByParts } from '../../../src/search/tour/partition-crossover.js';
import { NeighbourLists } from '../../../src/search/tour/neighbour-lists.js';
import { randomOrder } from '../../../src/search/tour/random-order.js';
import { ADD, DROP, Rewiring } from '../../../src/search/tour/rewiring.js';
import { ThreeOpt } from '../../../src/search/tour/three-opt.js';
import { TOUR_DEFAULTS } from '../../../src/search/tour/settings.js';
import { expectTour, forProblems, legsOf, lengthOf, nameOf, plenty } from './problems.js';

const listsOf = (problem) => new NeighbourLists(problem, problem.neighboursOf, problem.partner);
const drawOrder = (problem, random) => randomOrder(problem, listsOf(problem), 0.2, random, plenty());

function shuffledCycle(problem, random) {
  const inner = random.shuffle(Array.from({ length: problem.count - 2 }, (_, index) => index + 1));
  return new Cycle(problem, Int32Array.from([0, ...inner, problem.count - 1]));
}

function expectSound(problem, cycle) {
  const { order, length, links } = cycle;
  const legs = legsOf(order);
  expectTour(problem, order);
  expect(length).toBeCloseTo(lengthOf(problem, order), 6);
  expect(new Set(Array.from(links, (other, at) => nameOf(at >> 1, other)))).toEqual(new Set(legs));
}

it('descends to a shorter tour that keeps the fixed legs', () =>
  forProblems({}, (problem, random) => {
    const start = drawOrder(problem, random);
    expectSound(problem, new Cycle(problem, start));
    const cycle = new ThreeOpt(problem, listsOf(problem), random).descend(start, plenty());
    expectSound(problem, cycle);
    expect(cycle.length).toBeLessThanOrEqual(lengthOf(problem, start) + 1e-9);
  }));

it('stays at a tour only if no exchange of two or three legs shortens it, where all nodes are neighbours', () =>
  forProblems({ least: 7, most: 7, fixedShare: 0, numRuns: 100 }, (problem, random) => {
    const search = new ThreeOpt(problem, listsOf(problem), random);
    let { order } = shuffledCycle(problem, random);
    for (let round = 0; round < 5; round++) ({ order } = search.descend(order, plenty()));
    const stops = [...order];
    let shortest = Infinity;
    for (let a = 1; a < 7; a++) {
      for (let b = a + 1; b < 7; b++) {
        for (let c = b; c < 7; c++) {
          const [first, second] = [stops.slice(a, b), stops.slice(b, c)];
          for (const one of [first, first.toReversed()]) {
            for (const other of [second, second.toReversed()]) {
              const lengths = [one.concat(other), other.concat(one)].map((middle) =>
                lengthOf(problem, stops.toSpliced(a, c - a, ...middle)),
              );
              shortest = Math.min(shortest, ...lengths);
            }
          }
        }
      }
    }
    expect(shortest).toBeCloseTo(lengthOf(problem, order), 6);
  }));

it('splits the legs in which two tours differ into alternating cycles, whose subtours a walk confirms', () =>
  forProblems({}, (problem, random) => {
    const [host, donor] = [0, 1].map(() => shuffledCycle(problem, random));
    const alternating = new AlternatingCycles(problem.count, random);
    const rewiring = new Rewiring(problem, host);
    const used = [[], []];
    alternating.compare(donor, host);
    alternating.next();
    alternating.compare(host, donor);
    for (let legs = alternating.next(); legs > 0; legs = alternating.next()) {
      const { found } = alternating;
      for (const parent of [0, 1]) {
        for (let at = parent; at < legs; at += 2) {
          used[parent].push(nameOf(found[at], found[at + 1]));
          rewiring.change(found[at], found[at + 1], parent === 0 ? DROP : ADD);
        }
      }
      const subtours = Array.from({ length: rewiring.findSubtours() }, (_, subtour) => {
        const reached = new Set([rewiring.subtourNode[subtour]]);
        for (const node of reached) reached.add(host.links[2 * node]).add(host.links[2 * node + 1]);
        expect(rewiring.subtourSize[subtour]).toBe(reached.size);
        expect([...reached].every((node) => rewiring.subtourOf(node) === subtour)).toBe(true);
        return [...reached];
      });
      expect(subtours.flat().length).toBe(problem.count);
      rewiring.undo();
    }
    const [hostLegs, donorLegs] = [host, donor].map(({ order }) => legsOf(order));
    expect(used[0].sort()).toEqual(hostLegs.filter((leg) => !donorLegs.includes(leg)).sort());
    expect(used[1].sort()).toEqual(donorLegs.filter((leg) => !hostLegs.includes(leg)).sort());
  }));

it('follows the entropy of a population as a fresh count does', () =>
  forProblems({ most: 12, numRuns: 20 }, (problem, random) => {
    const members = Array.from({ length: 5 }, () => shuffledCycle(problem, random));
    const entropyOf = (legs) =>
      legs.reduce((sum, leg) => sum - Math.log(legs.filter((other) => other === leg).length / 5), 0);
    const counts = new LegCounts(members);
    const all = members.flatMap(({ order }) => legsOf(order));
    const rise = legsOf(members[0].order).reduce(
      (sum, leg) => sum + counts.change(...leg.split('-').map(Number), -1),
      0,
    );
    expect(rise).toBeCloseTo(entropyOf(all.slice(problem.count)) - entropyOf(all), 9);
  }));

it('breeds sound tours, none longer than it was', () =>
  forProblems({ least: 20, most: 80, numRuns: 15 }, (problem, random) => {
    const members = Array.from({ length: 6 }, () => new Cycle(problem, drawOrder(problem, random)));
    const before = new Map(members.map((member) => [member, member.length]));
    new EdgeAssembly(problem, listsOf(problem), members, random, TOUR_DEFAULTS).evolve(plenty());
    for (const member of members) expectSound(problem, member);
    expect(members.every((member) => member.length <= before.get(member))).toBe(true);
    expect(members.some((member) => member.length < before.get(member))).toBe(true);
  }));

it('drops members when it is behind time, unless that is switched off', () =>
  forProblems({ least: 80, most: 80, numRuns: 3 }, (problem, random) => {
    const [shrunk, whole] = [true, false].map((shrinksPopulation) => {
      const members = Array.from({ length: 20 }, () => new Cycle(problem, drawOrder(problem, random)));
      const settings = { ...TOUR_DEFAULTS, shrinksPopulation };
      new EdgeAssembly(problem, listsOf(problem), members, random, settings).evolve(
        Budget.of({ steps: 5000 }),
      );
      return members.length;
    });
    expect([shrunk < 20, whole]).toEqual([true, 20]);
  }));

it('crosses two tours into a sound one that is no longer than either', () =>
  forProblems({}, (problem, random) => {
    const search = new ThreeOpt(problem, listsOf(problem), random);
    const [first, second] = [0, 1].map(() => search.descend(drawOrder(problem, random), plenty()));
    const child = crossByParts(problem, first, second, plenty());
    expectSound(problem, child);
    expect(child.length).toBeLessThanOrEqual(Math.min(first.length, second.length) + 1e-6);
  }));

it('takes the better way through each part, even where two parts can only be taken together', () => {
  const line = Float64Array.from({ length: 40 }, (_, node) => node);
  const points = { count: 40, distance: (from, to) => (from === 39 || to === 39 ? 0 : Math.abs(from - to)) };
  const straight = Array.from(line);
  const withDoubleBridge = (at) =>
    new Cycle(
      points,
      Int32Array.from(straight.toSpliced(at, 9, ...[6, 7, 8, 3, 4, 5, 0, 1, 2].map((step) => at + step))),
    );
  expect([...crossByParts(points, withDoubleBridge(3), withDoubleBridge(20), plenty()).order]).toEqual(
    straight,
  );
});
