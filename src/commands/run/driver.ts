import { reasonOf } from '../../base/errors.js';
import type { Executor } from '../../execute/executor.js';
import { Scheduler, type SchedulerSettings } from '../../schedule/scheduler.js';
import { type Ending, endingWithNoWork, type StopConditions, StopRule } from '../../schedule/stopping.js';
import type { StartupJudging } from '../../store/startup-judging.js';
import type { TestEntry } from '../../store/test-entry.js';
import { Failures } from './failures.js';
import { RunningSlice } from './running-slice.js';
import type { SliceSettings } from './slice-of.js';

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

/** How often limits and signals are looked at. More often would end a run sooner, and wake this thread more. */
export const WATCH_INTERVAL_MS = 50;

/** Keeps an executor busy with slices until a limit is reached or nothing is left to gain. */
export class Driver implements RunLoop {
  private readonly runningSlices = new Set<RunningSlice>();
  private readonly scheduler: Scheduler;
  private readonly failures: Failures;
  private wake = (): void => undefined;

  constructor(
    private readonly tests: TestEntry[],
    private readonly executor: Executor,
    private readonly settings: RunSettings,
  ) {
    this.scheduler = new Scheduler(tests, settings, executor);
    this.failures = new Failures(tests, this.scheduler, executor, settings);
  }

  get elapsed(): number {
    return (performance.now() - this.settings.startedAt) / 1000;
  }

  isRunning(test: TestEntry): boolean {
    return [...this.runningSlices].some((running) => running.test === test);
  }

  /** Each test joins once its saved answers have been judged. */
  async drive(judging: { readonly isDone: boolean } = { isDone: true }): Promise<Ending> {
    const watch = setInterval(() => this.wake(), WATCH_INTERVAL_MS);
    const cutShortBy = await this.keepBusy(judging).finally(() => clearInterval(watch));
    this.failures.close(cutShortBy !== undefined);
    return cutShortBy ?? endingWithNoWork(this.tests, this.settings.steps !== undefined);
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
      this.failures.noteResult(running);
      this.scheduler.finish(running.assignment, running);
    } catch (error) {
      this.failures.noteFault(running, reasonOf(error), this.elapsed);
    }
    this.runningSlices.delete(running);
    this.wake();
  }
}
