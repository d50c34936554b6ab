import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import * as fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { Registry } from '../../../src/tasks/registry.js';
import { ROOT } from '../../support/sandbox.js';
import { itWithSharedData, shared } from '../../support/shared.js';
import { generate, readOne } from '../../support/tasks.js';
import * as naive from './naive.js';

const upTo = (max, min = 1) => fc.integer({ min, max });
const SMALL = {
  track: {
    junctions: upTo(9, 2),
    tracks: upTo(5),
    longest: fc.constantFrom(2, 9, 1000),
    kind: fc.constantFrom('random', 'deep', 'chain', 'star'),
  },
  festival: { dishes: upTo(4), chefs: upTo(3), servings: upTo(7, 0), longest: fc.constantFrom(0, 3, 1000) },
  jobs: { employees: upTo(6), products: upTo(6), density: upTo(70, 0), largest: upTo(14, 6) },
  sales: { quarters: upTo(25), largest: upTo(7, 0), fee: upTo(4, 0) },
};

/** The answer, once a separate verifier has recomputed it from the plan. */
async function verifiedAnswer(name, text) {
  const task = await new Registry().load(name);
  const { answer, plan } = task.explain(readOne(task, text));
  expect(String(naive[name].verify(naive[name].read(text), plan))).toBe(answer);
  return answer;
}

async function expectAnswersIn(name, folder) {
  const answers = readdirSync(folder).filter((file) => file.endsWith('.ans'));
  expect(answers.length).toBeGreaterThan(0);
  for (const file of answers) {
    const read = (extension) => readFileSync(join(folder, file.replace('.ans', extension)), 'utf8');
    expect(await verifiedAnswer(name, read('.in')), file).toBe(read('.ans').trim());
  }
}

describe.each(Object.keys(SMALL))('%s', (name) => {
  it('agrees with a naive solver, and its plans bear it out', async () => {
    const task = await new Registry().load(name);
    await fc.assert(
      fc.property(fc.noBias(fc.record(SMALL[name])), fc.nat(), async (options, seed) => {
        const text = generate(task, options, seed);
        expect(await verifiedAnswer(name, text)).toBe(String(naive[name].solve(naive[name].read(text))));
      }),
      { numRuns: 400 },
    );
  });

  it("gives the statement's answers", () => expectAnswersIn(name, join(ROOT, 'inputs', name)));

  itWithSharedData('gives the answers of the full-size tests', () => expectAnswersIn(name, shared(name)));
});

it('lays one track along a chain 100,000 deep', async () => {
  const text = generate(await new Registry().load('track'), {
    junctions: 100_000,
    tracks: 1,
    longest: 1,
    kind: 'chain',
  });
  expect(await verifiedAnswer('track', text)).toBe('99999');
});

it('gives an odd total past 2^53 exactly', async () => {
  const units = 999_999_999;
  const text = `2  0 ${units}  ${units} 0  ${units} 0  2  0`;
  expect(await verifiedAnswer('sales', text)).toBe(String(BigInt(units) * BigInt(units + 2)));
});

it.each([
  [
    'track',
    '4 1\n1 2 5\n2 1 5\n3 4 5',
    'line 3: the roads are not a tree: the one from 2 to 1 closes a cycle',
  ],
  ['track', '2 1\n2 2 5', 'line 2: the roads are not a tree'],
  ['track', '3 3\n1 2 5\n2 3 5', 'line 1: this asks for more tracks (3) than there are roads (2)'],
  ['festival', '2 1\n9000 9000\n1\n1', 'line 2: 18000 servings are more than the limit'],
  ['jobs', '1 2\n1 1\n1 0\n0\n5', 'line 3: nobody can make product 2'],
  ['jobs', '1 1\n1\n1\n1\n2\n9 5', 'line 6: employee 1 has costs that fall, from 9 to 5'],
  ['jobs', '1 1\n1\n1\n2\n4 3\n1 2 3', 'line 5: employee 1 has thresholds that fall, from 4 to 3'],
  ['sales', '2\n3 3\n1 4\n1 1\n1\n1', 'line 3: there is less capacity (5 units) than demand (6)'],
])('%s refuses %j', async (name, text, message) => {
  const task = await new Registry().load(name);
  expect(() => readOne(task, text)).toThrow(`test.in, ${message}`);
});
