import { formatDuration } from '../text/duration.js';
import { reasonOf } from '../text/errors.js';
import type { TestEntry } from '../workspace/test-entry.js';
import type { Executor } from './executor.js';
import { type Briefing, Flight } from './flight.js';
import { isSettled } from './prospects.js';
import { Retries } from './retries.js';
import { type Limits, Scheduler } from './scheduler.js';
import { type Ending, type StopConditions, StopRule } from './stopping.js';

export interface Plan extends Briefing, Limits, StopConditions {
  /** The `performance.now()` from which `seconds` counts. It is monotonic, so setting the clock has no effect. */
  startedAt: number;
  warn: (message: string) => void;
}

const WATCH_INTERVAL_MS = 50;

/** Keeps an executor busy with slices until the plan says stop or nothing is left to gain. */
export class Driver {
  private readonly troubled = new Set<TestEntry>();
  private readonly flights = new Set<Flight>();
  private readonly scheduler: Scheduler;
  private readonly retries: Retries;
  private wake = (): void => undefined;

  constructor(
    private readonly tests: TestEntry[],
    private readonly executor: Executor,
    private readonly plan: Plan,
  ) {
    this.scheduler = new Scheduler(tests, plan, executor);
    this.retries = new Retries(plan);
  }

  get elapsed(): number {
    return (performance.now() - this.plan.startedAt) / 1000;
  }

  isRunning(test: TestEntry): boolean {
    return [...this.flights].some((flight) => flight.test === test);
  }

  /** While the saved answers are being judged, tests join as their ledgers open. */
  async drive(opening: { readonly isDone: boolean } = { isDone: true }): Promise<Ending> {
    const watch = setInterval(() => this.wake(), WATCH_INTERVAL_MS);
    const cutShortBy = await this.keepFlying(opening).finally(() => clearInterval(watch));
    // A pause that the end of the run happened to fall in is no failure.
    for (const test of this.tests) if (cutShortBy && this.retries.hasWorked(test)) test.failure = null;
    if (cutShortBy) return cutShortBy;
    const open = this.tests.filter((test) => test.ledger.isOpen);
    if (open.length > 0 && open.every((test) => test.assess().isOptimal)) return 'optimal';
    if (open.length > 0 && open.every((test) => test.best && isSettled(test))) return 'full marks';
    return this.plan.steps === undefined ? 'failed' : 'steps';
  }

  private async keepFlying(opening: { readonly isDone: boolean }): Promise<Ending | undefined> {
    const { scheduler, plan } = this;
    const rule = new StopRule(this.tests, plan, () => scheduler.isImproving);
    for (let ending: Ending | undefined; ;) {
      // For a run in steps to be repeatable, its slices must start from all that was saved.
      if (opening.isDone || plan.steps === undefined) scheduler.admitOpenTests();
      ending ??= rule.endingAt(this.elapsed, !opening.isDone);
      for (const flight of this.flights) if (ending || !scheduler.isNeeded(flight.assignment)) flight.stop();
      if (!ending) this.launchSlices();
      if (this.flights.size === 0 && (ending || (opening.isDone && !scheduler.hasWork))) return ending;
      await new Promise<void>((resolve) => (this.wake = resolve));
    }
  }

  private launchSlices(): void {
    const { capacity } = this.executor;
    while (this.flights.size < Math.max(capacity, 1)) {
      const assignment = capacity > 0 ? this.scheduler.next(this.elapsed) : this.scheduler.nextFirstLook();
      if (!assignment) return;
      void this.fly(new Flight(assignment, this.plan));
    }
  }

  private async fly(flight: Flight): Promise<void> {
    this.flights.add(flight);
    try {
      await flight.runOn(this.executor);
      if (flight.isComplete) this.handleSuccess(flight);
      this.scheduler.finish(flight.assignment, flight);
      this.tellOfTrouble(flight);
    } catch (error) {
      this.handleFailure(flight, reasonOf(error));
    }
    this.flights.delete(flight);
    this.wake();
  }

  private handleSuccess({ assignment, test, slice }: Flight): void {
    this.retries.noteSuccess(assignment);
    this.executor.credit?.(slice);
    test.failure = null;
  }

  private tellOfTrouble({ test, trouble }: Flight): void {
    if (trouble === undefined || this.troubled.has(test)) return;
    this.troubled.add(test);
    this.plan.warn(`${test.label}: ${trouble}; what it wrote is valid, and counts`);
  }

  private handleFailure({ assignment, test, slice }: Flight, fault: string): void {
    const { worker, culprit = 'test' } = this.executor.blame?.(slice) ?? {};
    if (culprit === 'nobody') return this.scheduler.retry(assignment);
    const reason = worker === undefined ? fault : `on worker ${worker}, ${fault}`;
    const { failures, pause } =
      culprit === 'test' ? this.retries.noteFailure(assignment) : { failures: 0, pause: 0 };
    if (pause === 0) {
      this.plan.warn(`${test.label}: a slice failed: ${reason}`);
    } else {
      const fate = pause === null ? 'is given up' : `is paused for ${formatDuration(pause)}`;
      this.plan.warn(`${test.label} ${fate} after ${failures} failures in a row: ${reason}`);
      test.failure = reason;
    }
    if (pause === null) this.scheduler.drop(test);
    else this.scheduler.retry(assignment, this.elapsed + pause);
  }
}
