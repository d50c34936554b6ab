import { expect, it } from 'vitest';
import { katamari } from '../../src/tasks/katamari/index.js';
import { sample } from '../support/sandbox.js';
import { amend, finish, play, schedulerOf } from '../support/simulation.js';
import { answerAtOnce, generate, source, testsOf } from '../support/tasks.js';

const answeredTests = (text, task = katamari) => answerAtOnce(testsOf(task, 'a', source(text)));

const at = (elapsed, capacity = 1) => ({ elapsed, capacity });

/** The lengths of each test's slices in a one-thread run. */
function lengthsIn(tests, seconds, repeating = []) {
  const slices = play(tests, { seconds, behave: ({ test }) => ({ isRepeat: repeating.includes(test) }) });
  return tests.map((test) => slices.filter((slice) => slice.test === test).map((slice) => slice.seconds));
}

const sum = (values) => values.reduce((total, value) => total + value, 0);
const openTests = () => answeredTests(generate(katamari, { tests: 3, objects: 30, kind: 'tiers' }));

it('starts short, grows, and ends at the deadline', async () => {
  const slices = lengthsIn(await openTests(), 600);
  for (const ofTest of slices) {
    expect(ofTest[0]).toBeLessThanOrEqual(0.1);
    expect(Math.max(...ofTest)).toBeGreaterThan(30);
  }
  expect(sum(slices.flat())).toBeCloseTo(600, 6);
});

it('moves time away from a test that repeats itself, without starving it', async () => {
  const tests = await openTests();
  const [stale, ...others] = lengthsIn(tests, 3600, [tests[0]]).map(sum);
  expect(stale).toBeGreaterThan(5);
  expect(stale).toBeLessThan(Math.min(...others) / 20);
});

it('gives every test a turn in a short run after a long one', async () => {
  const tests = await openTests();
  lengthsIn(tests, 28_800);
  for (const ofTest of lengthsIn(tests, 5)) expect(ofTest.length).toBeGreaterThan(0);
});

it('gives nothing to tests that are proved optimal', async () => {
  expect(lengthsIn(await answeredTests(sample('katamari/example.in')), 10)).toEqual([[], []]);
});

it('returns at once to a stale test that improves', async () => {
  const tests = await openTests();
  amend(tests[0], { steps: 1e9, repeatedSteps: 1e9 });
  const scheduler = schedulerOf(tests, { seconds: 60 });
  const turns = Array.from({ length: 8 }, () => {
    const next = scheduler.next(at(0));
    amend(next.test, { repeatedSteps: 0 });
    finish(scheduler, next);
    return next.test.number;
  });
  expect(turns.filter((number) => number === 1).length).toBeGreaterThan(1);
});

it.each([false, true])('overlaps the slices of a test unless it is searched alone: %s', async (isAlone) => {
  const text = generate(katamari, { tests: 1, objects: 30, kind: 'tiers' });
  const tests = await answeredTests(text, { ...katamari, isSearchedAlone: () => isAlone });
  const scheduler = schedulerOf(tests, { seconds: 60 });
  const first = scheduler.next(at(0, 2));
  expect(scheduler.next(at(0, 2)) === undefined).toBe(isAlone);
  finish(scheduler, first);
  expect(scheduler.next(at(1, 2))).toBeDefined();
});

/** Plays a run of a task that plans ahead, on several threads. Returns each slice, with the time at which it began. */
async function playPlanned(count, seconds, capacity, paused = []) {
  const task = { ...katamari, pausedLanes: () => paused };
  const tests = await answeredTests(generate(katamari, { tests: count, objects: 30, kind: 'tiers' }), task);
  return { slices: play(tests, { seconds, capacity, until: seconds ?? 100 }), tests };
}

it('gives a search that plans ahead nearly all its share in one slice', async () => {
  const { slices, tests } = await playPlanned(4, 600, 2);
  for (const test of tests) {
    const own = slices.filter((slice) => slice.test === test).map(({ limit }) => limit.seconds);
    expect(own[0]).toBeLessThanOrEqual(0.1);
    expect(sum(own)).toBeGreaterThan(200);
    expect(Math.max(...own)).toBeGreaterThan(0.7 * sum(own));
  }
});

it('tells each slice of a long night how much is to come, in a lane of its own', async () => {
  const { slices } = await playPlanned(1, 28_800, 2, [3]);
  expect(new Set(slices.map(({ lane }) => lane))).toEqual(new Set([3, 0]));
  for (const { now, limit, horizon } of slices.filter(({ now }) => now > 2000)) {
    expect(limit.seconds).toBeLessThan(1350);
    expect(horizon).toEqual({ length: expect.closeTo(28_800 - now, 3), isFirm: true });
  }
});

it('promises nothing firm without a deadline', async () => {
  const { slices } = await playPlanned(1, undefined, 1);
  expect(slices.every(({ horizon, limit }) => !horizon.isFirm && horizon.length === limit.seconds)).toBe(
    true,
  );
  expect(slices.at(-1).limit.seconds).toBeGreaterThan(40);
});

it('writes no record itself, and decides alike from the same records', async () => {
  const tests = await openTests();
  lengthsIn(tests, 60);
  const records = tests.map(({ record }) => structuredClone(record));
  const decide = () => {
    const scheduler = schedulerOf(tests, { seconds: 600 });
    return Array.from({ length: 20 }, (_, second) => {
      const slice = scheduler.next(at(second));
      const outcome = { isComplete: true, seconds: 1, objective: null, gain: null, cutShortBy: null };
      return [slice.test.label, slice.limit, scheduler.finish(slice, outcome)];
    });
  };
  expect(decide()).toEqual(decide());
  expect(tests.map(({ record }) => record)).toEqual(records);
});

it('keeps eight threads busy through a night of twenty tests, and reaches each', async () => {
  const tests = await answeredTests(generate(katamari, { tests: 20, objects: 30, kind: 'tiers' }));
  const slices = play(tests, { seconds: 28_800, capacity: 8 });
  expect(sum(slices.map(({ seconds }) => seconds))).toBeCloseTo(8 * 28_800, 3);
  expect(Math.max(...slices.map(({ now, seconds }) => now + seconds))).toBeCloseTo(28_800, 6);
  for (const { record } of tests) expect(record.seconds).toBeGreaterThan(3600);
});

it('keeps the values of paused work while trials go on, unless the user sets others', async () => {
  let paused = [];
  const solvers = [{ ...katamari.solvers[0], parameters: { heat: { from: 0, to: 1 } } }];
  const text = generate(katamari, { tests: 1, objects: 30, kind: 'tiers' });
  const tests = await answeredTests(text, { ...katamari, solvers, pausedLanes: () => paused });
  // The best heat drifts, so the tuned value does too.
  const behave = ({ choice }, before) => ({
    objective: Math.abs(choice.parameters.heat - (before.length % 97) / 97),
  });
  const heatsIn = (slices) =>
    new Set(slices.filter(({ choice }) => !choice.isTrial).map(({ choice }) => choice.parameters.heat));
  expect(heatsIn(play(tests, { until: 600, behave })).size).toBeGreaterThan(1);
  paused = [0];
  expect(heatsIn(play(tests, { until: 3600, behave })).size).toBe(1);
  expect(schedulerOf(tests, { set: { heat: 1 } }).next(at(0)).choice.parameters).toEqual({ heat: 1 });
});
