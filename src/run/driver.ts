import { reasonOf } from '../text/errors.js';
import type { TestEntry } from '../workspace/test-entry.js';
import type { Executor } from './executor.js';
import { Flight } from './flight.js';
import { type Assignment, type Limits, Scheduler } from './scheduler.js';

export interface Plan extends Limits {
  seed: string;
  /** The `performance.now()` from which `seconds` counts. It is monotonic, so setting the clock has no effect. */
  startedAt: number;
  signal?: AbortSignal;
  warn: (message: string) => void;
}

export type Ending = 'optimal' | 'time' | 'steps' | 'stopped' | 'failed';

const FAILURES_BEFORE_GIVING_UP = 3;
const WATCH_INTERVAL_MS = 50;

/** Keeps an executor busy with slices until the plan says stop or nothing is left to gain. */
export class Driver {
  /** The tests that were given up, with the reason. */
  readonly failed = new Map<TestEntry, string>();
  private readonly failuresInARow = new Map<TestEntry, number>();
  private readonly flights = new Set<Flight>();
  private readonly scheduler: Scheduler;
  private wake = (): void => undefined;

  constructor(
    private readonly tests: TestEntry[],
    private readonly executor: Executor,
    private readonly plan: Plan,
  ) {
    this.scheduler = new Scheduler(tests, plan, executor);
  }

  get elapsed(): number {
    return (performance.now() - this.plan.startedAt) / 1000;
  }

  isRunning(test: TestEntry): boolean {
    return [...this.flights].some((flight) => flight.test === test);
  }

  async drive(): Promise<Ending> {
    const watch = setInterval(() => this.wake(), WATCH_INTERVAL_MS);
    let ending: Ending | undefined;
    for (;;) {
      ending ??= this.reasonToStop();
      for (const flight of this.flights) if (ending || this.isNeedless(flight)) flight.stop();
      if (!ending) this.launchSlices();
      if (this.flights.size === 0 && (ending || !this.scheduler.hasWork)) break;
      await new Promise<void>((resolve) => (this.wake = resolve));
    }
    clearInterval(watch);
    if (ending) return ending;
    if (this.tests.length > 0 && this.tests.every((test) => test.assess().isOptimal)) return 'optimal';
    return this.plan.steps === undefined ? 'failed' : 'steps';
  }

  private reasonToStop(): Ending | undefined {
    if (this.plan.signal?.aborted) return 'stopped';
    return this.elapsed >= (this.plan.seconds ?? Infinity) ? 'time' : undefined;
  }

  private isNeedless({ test, assignment }: Flight): boolean {
    return this.failed.has(test) || (assignment.limit !== undefined && test.assess().isOptimal);
  }

  private launchSlices(): void {
    while (this.flights.size < this.executor.capacity) {
      const assignment = this.scheduler.next(this.elapsed);
      if (!assignment) return;
      void this.fly(new Flight(assignment, this.plan));
    }
  }

  private async fly(flight: Flight): Promise<void> {
    this.flights.add(flight);
    try {
      await flight.runOn(this.executor);
      this.failuresInARow.delete(flight.test);
      this.scheduler.finish(flight.assignment);
    } catch (error) {
      this.handleFailure(flight.assignment, reasonOf(error));
    }
    this.flights.delete(flight);
    this.wake();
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
