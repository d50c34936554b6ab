import { expect, it } from 'vitest';
import { defineTask } from '../../src/adapters/module/define.js';
import { taskOf } from '../../src/model/task.js';
import { checkWeights } from '../../src/schedule/task-queue.js';
import { finish, play, schedulerOf, secondsIn } from '../support/simulation.js';
import { answerAtOnce, source, testsOf } from '../support/tasks.js';

const nothing = () => undefined;

/** The tests of a user's task that is scored by its objective, each starting at its worth. */
async function testsWorth(name, worths, solver = nothing) {
  const definition = defineTask({
    goal: 'maximize',
    score: 'objective',
    readInput: (reader) => reader.integer('the worth', 1, 1e9),
    readAnswer: (_, reader) => reader.integer('the answer', 0, 1e9),
    writeAnswer: (_, value) => `${value}\n`,
    judge: (_, value) => value,
    firstAnswer: (worth) => worth,
    solvers: { solver },
  });
  const task = { ...taskOf(name, definition), code: { solvers: {} } };
  const inputs = worths.map((worth, index) => testsOf(task, `t${index}`, source(`${worth}`)));
  const tests = (await Promise.all(inputs.map(answerAtOnce))).flat();
  for (const { recorder, best } of tests) recorder.addMilestone({ run: 1, objective: best.objective });
  return tests;
}

const gaining = ({ test, limit }) => ({ reaches: test.best.objective + limit.seconds });
const secondsOf = (slices, tests) => secondsIn(slices.filter(({ test }) => tests.includes(test)));
const shareOf = (slices, tests) => secondsOf(slices, tests) / secondsIn(slices);

it('starves no task in a night, whatever it is worth and however many tests it has', async () => {
  const tasks = await Promise.all(
    Array.from({ length: 10 }, (_, power) =>
      testsWorth(`e${power}`, Array(1 + (power % 4) * 3).fill(10 ** power)),
    ),
  );
  const slices = play(tasks.flat(), { seconds: 28_800, capacity: 4, behave: gaining });
  expect(secondsIn(slices)).toBeCloseTo(4 * 28_800, 2);
  for (const tests of tasks) {
    expect(shareOf(slices, tests)).toBeGreaterThan(0.085);
    for (const test of tests) expect(secondsOf(slices, [test])).toBeGreaterThan(300);
  }
});

it('does not keep a task waiting for the first slices of a task with many tests', async () => {
  const [many, one] = [await testsWorth('many', Array(100).fill(1e6)), await testsWorth('one', [1])];
  expect(shareOf(play([...many, ...one], { seconds: 8, behave: gaining }), one)).toBeGreaterThan(0.4);
});

it('follows the weights that the user gives', async () => {
  const [small, large] = [await testsWorth('small', [1]), await testsWorth('large', [1e9, 1e9])];
  const slices = play([...small, ...large], { seconds: 28_800, weights: { small: 3 }, behave: gaining });
  expect(shareOf(slices, small)).toBeCloseTo(0.75, 1);
});

it.each([
  [{ other: 2 }, 'there is no task "other"'],
  ...[0, -1, NaN, Infinity, '2'].map((a) => [{ a }, 'must be a number']),
])('refuses the weights %o', (weights, message) =>
  expect(() => checkWeights(weights, ['a'])).toThrow(message),
);

it.each(['another task', 'the same task'])(
  'moves time from a test that gains nothing, to %s',
  async (where) => {
    const [flat, rising] =
      where === 'the same task'
        ? await testsWorth('a', [1e9, 1e9])
        : [...(await testsWorth('a', [1e9])), ...(await testsWorth('b', [1]))];
    const slices = play([flat, rising], {
      seconds: 28_800,
      behave: (slice) => slice.test === rising && gaining(slice),
    });
    expect(shareOf(slices, [flat])).toBeGreaterThan(0.03);
    expect(shareOf(slices, [flat])).toBeLessThan(0.15);
  },
);

it('does not take a slow start for the end of the gains', async () => {
  const [slow, quick] = [await testsWorth('slow', [1]), await testsWorth('quick', [1])];
  const behave = (slice) =>
    slice.test === slow[0] && slice.limit.seconds < 5 ? { seconds: 2 + slice.limit.seconds } : gaining(slice);
  expect(shareOf(play([...slow, ...quick], { seconds: 60, behave }), slow)).toBeGreaterThan(0.4);
});

it('feeds a small test that improves fast beside large ones of its task', async () => {
  const tests = await testsWorth('a', [1, 1e9, 1e9]);
  expect(shareOf(play(tests, { seconds: 60, behave: gaining }), [tests[0]])).toBeGreaterThan(0.1);
});

