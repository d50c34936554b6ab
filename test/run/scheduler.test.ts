import { expect, it } from 'vitest';
import { Scheduler } from '../../src/run/scheduler.js';
import { katamari } from '../../src/tasks/katamari/index.js';
import { Ledger } from '../../src/workspace/ledger.js';
import { sample } from '../support/sandbox.js';
import { answerAtOnce, generate, source } from '../support/tasks.js';

const answeredTests = (text, task = katamari) => answerAtOnce(new Ledger(task, 'a', source(text)));
const COMPLETE = { isComplete: true, hasImproved: false };

function schedulerOf(tests, seconds, capacity = 1) {
  const scheduler = new Scheduler(tests, { seconds }, { capacity });
  scheduler.admitOpenTests();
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
    scheduler.finish(next, COMPLETE);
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
    scheduler.finish(next, COMPLETE);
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
  scheduler.finish(first, COMPLETE);
  expect(scheduler.next(1)).toBeDefined();
});
