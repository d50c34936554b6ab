import { readFileSync } from 'node:fs';
import * as fc from 'fast-check';
import { expect, it } from 'vitest';
import { Budget } from '../../../src/base/budget.js';
import { Random } from '../../../src/base/random.js';
import { answerOf } from '../../../src/tasks/assembly/answer.js';
import { lowerBound } from '../../../src/tasks/assembly/bound.js';
import { assembly } from '../../../src/tasks/assembly/index.js';
import { branch } from '../../../src/tasks/assembly/patterns/branching.js';
import { ruleOutByPrices } from '../../../src/tasks/assembly/patterns/certificate.js';
import { poolsOf } from '../../../src/tasks/assembly/patterns/pools.js';
import { Subproblem } from '../../../src/tasks/assembly/patterns/subproblem.js';
import { Proof } from '../../../src/tasks/assembly/proof.js';
import { Arrangement } from '../../../src/tasks/assembly/search/arrangement.js';
import { dive } from '../../../src/tasks/assembly/search/dive.js';
import { NormalizedMatrix } from '../../../src/tasks/assembly/search/normalized-matrix.js';
import { itWithSharedData, shared } from '../../support/shared.js';
import { generate, readOne, searchInSlices } from '../../support/tasks.js';
import { bruteForce, smallMatrices, textOf } from './naive.js';

const steps = (count) => Budget.of({ steps: count });
const drawn = (rows, columns, seed = 1, largest = 10_000) =>
  readOne(assembly, generate(assembly, { rows, columns, largest }, seed));
const judged = (arrangement) =>
  assembly.judge(
    arrangement.normalized.instance,
    answerOf(arrangement.normalized.instance, arrangement.toMatrix()),
  );

const solvedMatrices = smallMatrices
  .map((rows) => ({ rows, normalized: new NormalizedMatrix(readOne(assembly, textOf(rows))) }))
  .filter(({ normalized }) => normalized.columns >= 3 && poolsOf(normalized) !== null)
  .map(({ rows, normalized }) => ({ normalized, optimum: normalized.loadOf(bruteForce(rows)) }));

function oneSlice(instance, { notes, lane = 0, budget = steps(200_000) } = {}) {
  const first = assembly.firstLook(instance);
  const context = { random: new Random('1'), budget, lane, best: first.answer, offer() {} };
  return assembly.search(instance, { ...context, notes: { ...first.notes, ...notes } }).notes;
}

it('proves the optimum of brute force, from the worst arrangement and no bound', async () => {
  await fc.assert(
    fc.property(solvedMatrices, ({ normalized, optimum }) => {
      const arrangement = new Arrangement(normalized);
      expect(Proof.of(arrangement, undefined).advance(0, steps(1e7), () => {})).toBe(optimum);
      expect(judged(arrangement)).toBe(normalized.rowSumOf(optimum));
    }),
    { numRuns: 60 },
  );
});

it('loses no solution by any prices, however wrong', async () => {
  const price = fc.oneof(fc.nat(5), fc.double({ min: -1e3, max: 1e3, noNaN: true }));
  const prices = fc.oneof(
    ...[price, fc.double()].map((each) => fc.array(each, { minLength: 16, maxLength: 16 })),
  );
  await fc.assert(
    fc.property(solvedMatrices, prices, fc.boolean(), ({ normalized, optimum }, noise, followsValues) => {
      const whole = Subproblem.of(poolsOf(normalized), optimum, steps(1));
      const rough = Float64Array.from(
        whole.pools.value,
        (value, pool) => noise[pool] + followsValues * value,
      );
      expect(ruleOutByPrices(whole, rough)).toBe(true);
      expect(branch(whole, [], steps(1e7))).toHaveLength(normalized.rows);
    }),
    { numRuns: 60 },
  );
});

it('proves a 30 x 3 matrix, gives it full points, and does the same again', async () => {
  const run = () => searchInSlices(assembly, drawn(30, 3), [5e5, 5e5, 1e6]);
  const result = await run();
  expect(result).toMatchObject({ isOptimal: true, score: 10, reference: { kind: 'proved' } });
  expect(result.bound).toBeGreaterThan(assembly.firstLook(drawn(30, 3)).notes.lowerBound);
  expect(await run()).toEqual(result);
});

itWithSharedData('proves the published optimum of lognormal-39x3', async () => {
  const instance = readOne(assembly, readFileSync(shared('assembly/lognormal-39x3.in'), 'utf8'));
  expect(await searchInSlices(assembly, instance, [1e6, 1e6, 2e6])).toMatchObject({
    objective: 7556,
    isOptimal: true,
  });
});

it('works on a proof in the first lane only, and keeps the one that has got further', () => {
  const instance = drawn(50, 3);
  const [first, second] = [0, 1].map((lane) => oneSlice(instance, { lane }));
  expect(first.proof.steps).toBeGreaterThan(100_000);
  expect(second.proof.steps).toBe(0);
  expect(assembly.mergeNotes(instance, first, second).proof).toEqual(first.proof);
  expect(assembly.mergeNotes(instance, second, first).proof).toEqual(first.proof);
});

it('gives a proof little time where it is unlikely, none once it has had its all, and none for a wide matrix', () => {
  const instance = drawn(100, 3);
  const { proof } = oneSlice(instance, { budget: steps(1e6) });
  expect(proof.steps).toBeGreaterThan(0);
  expect(proof.steps).toBeLessThan(150_000);
  expect(oneSlice(instance, { notes: { proof: { ...proof, steps: 1e9 } } }).proof.steps).toBe(1e9);
  expect(oneSlice(drawn(8, 6)).proof).toBeUndefined();
});

it('obeys a stop within a linear program, and concludes nothing from it', () => {
  const arrangement = new Arrangement(new NormalizedMatrix(drawn(100, 3)));
  const proof = Proof.of(arrangement, undefined);
  const budget = Budget.of({ steps: 1e9 }, () => budget.steps > 100_000);
  const bound = lowerBound(arrangement.normalized);
  expect(proof.advance(bound, budget, () => {})).toBe(bound);
  expect(proof.notes.unrefuted).toBe(arrangement.peak);
  expect(budget.steps).toBeLessThan(120_000);
});

it('dives to an arrangement of 70 x 3 that is within a thousandth of the mean', () => {
  const normalized = new NormalizedMatrix(drawn(70, 3, 1, 1e6));
  const arrangement = new Arrangement(normalized);
  const target = Math.floor((1.001 * normalized.total) / normalized.rows);
  dive.attempt(arrangement, target, new Random('1'), steps(1e7));
  expect(judged(arrangement)).toBeLessThanOrEqual(normalized.rowSumOf(target));
});