it('neither rewards nor punishes a task that is edited every 20 s', async () => {
  let [edited] = await testsWorth('edited', [1]);
  const scheduler = schedulerOf([edited, ...(await testsWorth('other', [1]))], {});
  let [now, spent, editAt] = [0, 0, 20];
  while (now < 4000) {
    const slice = scheduler.next({ elapsed: now, capacity: 1 });
    const isCut = slice.test === edited && now + slice.limit.seconds > editAt;
    const seconds = isCut ? Math.max(editAt - now, 0) : Math.min(slice.limit.seconds, 30);
    now += seconds;
    if (slice.test === edited) spent += seconds;
    if (!isCut) finish(scheduler, slice, { seconds });
    if (now < editAt) continue;
    scheduler.withdraw(edited, now);
    [edited] = await testsWorth('edited', [1]);
    scheduler.admit([edited], ({ task }) => task.solvers);
    editAt = now + 20;
  }
  expect(spent / now).toBeCloseTo(0.5, 1);
});

it('makes room for an edited solver, and tries it out of turn', async () => {
  const [[old], [other], [edited]] = await Promise.all(['a', 'b', 'a'].map((name) => testsWorth(name, [1])));
  play([old, other], { seconds: 3600, behave: gaining });
  const scheduler = schedulerOf([old, other], { seconds: 28_800 });
  const now = { elapsed: 0, capacity: 1 };
  let running;
  while ((running = scheduler.next(now)).test !== old) finish(scheduler, running);
  finish(scheduler, running, { seconds: 5000 });
  running = scheduler.next(now);
  scheduler.withdraw(old, 0);
  scheduler.admit([edited], ({ task }) => task.solvers);
  expect(scheduler.inTheWayOf([edited], now).test).toBe(other);
  finish(scheduler, running, { seconds: 1, cutShortBy: 'stop' });
  expect(scheduler.next(now).test).toBe(edited);
});

it('plans a horizon by the share of the task, and leaves room for a task that is being opened', async () => {
  const [test] = await testsWorth('a', [1]);
  Object.assign(test.task, { pausedLanes: () => [], solvers: [{ ...test.task.solvers[0], kind: 'search' }] });
  test.recorder.addNotes({});
  play([test], { seconds: 100, behave: gaining });
  const scheduler = schedulerOf([test], { seconds: 1000, weights: { b: 3 } });
  const { horizon } = scheduler.next({ elapsed: 0, capacity: 1, waitingInputs: new Map([['b', 1]]) });
  expect(horizon.length).toBeCloseTo(250);
});

it('searches on from a saved answer when the first look fails', async () => {
  const [test] = await testsWorth('a', [1]);
  test.recorder.noteEdits({ reference: true });
  const scheduler = schedulerOf([test], { seconds: 10 });
  const next = () => scheduler.next({ elapsed: 0, capacity: 1 });
  expect([1, 2, 3].map(() => scheduler.fail(next(), {}, 0).isFailing)).toEqual([false, false, false]);
  expect(next().choice.solver.name).toBe('solver');
});

it('finds the few values for which a solver works, with no pause', async () => {
  const parameters = { width: { from: 1, to: 100, integer: true } };
  const [test] = await testsWorth('a', [1], { solve: nothing, parameters });
  const scheduler = schedulerOf([test], { seconds: 8 });
  const failed = { seconds: 0.05, objective: null, start: 1, gain: null, cutShortBy: 'fault' };
  for (let elapsed = 0; ; elapsed += failed.seconds) {
    const slice = scheduler.next({ elapsed, capacity: 1 });
    test.recorder.beginSlice();
    if (Math.abs(slice.choice.parameters.width - 82) <= 1) break;
    const setback = scheduler.fail(slice, failed, elapsed);
    expect(setback.pause).toBe(0);
    test.recorder.requeue(setback);
  }
});

it('keeps the values that gained, long after the gains have ended', async () => {
  const [test] = await testsWorth('a', [1], { solve: nothing, parameters: { mode: ['poor', 'good'] } });
  let best = 0;
  const slices = play([test], {
    seconds: 6,
    behave({ choice }) {
      const start = best;
      best = Math.min(best + (choice.parameters.mode === 'good' ? 10 : 1), 300);
      return { seconds: 0.01, start, objective: best };
    },
  });
  expect(slices.filter(({ choice }) => choice.isTrial).length).toBeGreaterThan(400);
  expect(test.record.solvers[0].state.tuned).toEqual({ mode: 'good' });
});
