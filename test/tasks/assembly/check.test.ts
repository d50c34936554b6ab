import { expect, it } from 'vitest';
import { check } from '../../../src/index.js';
import { assess } from '../../../src/tasks/assembly/score.js';
import { sample, sandbox } from '../../support/sandbox.js';

const OPTIMAL = '9\n5 4 0\n4 0 5\n3 3 3\n';
const UNTOUCHED = '12\n5 4 3\n3 0 5\n4 3 0\n';

async function judged(answer, files = {}) {
  const box = sandbox({ 'a.in': sample('assembly/example.in'), 'a.out': answer, ...files });
  return (await check('assembly', box.path('a.in'), box.path('a.out'))).tests[0];
}

it.each([
  [200, 200, 100, 0],
  [201, 200, 100, 0],
  [191, 200, 100, 0],
  [190, 200, 100, 1],
  [101, 200, 100, 9],
  [100, 200, 100, 10],
  [99, 200, 100, 10],
  [100, 100, 100, 10],
  [99, 100, 100, 10],
  [101, 100, 100, 0],
  [1, 2 ** 53 - 1, 0, 9],
])('scores %d between the limits %d and %d as %d', (result, zeroLimit, bestResult, points) => {
  expect(assess({ official: { zeroLimit, bestResult } }, result, null).score).toBe(points);
});

it("marks the statement's answer optimal", async () => {
  expect(await judged(OPTIMAL)).toMatchObject({
    status: 'optimal',
    objective: 9,
    bound: 9,
    score: 10,
    reference: { kind: 'proved' },
  });
});

it('calls a score without a .limits file an estimate', async () => {
  expect(await judged(UNTOUCHED)).toMatchObject({
    status: 'valid',
    bound: 9,
    reference: { kind: 'estimated', bestResult: 9 },
  });
});

it('scores by the .limits file, and flags a new record', async () => {
  const official = { kind: 'official', zeroLimit: 20, bestResult: 10 };
  expect(await judged(UNTOUCHED, { 'a.limits': '20 10' })).toMatchObject({
    score: 8,
    reference: { ...official, isNewRecord: false },
  });
  expect(await judged(OPTIMAL, { 'a.limits': '20 10' })).toMatchObject({
    score: 10,
    reference: { ...official, isNewRecord: true },
  });
});

it.each([
  ['claim', '8\n5 4 0\n4 0 5\n3 3 3\n', 'the first line says 8, but the largest row sum is 9'],
  ['column', '9\n5 4 0\n4 5 0\n3 3 3\n', 'column 2 is not a permutation'],
  ['format', '9\n5 4 0\n4 0 5\n', 'line 3: expected a value of the matrix'],
  ['format', `${OPTIMAL}0`, 'line 5: expected the end of the file'],
])('gives the verdict %s to %j', async (verdict, answer, message) => {
  expect(await judged(answer)).toMatchObject({
    status: 'invalid',
    verdict,
    message: expect.stringContaining(message),
    score: 0,
  });
});

it.each([
  [{ 'a.limits': '10 20' }, 'a.limits, line 1: expected best_result, which is at most zero_limit'],
  [{ 'a.in': '1000000000 3' }, 'a.in, line 1: expected the number of rows'],
  [{ 'a.in': '1000000 1000' }, 'more than the limit of 10000000 values'],
  [{ 'a.in': '2 1\n9007199254740991\n1' }, 'a.in, line 3: the values add up to 2^53 or more'],
])('refuses %j', async (files, message) => {
  await expect(judged(OPTIMAL, files)).rejects.toThrow(message);
});
