import { expect, it } from 'vitest';
import { defineTask } from '../../src/adapters/module/define.js';
import { taskOf } from '../../src/model/task.js';
import { weightOf } from '../../src/schedule/test-weight.js';
import { amend, play, secondsIn } from '../support/simulation.js';
import { answerAtOnce, source, testsOf } from '../support/tasks.js';

/** A test whose answer costs 1000, and which has been searched for a minute. */
async function testScoredBy(score, { bestKnown = null, halfway = 1000, bound } = {}) {
  const task = defineTask({
    goal: 'minimize',
    readInput: () => null,
    readAnswer: (_, reader) => reader.integer('the cost', 0, 1000),
    writeAnswer: (_, cost) => `${cost}\n`,
    judge: (_, cost) => cost,
    firstAnswer: () => 1000,
    moves: () => ({}),
    bound: () => bound,
    score,
  });
  const [test] = await answerAtOnce(testsOf(taskOf('own', task), 'a', source(''), bestKnown));
  amend(test, { seconds: 60, steps: 1e9, history: [{ seconds: 1, objective: halfway }] });
  return test;
}

const linear = (max) => ({ max, of: (_, cost) => (max * 500) / cost });
const threshold = (limit) => ({ max: 10, of: (_, cost) => (cost <= limit ? 10 : 9) });

it('gives no time to a test at full marks, and the rest by worth', async () => {
  const tests = await Promise.all(
    [threshold(1000), linear(1000), linear(1)].map((score) => testScoredBy(score)),
  );
  const slices = play(tests, { seconds: 20 });
  const seconds = tests.map((test) => secondsIn(slices.filter((slice) => slice.test === test)));
  expect(seconds[0]).toBe(0);
  expect(seconds[2]).toBeGreaterThan(0);
  expect(seconds[1]).toBeGreaterThan(50 * seconds[2]);
});

it.each([
  ['a near threshold to a far one', [threshold(998)], [threshold(700)]],
  ['a threshold to one that the bound rules out', [threshold(990)], [threshold(990), { bound: 995 }]],
  ['a test that has gained lately', [linear(10), { halfway: 1030 }], [linear(10)]],
  [
    'a test far from its best known figure',
    ['objective', { bestKnown: 900 }],
    ['objective', { bestKnown: 1000 }],
  ],
])('prefers %s', async (_, likely, unlikely) => {
  expect(weightOf(await testScoredBy(...likely))).toBeGreaterThan(
    2 * weightOf(await testScoredBy(...unlikely)),
  );
});

it('is slow to write off a search that starts from the best answer', async () => {
  const test = await testScoredBy(linear(10));
  amend(test, { seconds: 1 });
  test.task.searchesFromBest = true;
  const fresh = weightOf(test);
  amend(test, { repeatedSteps: test.record.steps });
  expect(weightOf(test)).toBeGreaterThan(0.75 * fresh);
  amend(test, { seconds: 100 });
  expect(weightOf(test)).toBeLessThan(0.05 * fresh);
});
