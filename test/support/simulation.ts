import { Scheduler } from '../../src/schedule/scheduler.js';

export const amend = (test, fields) => test.recorder.load({ ...test.record, ...fields });

export function schedulerOf(tests, settings) {
  const scheduler = new Scheduler(tests, { seed: '1', ...settings });
  scheduler.admit(tests, ({ task }) => task.solvers);
  return scheduler;
}

/** Ends a slice that by default took just its time, and found nothing. */
export function finish(scheduler, slice, found) {
  const nothing = { hasImproved: false, objective: null, start: null, gain: null, cutShortBy: null };
  const outcome = { isComplete: true, seconds: slice.limit.seconds, ...nothing, ...found };
  slice.test.recorder.requeue(scheduler.finish(slice, outcome));
}

/**
 * Plays a run through with no thread and no clock, and returns its slices. `behave` says how each goes: its outcome,
 * whether it `isRepeat`, and the better objective that it `reaches`. A run with no deadline is left at `until`.
 */
export function play(tests, { seconds, capacity = 1, until = seconds, behave = () => undefined, weights }) {
  const scheduler = schedulerOf(tests, { seconds, weights });
  const [slices, running] = [[], []];
  for (let now = 0; now < until;) {
    for (let next; running.length < capacity && (next = scheduler.next({ elapsed: now, capacity }));) {
      next.test.recorder.beginSlice();
      const slice = { ...next, now, seconds: next.limit.seconds, ...behave(next, slices) };
      slices.push(slice);
      running.push(slice);
    }
    const slice = running.sort((one, other) => other.now + other.seconds - one.now - one.seconds).pop();
    if (!slice) break;
    const { test, choice, seconds, isRepeat = false } = slice;
    now = slice.now + seconds + 1e-9;
    test.recorder.addTime(seconds, choice.solver.name);
    test.recorder.addSlice({ solver: choice.solver.name, steps: 1e6 * seconds, isRepeat });
    if (slice.gain) test.best.foundBy = { solver: choice.solver.name };
    if (slice.reaches !== undefined) {
      test.best.objective = slice.reaches;
      test.recorder.addMilestone({ run: 1, objective: slice.reaches });
    }
    finish(scheduler, slice, slice);
  }
  return slices;
}

export const secondsIn = (slices) => slices.reduce((sum, { seconds }) => sum + seconds, 0);
