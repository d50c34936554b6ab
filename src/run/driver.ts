import { formatValues } from '../search/tuning/parameters.js';
import { hasChoices, isSearched, solversOf } from '../tasks/solver.js';
import { formatDuration } from '../text/duration.js';
import { reasonOf } from '../text/errors.js';
import type { Opening } from '../workspace/opening.js';
import type { TestEntry } from '../workspace/test-entry.js';
import type { Assignment } from './assignment.js';
import type { Executor } from './executor.js';
import { type Briefing, Flight } from './flight.js';
import { isSettled } from './prospects.js';
import { Retries } from './retries.js';
import { Scheduler, type SchedulerSettings } from './scheduler.js';
import { type Ending, type StopConditions, StopRule } from './stopping.js';

export interface Plan extends Briefing, SchedulerSettings, StopConditions {
  seed: string;
  /** The `performance.now()` from which `seconds` counts. It is monotonic, so setting the clock has no effect. */
  startedAt: number;
  warn: (message: string) => void;
}

/** What keeps a run's executor busy. */
export interface RunLoop {
  readonly elapsed: number;
  isRunning(test: TestEntry): boolean;
  drive(opening: Opening): Promise<Ending>;
}

const WATCH_INTERVAL_MS = 50;
const NO_SOLVER =
  'the task has no solver: give its task.ts moves, a shape or solvers, or its task.json "solvers"';

function hasNoSolver({ ledger: { task } }: TestEntry): boolean {
  return isSearched(task) && solversOf(task).length === 0;
}

/** Names the test and, where there is a choice, the solver. */
function subjectOf({ test, choice }: Assignment): string {
  return choice && hasChoices(test.ledger.task) ? `${test.label}, ${choice.solver.name}` : test.label;
}

/** Keeps an executor busy with slices until the plan says stop or nothing is left to gain. */
export class Driver implements RunLoop {
  /** Those that have had their warning. */
  private readonly troubled = new Set<string>();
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
    const unsolvable = this.plan.steps === 0 ? [] : this.tests.filter(hasNoSolver);
    for (const { ledger } of unsolvable) this.warnOnce(ledger.task.name, NO_SOLVER);
    const watch = setInterval(() => this.wake(), WATCH_INTERVAL_MS);
    const cutShortBy = await this.keepFlying(opening).finally(() => clearInterval(watch));
    // A pause that the end of the run happened to fall in is no failure.
    for (const test of this.tests) if (cutShortBy && this.retries.hasWorked(test)) test.failure = null;
    for (const test of unsolvable) if (!isSettled(test)) test.failure = NO_SOLVER;
    if (cutShortBy) return cutShortBy;
    const open = this.tests.filter((test) => test.ledger.isOpen);
    if (open.length > 0 && open.every((test) => test.assess().isOptimal)) return 'optimal';
    if (open.length > 0 && open.every((test) => test.best && isSettled(test))) return 'full marks';
    if (this.plan.steps !== undefined) return 'steps';
    return open.length > 0 && open.every((test) => test.best && !test.failure) ? 'done' : 'failed';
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
      if (flight.trouble !== undefined)
        this.warnOnce(subjectOf(flight.assignment), `${flight.trouble}; what it wrote is valid, and counts`);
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

  private warnOnce(subject: string, message: string): void {
    if (!this.troubled.has(subject)) this.plan.warn(`${subject}: ${message}`);
    this.troubled.add(subject);
  }

  private handleFailure(flight: Flight, fault: string): void {
    const { assignment, test, slice } = flight;
    const { worker, culprit = 'test' } = this.executor.blame?.(slice) ?? {};
    if (culprit === 'nobody') return this.scheduler.retry(assignment);
    const { choice } = assignment;
    const subject = subjectOf(assignment);
    const values = choice ? formatValues(choice.parameters) : '';
    const reason = [worker && `on worker ${worker}`, values && `with ${values}`, fault]
      .filter(Boolean)
      .join(', ');
    if (culprit === 'worker') {
      this.plan.warn(`${subject}: a slice failed: ${reason}`);
      return this.scheduler.retry(assignment);
    }

    const hasRival = this.scheduler
      .solversLeft(test)
      .some((solver) => choice && solver !== choice.solver && !this.retries.isFailing(test, solver));
    const { failures, pause } = this.retries.noteFailure(assignment, hasRival);
    if (pause !== 0) {
      const fate = pause === null ? 'is given up' : `is paused for ${formatDuration(pause)}`;
      this.plan.warn(`${subject} ${fate} after ${failures} failures in a row: ${reason}`);
    } else if (choice?.isTrial) this.warnOnce(subject, `a trial failed, as others may: ${reason}`);
    else this.plan.warn(`${subject}: a slice failed: ${reason}`);
    this.scheduler.retry(assignment, pause === null ? null : this.elapsed + pause, flight);
    const wasLastHope = choice?.solver.isOnce === true && !test.best;
    if (!hasRival && (pause !== 0 || wasLastHope)) test.failure = reason;
  }
}
