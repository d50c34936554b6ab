import { readFileSync } from 'node:fs';
import * as fc from 'fast-check';
import { expect, it } from 'vitest';
import { Budget } from '../../../src/base/budget.js';
import { Random } from '../../../src/base/random.js';
import { answerOf } from '../../../src/tasks/assembly/answer.js';
import { lowerBound } from '../../../src/tasks/assembly/bound.js';
import { assembly } from '../../../src/tasks/assembly/index.js';
import { annealing } from '../../../src/tasks/assembly/search/annealing.js';
import { Arrangement } from '../../../src/tasks/assembly/search/arrangement.js';
import { ejection } from '../../../src/tasks/assembly/search/ejection.js';
import { searchExhaustively } from '../../../src/tasks/assembly/search/exhaustive.js';
import { NormalizedMatrix } from '../../../src/tasks/assembly/search/normalized-matrix.js';
import { greedyArrangement } from '../../../src/tasks/assembly/search/rearrange.js';
import { resplit } from '../../../src/tasks/assembly/search/resplit.js';
import { itWithSharedData, shared } from '../../support/shared.js';
import { generate, readOne, searchInSlices } from '../../support/tasks.js';
import { bruteForce, smallMatrices, textOf } from './naive.js';

const normalizedOf = (text) => new NormalizedMatrix(readOne(assembly, text));
const boundOf = (normalized) => normalized.rowSumOf(lowerBound(normalized));
const judged = (arrangement) =>
  assembly.judge(
    arrangement.normalized.instance,
    answerOf(arrangement.normalized.instance, arrangement.toMatrix()),
  );

it('never bounds above the optimum of brute force, nor under the mean', async () => {
  await fc.assert(
    fc.property(smallMatrices, (rows) => {
      const bound = boundOf(normalizedOf(textOf(rows)));
      expect(bound).toBeLessThanOrEqual(bruteForce(rows));
      expect(bound).toBeGreaterThanOrEqual(rows.flat().reduce((sum, value) => sum + value) / rows.length);
    }),
    { numRuns: 500 },
  );
});

it('solves and proves small matrices as brute force does, by the first look and by exhaustive search alone', () =>
  fc.assert(
    fc.property(smallMatrices, async (rows) => {
      const optimum = bruteForce(rows);
      const normalized = normalizedOf(textOf(rows));
      expect(await searchInSlices(assembly, normalized.instance, [])).toMatchObject({
        objective: optimum,
        isOptimal: true,
      });
      const arrangement = new Arrangement(normalized);
      expect(searchExhaustively(arrangement, 0, Budget.of({ steps: 1e9 }))).toBe(true);
      expect(judged(arrangement)).toBe(optimum);
    }),
    { numRuns: 300 },
  ));

it('claims no proof when exhaustive search runs out of budget', () => {
  const normalized = normalizedOf(generate(assembly, { rows: 20, columns: 6, largest: 1e8 }));
  expect(
    searchExhaustively(greedyArrangement(normalized), lowerBound(normalized), Budget.of({ steps: 10_000 })),
  ).toBe(false);
});

it('solves two columns of any size by sorting, also beside constant ones', async () => {
  const rows = Array.from({ length: 1000 }, (_, row) => [row * row, 5, row]);
  const result = await searchInSlices(assembly, readOne(assembly, textOf(rows)), []);
  expect(result).toMatchObject({ objective: 999 * 999 + 5, isOptimal: true });
});

it('is exact with a total just under 2^53', async () => {
  const rows = [
    [2 ** 51, 1, 2 ** 50],
    [2 ** 51 + 1, 2 ** 50, 2],
    [3, 2 ** 50 + 7, 2 ** 49],
  ];
  expect((await searchInSlices(assembly, readOne(assembly, textOf(rows)), [])).objective).toBe(
    bruteForce(rows),
  );
});

it('keeps the loads true to the values while annealing', async () => {
  await fc.assert(
    fc.property(fc.nat(), (seed) => {
      const normalized = normalizedOf(generate(assembly, { rows: 12, columns: 4, largest: 1000 }, seed));
      const arrangement = new Arrangement(normalized);
      const before = arrangement.peak;
      annealing.attempt(
        arrangement,
        lowerBound(normalized) - 1,
        new Random(String(seed)),
        Budget.of({ steps: 1000 }),
      );
      expect(arrangement.peak).toBeLessThan(before);
      expect(arrangement.load).toEqual(Arrangement.of(normalized, arrangement.toMatrix()).load);
    }),
    { numRuns: 50 },
  );
});

it.each([
  [annealing, { rows: 30, columns: 5, largest: 30 }],
  [ejection, { rows: 60, columns: 3, largest: 200 }],
  [ejection, { rows: 30, columns: 6, largest: 1000 }],
  [resplit, { rows: 10, columns: 40, largest: 100_000 }],
])('$name alone finds a planted optimum', (method, options) => {
  const normalized = normalizedOf(generate(assembly, { ...options, kind: 'planted' }));
  const optimum = (options.columns * options.largest) / 2;
  const arrangement = greedyArrangement(normalized);
  const random = new Random('planted');
  expect(judged(arrangement)).toBeGreaterThan(optimum);
  for (let attempt = 0; attempt < 10 && judged(arrangement) > optimum; attempt++) {
    method.attempt(arrangement, normalized.loadOf(optimum), random, Budget.of({ steps: 2e6 }));
  }
  expect(judged(arrangement)).toBe(optimum);
});

it('offers only valid, better arrangements on every kind and shape', () => {
  const options = fc.record({
    rows: fc.integer({ min: 2, max: 60 }),
    columns: fc.integer({ min: 3, max: 30 }),
    largest: fc.constantFrom(3, 1000, 1e8),
    kind: fc.constantFrom('uniform', 'skewed', 'planted'),
  });
  return fc.assert(
    fc.property(options, async (shape) => {
      const { objective, bound } = await searchInSlices(
        assembly,
        readOne(assembly, generate(assembly, shape)),
        [5e5],
      );
      expect(bound).toBeLessThanOrEqual(objective);
    }),
    { numRuns: 30 },
  );
});

itWithSharedData('bounds the real sets at least as well as published, and under their best answers', () => {
  for (const [name, published, bestKnown] of [
    ['lognormal-39x3', 7551, 7556],
    ['lognormal-1000x3', 2930978, 2931004],
    ['fire-claims', 344404, 344406],
    ['bank-751x6', 12286808, 12286834],
    ['bank-25000x3', 14549068, 15067624],
    ['stocks', 1371429, 1371429],
    ['skewed-300x30', 657799, 657799],
  ]) {
    const bound = boundOf(normalizedOf(readFileSync(shared(`assembly/${name}.in`), 'utf8')));
    expect(bound, name).toBeGreaterThanOrEqual(published);
    expect(bound, name).toBeLessThanOrEqual(bestKnown);
  }
});
