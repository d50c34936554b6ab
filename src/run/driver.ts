import { formatValues } from '../search/tuning/parameters.js';
import { hasChoices, isSearched, solversOf } from '../tasks/solver.js';
import { formatDuration } from '../text/duration.js';
import { reasonOf } from '../text/errors.js';
import type { StartupJudging } from '../workspace/startup-judging.js';
import type { TestEntry } from '../workspace/test-entry.js';
import type { Assignment } from './assignment.js';
import type { Executor } from './executor.js';
import { type SliceSettings, RunningSlice } from './running-slice.js';
import { isSettled } from './test-weight.js';
import { Retries } from './retries.js';
import { Scheduler, type SchedulerSettings } from './scheduler.js';
import { type Ending, type StopConditions, StopRule } from './stopping.js';

export interface RunSettings extends SliceSettings, SchedulerSettings, StopConditions {
  seed: string;
  /** The `performance.now()` from which `seconds` counts. It is monotonic, so setting the clock has no effect. */
  startedAt: number;
  warn: (message: string) => void;
}

/** What keeps a run's executor busy. */
export interface RunLoop {
  readonly elapsed: number;
  isRunning(test: TestEntry): boolean;
  drive(judging: StartupJudging): Promise<Ending>;
}

const WATCH_INTERVAL_MS = 50;
const NO_SOLVER =
  'the task has no solver: give its task.ts moves, a shape or solvers, or its task.json "solvers"';

function hasNoSolver({ task }: TestEntry): boolean {
  return isSearched(task) && solversOf(task).length === 0;
}

/** Names the test and, where there is a choice, the solver. */
function subjectOf({ test, choice }: Assignment): string {
  return choice && hasChoices(test.task) ? `${test.label}, ${choice.solver.name}` : test.label;
}

/** Keeps an executor busy with slices until a limit is reached or nothing is left to gain. */
export class Driver implements RunLoop {
  /** Those that have had their warning. */
  private readonly troubled = new Set<string>();
  private readonly runningSlices = new Set<RunningSlice>();
  private readonly scheduler: Scheduler;
  private readonly retries: Retries;
  private wake = (): void => undefined;

  constructor(
    private readonly tests: TestEntry[],
    private readonly executor: Executor,
    private readonly settings: RunSettings,
  ) {
    this.scheduler = new Scheduler(tests, settings, executor);
    this.retries = new Retries(settings);
  }

  get elapsed(): number {
    return (performance.now() - this.settings.startedAt) / 1000;
  }

  isRunning(test: TestEntry): boolean {
    return [...this.runningSlices].some((running) => running.test === test);
  }

  /** While the saved answers are being judged, tests join as each input's are done. */
  async drive(judging: { readonly isDone: boolean } = { isDone: true }): Promise<Ending> {
    const unsolvable = this.settings.steps === 0 ? [] : this.tests.filter(hasNoSolver);
    for (const { input } of unsolvable) this.warnOnce(input.task.name, NO_SOLVER);
    const watch = setInterval(() => this.wake(), WATCH_INTERVAL_MS);
    const cutShortBy = await this.keepBusy(judging).finally(() => clearInterval(watch));
    // A pause that the end of the run happened to fall in is no failure.
    for (const test of this.tests) if (cutShortBy && this.retries.hasWorked(test)) test.failure = null;
    for (const test of unsolvable) if (!isSettled(test)) test.failure = NO_SOLVER;
    if (cutShortBy) return cutShortBy;
    const open = this.tests.filter((test) => test.input.isJudged);
    if (open.length > 0 && open.every((test) => test.assess().isOptimal)) return 'optimal';
    if (open.length > 0 && open.every((test) => test.best && isSettled(test))) return 'full marks';
    if (this.settings.steps !== undefined) return 'steps';
    return open.length > 0 && open.every((test) => test.best && !test.failure) ? 'done' : 'failed';
  }

  private async keepBusy(judging: { readonly isDone: boolean }): Promise<Ending | undefined> {
    const { scheduler, settings } = this;
    const rule = new StopRule(this.tests, settings, () => scheduler.isImproving);
    for (let ending: Ending | undefined; ;) {
      // For a run in steps to be repeatable, its slices must start from all that was saved.
      if (judging.isDone || settings.steps === undefined) scheduler.admitJudgedTests();
      ending ??= rule.endingAt(this.elapsed, !judging.isDone);
      for (const running of this.runningSlices)
        if (ending || !scheduler.isNeeded(running.assignment)) running.stop();
      if (!ending) this.startSlices();
      if (this.runningSlices.size === 0 && (ending || (judging.isDone && !scheduler.hasWork))) return ending;
      await new Promise<void>((resolve) => (this.wake = resolve));
    }
  }

  private startSlices(): void {
    const { capacity } = this.executor;
    while (this.runningSlices.size < Math.max(capacity, 1)) {
      const assignment = capacity > 0 ? this.scheduler.next(this.elapsed) : this.scheduler.nextFirstLook();
      if (!assignment) return;
      void this.runToEnd(new RunningSlice(assignment, this.settings));
    }
  }

  private async runToEnd(running: RunningSlice): Promise<void> {
    this.runningSlices.add(running);
    try {
      await running.runOn(this.executor);
      if (running.isComplete) this.handleSuccess(running);
      this.scheduler.finish(running.assignment, running);
      if (running.trouble !== undefined)
        this.warnOnce(
          subjectOf(running.assignment),
          `${running.trouble}; what it wrote is valid, and counts`,
        );
    } catch (error) {
      this.handleFailure(running, reasonOf(error));
    }
    this.runningSlices.delete(running);
    this.wake();
  }

  private handleSuccess({ assignment, test, slice }: RunningSlice): void {
    this.retries.noteSuccess(assignment);
    this.executor.credit?.(slice);
    test.failure = null;
  }

  private warnOnce(subject: string, message: string): void {
    if (!this.troubled.has(subject)) this.settings.warn(`${subject}: ${message}`);
    this.troubled.add(subject);
  }

  private handleFailure(running: RunningSlice, fault: string): void {
    const { assignment, test, slice } = running;
    const { worker, culprit = 'test' } = this.executor.blame?.(slice) ?? {};
    if (culprit === 'nobody') return this.scheduler.retry(assignment);
    const { choice } = assignment;
    const subject = subjectOf(assignment);
    const values = choice ? formatValues(choice.parameters) : '';
    const reason = [worker && `on worker ${worker}`, values && `with ${values}`, fault]
      .filter(Boolean)
      .join(', ');
    if (culprit === 'worker') {
      this.settings.warn(`${subject}: a slice failed: ${reason}`);
      return this.scheduler.retry(assignment);
    }

    const hasRival = this.scheduler
      .solversLeft(test)
      .some((solver) => choice && solver !== choice.solver && !this.retries.isFailing(test, solver));
    const { failures, pause } = this.retries.noteFailure(assignment, hasRival);
    if (pause !== 0) {
      const fate = pause === null ? 'is given up' : `is paused for ${formatDuration(pause)}`;
      this.settings.warn(`${subject} ${fate} after ${failures} failures in a row: ${reason}`);
    } else if (choice?.isTrial) this.warnOnce(subject, `a trial failed, as others may: ${reason}`);
    else this.settings.warn(`${subject}: a slice failed: ${reason}`);
    this.scheduler.retry(assignment, pause === null ? null : this.elapsed + pause, running);
    const wasOnlyTry = choice?.solver.isOnce === true && !test.best;
    if (!hasRival && (pause !== 0 || wasOnlyTry)) test.failure = reason;
  }
}
