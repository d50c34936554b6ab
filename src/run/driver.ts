import { reasonOf } from '../text/errors.js';
import type { TestEntry } from '../workspace/test-entry.js';
import type { Executor } from './executor.js';
import { type Briefing, Flight } from './flight.js';
import { type Limits, Scheduler } from './scheduler.js';
import { type Ending, type StopConditions, StopRule } from './stopping.js';

export interface Plan extends Briefing, Limits, StopConditions {
  /** The `performance.now()` from which `seconds` counts. It is monotonic, so setting the clock has no effect. */
  startedAt: number;
  warn: (message: string) => void;
}

const FAILURES_BEFORE_GIVING_UP = 3;
const WATCH_INTERVAL_MS = 50;

/** Keeps an executor busy with slices until the plan says stop or nothing is left to gain. */
export class Driver {
  private readonly failuresInARow = new Map<TestEntry, number>();
  private readonly troubled = new Set<TestEntry>();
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
    const cutShortBy = await this.keepFlying().finally(() => clearInterval(watch));
    if (cutShortBy) return cutShortBy;
    if (this.tests.length > 0 && this.tests.every((test) => test.assess().isOptimal)) return 'optimal';
    return this.plan.steps === undefined ? 'failed' : 'steps';
  }

  private async keepFlying(): Promise<Ending | undefined> {
    const rule = new StopRule(this.tests, this.plan);
    for (let ending: Ending | undefined; ;) {
      ending ??= rule.endingAt(this.elapsed);
      for (const flight of this.flights) if (ending || this.isNeedless(flight)) flight.stop();
      if (!ending) this.launchSlices();
      if (this.flights.size === 0 && (ending || !this.scheduler.hasWork)) return ending;
      await new Promise<void>((resolve) => (this.wake = resolve));
    }
  }

  private isNeedless({ test, assignment }: Flight): boolean {
    return test.failure !== null || (assignment.limit !== undefined && test.assess().isOptimal);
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
      this.failuresInARow.delete(flight.test);
      this.executor.credit?.(flight.slice);
      this.scheduler.finish(flight.assignment);
      this.tellOfTrouble(flight);
    } catch (error) {
      this.handleFailure(flight, reasonOf(error));
    }
    this.flights.delete(flight);
    this.wake();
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
    const failures = (this.failuresInARow.get(test) ?? 0) + (culprit === 'test' ? 1 : 0);
    this.failuresInARow.set(test, failures);
    if (failures < FAILURES_BEFORE_GIVING_UP) {
      this.plan.warn(`${test.label}: a slice failed: ${reason}`);
      this.scheduler.retry(assignment);
    } else if (test.failure === null) {
      this.plan.warn(`${test.label} is set aside after ${failures} failures in a row: ${reason}`);
      test.failure = reason;
      this.scheduler.drop(test);
    }
  }
}
