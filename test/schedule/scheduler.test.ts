import { expect, it } from 'vitest';
import { Scheduler } from '../../src/schedule/scheduler.js';
import { katamari } from '../../src/tasks/katamari/index.js';
import { sample } from '../support/sandbox.js';
import { answerAtOnce, generate, outcomeOf, source, testsOf } from '../support/tasks.js';

const answeredTests = (text, task = katamari) => answerAtOnce(testsOf(task, 'a', source(text)));

function schedulerOf(tests, seconds, capacity = 1) {
  const scheduler = new Scheduler(tests, { seconds }, { capacity });
  scheduler.admitJudgedTests();
  return scheduler;
}

/** Plays a one-thread run through, with each slice taking just its time. Returns each test's slices. */
function play(tests, seconds, repeating = []) {
  const scheduler = schedulerOf(tests, seconds);
  const slices = tests.map(() => []);
  for (let now = 0, next; (next = scheduler.next(now)); now += next.limit.seconds) {
    const { record } = next.test;
    record.seconds += next.limit.seconds;
    record.steps += 1e6 * next.limit.seconds;
    if (repeating.includes(next.test)) record.repeatedSteps += 1e6 * next.limit.seconds;
    slices[tests.indexOf(next.test)].push(next.limit.seconds);
    scheduler.finish(next, outcomeOf(next));
  }
  return slices;
}

const sum = (values) => values.reduce((total, value) => total + value, 0);
const openTests = () => answeredTests(generate(katamari, { tests: 3, objects: 30, kind: 'tiers' }));

it('starts short, grows, and ends at the deadline', async () => {
  const slices = play(await openTests(), 600);
  for (const ofTest of slices) {
    expect(ofTest[0]).toBeLessThanOrEqual(0.1);
    expect(Math.max(...ofTest)).toBeGreaterThan(30);
  }
  expect(sum(slices.flat())).toBeCloseTo(600, 6);
});

it('moves time away from a test that repeats itself, without starving it', async () => {
  const tests = await openTests();
  const [stale, ...others] = play(tests, 3600, [tests[0]]).map(sum);
  expect(stale).toBeGreaterThan(5);
  expect(stale).toBeLessThan(Math.min(...others) / 20);
});

it('gives every test a turn in a short run after a long one', async () => {
  const tests = await openTests();
  play(tests, 28_800);
  for (const ofTest of play(tests, 5)) expect(ofTest.length).toBeGreaterThan(0);
});

it('gives nothing to tests that are proved optimal', async () => {
  expect(play(await answeredTests(sample('katamari/example.in')), 10)).toEqual([[], []]);
});

it('returns at once to a stale test that improves', async () => {
  const tests = await openTests();
  Object.assign(tests[0].record, { steps: 1e9, repeatedSteps: 1e9 });
  const scheduler = schedulerOf(tests, 60);
  const turns = Array.from({ length: 8 }, () => {
    const next = scheduler.next(0);
    next.test.record.repeatedSteps = 0;
    scheduler.finish(next, outcomeOf(next));
    return next.test.number;
  });
  expect(turns.filter((number) => number === 1).length).toBeGreaterThan(1);
});

it.each([false, true])('overlaps the slices of a test unless it is searched alone: %s', async (isAlone) => {
  const text = generate(katamari, { tests: 1, objects: 30, kind: 'tiers' });
  const tests = await answeredTests(text, { ...katamari, isSearchedAlone: () => isAlone });
  const scheduler = schedulerOf(tests, 60, 2);
  const first = scheduler.next(0);
  expect(scheduler.next(0) === undefined).toBe(isAlone);
  scheduler.finish(first, outcomeOf(first));
  expect(scheduler.next(1)).toBeDefined();
});

/** Plays a run of a task that plans ahead, on several threads. Returns each slice, with the time at which it began. */
async function playPlanned(count, seconds, capacity, paused = []) {
  const task = { ...katamari, pausedLanes: () => paused };
  const tests = await answeredTests(generate(katamari, { tests: count, objects: 30, kind: 'tiers' }), task);
  const scheduler = schedulerOf(tests, seconds, capacity);
  const [slices, running] = [[], []];
  for (let now = 0; now < (seconds ?? 100);) {
    for (let next; running.length < capacity && (next = scheduler.next(now));) {
      slices.push({ ...next, now });
      running.push({ next, endsAt: now + next.limit.seconds });
    }
    const { next, endsAt } = running.sort((one, other) => other.endsAt - one.endsAt).pop();
    now = endsAt + 1e-9;
    next.test.record.seconds += next.limit.seconds;
    scheduler.finish(next, outcomeOf(next));
  }
  return { slices, tests };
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
