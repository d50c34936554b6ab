import { expect, it } from 'vitest';
import { defineTask } from '../../src/adapters/module/define.js';
import { taskOf } from '../../src/model/task.js';
import { observationsOf } from '../../src/schedule/tuning/trials.js';
import { play as playRun, secondsIn } from '../support/simulation.js';
import { answerAtOnce, source, testsOf } from '../support/tasks.js';

const nothing = () => undefined;

async function testWith(solvers) {
  const task = defineTask({
    goal: 'minimize',
    readInput: () => null,
    readAnswer: (_, reader) => reader.integer('the answer', 0, 1e9),
    writeAnswer: (_, value) => `${value}\n`,
    judge: (_, value) => value,
    firstAnswer: () => 1e9,
    solvers,
  });
  return (await answerAtOnce(testsOf(taskOf('own', task), 'a', source(''))))[0];
}

/** Plays a one-thread run through. `behave` says what a slice finds; by default it takes its time, 0.5 s at least. */
function play(test, seconds, behave) {
  const slices = playRun([test], {
    seconds,
    behave(next, before) {
      const { solver, isTrial } = next.choice;
      const earlier = before.filter(({ name }) => name === solver.name).length;
      const found = behave(solver.name, earlier, next);
      return { name: solver.name, isTrial, seconds: Math.max(next.limit.seconds, 0.5), ...found };
    },
  });
  const shareOf = (name) => secondsIn(slices.filter((slice) => slice.name === name)) / secondsIn(slices);
  return { slices, shareOf };
}

const FOUR = { a: nothing, b: nothing, c: nothing, d: nothing };

it.each([
  ['goes on gaining', (name) => name === 'c' && { gain: 1 }],
  ['gains only at first', (name, earlier) => name === 'c' && earlier === 0 && { gain: 1 }],
  [
    'outlasts an early leader',
    (name, earlier) => (name === 'c' || (name === 'a' && earlier === 0)) && { gain: 1 },
  ],
])('tries every solver at once, then favours the one that %s', async (_, behave) => {
  const { slices, shareOf } = play(await testWith(FOUR), 15, behave);
  expect(slices.slice(0, 4).map(({ name }) => name)).toEqual(['a', 'b', 'c', 'd']);
  expect(shareOf('c')).toBeGreaterThan(0.6);
});

it.each([
  ['both gain', () => ({ gain: 1 }), 0.8, 1],
  ['neither gains', nothing, 0.8, 1],
  ['only the general one gains', (name) => name === 'general' && { gain: 1 }, 0, 0.4],
])('shares time with a strategy that suits the test, where %s', async (_, behave, least, most) => {
  const test = await testWith({ general: nothing, special: nothing });
  for (const solver of test.task.solvers) solver.kind = 'search';
  test.task.solvers[1].suits = () => true;
  test.task.pausedLanes = undefined;
  const share = play(test, 600, behave).shareOf('special');
  expect(share).toBeGreaterThan(least);
  expect(share).toBeLessThan(most);
});

it('gives a specialist the long slice, though only the general search has gained in the short ones', async () => {
  const test = await testWith({ general: nothing, special: nothing });
  for (const solver of test.task.solvers) solver.kind = 'search';
  test.task.solvers[1].suits = () => true;
  const gains = (name, earlier, { limit }) =>
    (name === 'general' ? earlier < 3 : limit.seconds > 2) && { gain: 1 };
  expect(play(test, 30, gains).shareOf('special')).toBeGreaterThan(0.8);
});

it('gives no second slice to a solver that finds itself unsuited', async () => {
  const { slices } = play(await testWith(FOUR), 60, (name) => ({ gain: 1, isUnsuited: name === 'b' }));
  expect(slices.filter(({ name }) => name === 'b')).toHaveLength(1);
});

it('prefers large gains to small ones', async () => {
  const { shareOf } = play(await testWith(FOUR), 60, (name) => ({ gain: name === 'c' ? 100 : 1 }));
  expect(shareOf('c')).toBeGreaterThan(3 * shareOf('d'));
});

it('shuts none out, and turns to one that gains late', async () => {
  const test = await testWith(FOUR);
  expect(play(test, 3600, (name) => name === 'a' && { gain: 1 }).shareOf('d')).toBeGreaterThan(0.01);
  expect(play(test, 28_800, (name) => name === 'd' && { gain: 1 }).shareOf('d')).toBeGreaterThan(0.6);
});

it('does not spend the night on a quick solver that repeats its answer', async () => {
  const behave = (name, earlier) =>
    name === 'exact' && { seconds: 0.01, objective: 5, gain: earlier === 0 ? 1 : null };
  const { shareOf } = play(await testWith({ exact: nothing, anneal: nothing }), 60, behave);
  expect(shareOf('exact')).toBeLessThan(0.1);
});

it('reaches every solver in short runs in a row', async () => {
  const test = await testWith(FOUR);
  const names = Array.from({ length: 8 }, () => play(test, 0.3, nothing).slices[0].name);
  expect(names.join('')).toBe('abcdabcd');
});

it('gives a once solver twice as long each time that it runs out, and then no more turns', async () => {
  const test = await testWith({ exact: { solve: nothing, once: true } });
  const { slices } = play(test, 3600, (_, earlier) => earlier < 2 && { cutShortBy: 'time' });
  expect(slices.map(({ seconds }) => seconds)).toEqual([10, 20, 60]);
});

it('tunes first, and then gives most of the time to long slices', async () => {
  const test = await testWith({ anneal: { solve: nothing, parameters: { heat: { from: 0, to: 1 } } } });
  const { slices } = play(test, 600, (_, earlier) => ({ objective: earlier % 7 }));
  expect(slices.findIndex(({ isTrial }) => !isTrial)).toBeGreaterThan(100);
  const long = slices.filter(({ isTrial }) => !isTrial).map(({ seconds }) => seconds);
  expect(long.reduce((sum, seconds) => sum + seconds)).toBeGreaterThan(300);
});

it('does not credit values with the length of their trials', async () => {
  const test = await testWith({ anneal: { solve: nothing, parameters: { heat: { from: 0, to: 1 } } } });
  // Any long trial beats any short one, and at each length the best heat is 0.3.
  play(test, 300, (_, __, { choice, limit: { seconds } }) => ({
    seconds,
    objective: 1 / seconds + Math.abs(choice.parameters.heat - 0.3) / 10,
  }));
  const { trials, tuned } = test.record.solvers[0].state;
  expect(new Set(trials.map(({ seconds }) => seconds)).size).toBeGreaterThan(2);
  expect(Math.abs(tuned.heat - 0.3)).toBeLessThan(0.02);
});

it('ranks a solver that builds on the best by its gains, though its objective falls whatever it does', () => {
  let objective = 1e6;
  const trials = Array.from({ length: 40 }, (_, index) => {
    const start = objective;
    objective -= (index % 4 === 1 ? 1000 : 100) * 0.9 ** index;
    return { parameters: { isGood: index % 4 === 1 }, start, objective, seconds: 1 };
  });
  const best = observationsOf(trials, 'minimize').sort((one, other) => one.loss - other.loss);
  expect(best.slice(0, 10).every(({ values }) => values.isGood)).toBe(true);
});
