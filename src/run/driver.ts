import { reasonOf } from '../text/errors.js';
import type { TestEntry } from '../workspace/test-entry.js';
import type { Executor } from './executor.js';
import { type Assignment, type Limits, Scheduler } from './scheduler.js';
import type { Slice, SliceResult } from './slice.js';

export interface Plan extends Limits {
  seed: string;
  /** The `performance.now()` from which `seconds` counts. */
  startedAt: number;
  signal?: AbortSignal;
  warn: (message: string) => void;
}

export type Ending = 'optimal' | 'time' | 'steps' | 'stopped' | 'failed';

interface Flight {
  test: TestEntry;
  stop: AbortController;
  /** The run's time at which the slice counts as hung. */
  overdueAt: number;
}

const FAILURES_BEFORE_GIVING_UP = 3;
const WATCH_INTERVAL_MS = 50;
const HANG_GRACE_SECONDS = 30;

/** Keeps an executor busy with slices, and hands all that they find to the tests' checkers. */
export class Driver {
  /** The tests that were given up, with the reason. */
  readonly failed = new Map<TestEntry, string>();
  private readonly failuresInARow = new Map<TestEntry, number>();
  private readonly flights = new Map<Flight, Promise<void>>();
  private readonly scheduler: Scheduler;

  constructor(
    tests: TestEntry[],
    private readonly executor: Executor,
    private readonly plan: Plan,
  ) {
    this.scheduler = new Scheduler(tests, plan, executor.capacity);
  }

  get elapsed(): number {
    return (performance.now() - this.plan.startedAt) / 1000;
  }

  isRunning(test: TestEntry): boolean {
    return [...this.flights.keys()].some((flight) => flight.test === test);
  }

  async drive(): Promise<Ending> {
    const watch = setInterval(this.stopNeedlessSlices.bind(this), WATCH_INTERVAL_MS);
    try {
      for (this.launchSlices(); this.flights.size > 0; this.launchSlices())
        await Promise.race(this.flights.values());
    } finally {
      clearInterval(watch);
    }
    if (this.plan.signal?.aborted) return 'stopped';
    if (!this.scheduler.hasOpenTests && this.failed.size === 0 && !this.isOver) return 'optimal';
    if (this.isOver) return 'time';
    return this.plan.steps === undefined ? 'failed' : 'steps';
  }

  private get isOver(): boolean {
    return this.plan.signal?.aborted === true || this.elapsed >= (this.plan.seconds ?? Infinity);
  }

  private launchSlices(): void {
    while (this.flights.size < this.executor.capacity && !this.isOver) {
      const assignment = this.scheduler.next(this.elapsed);
      if (!assignment) return;
      const { test, limit } = assignment;
      const overdueAt =
        limit && 'seconds' in limit ? this.elapsed + limit.seconds + HANG_GRACE_SECONDS : Infinity;
      const flight = { test, stop: new AbortController(), overdueAt };
      this.flights.set(
        flight,
        this.fly(assignment, flight).finally(() => this.flights.delete(flight)),
      );
    }
  }

  private stopNeedlessSlices(): void {
    for (const { test, stop, overdueAt } of this.flights.keys()) {
      if (this.isOver || this.failed.has(test) || (test.hasFirstLook && test.assess().isOptimal))
        stop.abort();
      else if (this.elapsed > overdueAt) stop.abort(new Error('it hung'));
    }
  }

  private async fly(assignment: Assignment, { test, stop }: Flight): Promise<void> {
    const bestBefore = test.best;
    const judge = (answer: string): void => {
      const outcome = test.offer({ name: 'its answer', text: answer }, 'task');
      if (typeof outcome !== 'string') stop.abort(new Error(`it gave an invalid answer: ${outcome.message}`));
    };
    let fault: unknown;
    try {
      const result = await this.executor.run(this.sliceFor(assignment), stop.signal, judge);
      if (assignment.limit) test.learn(result.notes);
      else test.learnFirstLook(result.notes);
      if (result.answer !== null) judge(result.answer);
      tally(test, result, test.best !== bestBefore);
    } catch (error) {
      if (!stop.signal.aborted) fault = error;
    }
    // A stop that has a reason of our own making is a fault; a plain one is not.
    if (stop.signal.aborted && !(stop.signal.reason instanceof DOMException)) fault = stop.signal.reason;
    if (fault === undefined) {
      this.failuresInARow.delete(test);
      this.scheduler.finish(assignment);
    } else {
      this.handleFailure(assignment, reasonOf(fault));
    }
  }

  private sliceFor({ test, limit }: Assignment): Slice {
    const { task, name, input, reference, inputHash, referenceHash } = test.ledger;
    const inputKey = [task.name, inputHash, referenceHash].join();
    const slice: Slice = { task: task.name, inputKey, input, reference, test: test.number };
    if (!limit || !test.best) return slice;
    const seed = JSON.stringify([this.plan.seed, task.name, name, test.number, test.record.slices++]);
    return {
      ...slice,
      search: {
        seed,
        limit,
        best: test.best.source.text,
        notes: test.record.notes,
        staleness: test.staleness,
      },
    };
  }

  private handleFailure(assignment: Assignment, reason: string): void {
    const { test } = assignment;
    const failures = (this.failuresInARow.get(test) ?? 0) + 1;
    this.failuresInARow.set(test, failures);
    if (failures < FAILURES_BEFORE_GIVING_UP) {
      this.plan.warn(`${test.label}: a slice failed: ${reason}`);
      this.scheduler.retry(assignment);
    } else if (!this.failed.has(test)) {
      this.plan.warn(`${test.label} is set aside after ${failures} failures in a row: ${reason}`);
      this.failed.set(test, reason);
      this.scheduler.drop(test);
    }
  }
}

function tally({ record }: TestEntry, { steps, seconds, isRepeat }: SliceResult, hasImproved: boolean): void {
  record.steps += steps;
  record.seconds += seconds;
  if (isRepeat) record.repeatedSteps += steps;
  else if (hasImproved) record.repeatedSteps = 0;
}
