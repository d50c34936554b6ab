// Inputs too large for brute force, yet large enough to reach the code that only large inputs need.
import * as fc from 'fast-check';
import { expect, it } from 'vitest';
import { Random } from '../../../src/base/random.js';
import { Registry } from '../../../src/tasks/registry.js';
import { SupplyCurve } from '../../../src/tasks/sales/supply-curve.js';
import { SortedChains } from '../../../src/tasks/track/sorted-chains.js';
import { generate, readOne } from '../../support/tasks.js';
import * as naive from './naive.js';

const between = (min, max) => fc.integer({ min, max });

async function expectAgreement(name, options, solve, numRuns) {
  const task = await new Registry().load(name);
  await fc.assert(
    fc.property(fc.noBias(fc.record(options)), fc.nat(), (drawn, seed) => {
      const text = generate(task, drawn, seed);
      const input = naive[name].read(text);
      const { answer, plan } = task.explain(readOne(task, text));
      expect([answer, String(naive[name].verify(input, plan))]).toEqual(Array(2).fill(String(solve(input))));
    }),
    { numRuns },
  );
}

it('schedules a festival as a min-cost flow to every slot does', () =>
  expectAgreement(
    'festival',
    {
      dishes: between(5, 12),
      chefs: between(2, 4),
      servings: between(10, 25),
      longest: fc.constantFrom(4, 1000),
    },
    naive.festival.solveByFlow,
    30,
  ));

it('assigns more than 32 products as a min-cost flow does', () =>
  expectAgreement(
    'jobs',
    {
      employees: between(3, 12),
      products: between(33, 70),
      density: between(0, 25),
      largest: between(6, 20),
      thresholds: between(0, 12),
    },
    naive.jobs.solve,
    10,
  ));

it('keeps the chains of many children sorted as a few or most of them change', () => {
  const random = new Random('chains');
  const chain = new Float64Array(110).map(() => random.between(1, 40));
  const chains = new SortedChains(chain);
  for (let round = 0; round < 200; round++) {
    for (let left = random.pick([0, 1, 20, 300]); left > 0; left--)
      chain[random.below(110)] = random.between(1, 40);
    chains.update(5, 105);
    expect(chains.sorted.slice(5, 105)).toEqual(chain.slice(5, 105).sort());
  }
});

it('keeps thousands of lots in the order of a plain list of units', () => {
  const random = new Random('lots');
  const quarters = 1200;
  const curve = new SupplyCurve(2 * quarters);
  const units = [];
  for (let quarter = 0; quarter < quarters; quarter++) {
    const [count, cost, discount, surcharge] = [3, 500, 3, 3].map((most) => random.between(0, most));
    curve.add(quarter, count, cost);
    for (let unit = 0; unit < count; unit++) units.push({ quarter, cost });
    units.sort((left, right) => left.cost - right.cost);
    const cheap = random.between(0, units.length + 5);
    curve.tilt(cheap, discount, surcharge);
    units.forEach((unit, rank) => (unit.cost += rank < cheap ? -discount : surcharge));
  }
  for (const count of [1, 500, 1000, units.length]) {
    const expected = new Float64Array(quarters);
    for (const { quarter } of units.slice(0, count)) expected[quarter]++;
    expect(curve.cheapest(count, quarters)).toEqual(expected);
  }
});
