import { wallTime } from '../../base/clock.js';
import type { Executor } from '../../execute/executor.js';
import type { Test } from '../../model/test.js';
import type { Assignment } from '../../schedule/assignment.js';
import type { Ending } from '../../schedule/stopping.js';
import type { Selection } from '../../store/inputs/selection.js';
import type { TestEntry } from '../../store/test-entry.js';
import type { RunSettings } from '../options.js';
import { RunningSlice } from './running-slice.js';

/** How often limits and signals are looked at. More often would end a run sooner, and wake this thread more. */
const WATCH_INTERVAL_MS = 50;

/** Says which slices to run: those of a search, or of a comparison. */
export interface Plan {
  /** Undefined if there is nothing to start just now. */
  next(elapsed: number, capacity: number): Assignment<TestEntry> | undefined;
  /** Takes back a slice that has ended, well or badly. */
  finish(slice: RunningSlice, elapsed: number): void;
  /** False if a running slice may be stopped. */
  isNeeded?(assignment: Assignment<TestEntry>): boolean;
  /** Why to end now, if at all. `isIdle` says that no slice is running. */
  endingAt(elapsed: number, isIdle: boolean): Ending | undefined;
}

/** Keeps an executor busy with a plan's slices. */
export class Driver {
  /** Why each test that this run could not search was paused or given up. */
  readonly failures = new Map<Test, string>();
  /** How often each move has been checked, by task. */
  readonly checks = new Map<string, Map<string, number>>();
  /** The solvers whose edits this run has tried out, as `TASK/SOLVER`. */
  readonly edited = new Set<string>();
  private readonly running = new Set<RunningSlice>();
  private wake = (): void => undefined;

  constructor(
    readonly executor: Executor,
    readonly settings: RunSettings,
    /** Absent where no records are kept. */
    readonly selection?: Selection,
  ) {}

  get elapsed(): number {
    return (wallTime() - this.settings.startedAt) / 1000;
  }

  isRunning(test: Test): boolean {
    return [...this.running].some((slice) => slice.test === test);
  }

  /** Returns once the plan, the deadline or a signal has ended the run, and every slice is in. */
  async drive(plan: Plan): Promise<Ending> {
    const { running } = this;
    const watch = setInterval(() => this.wake(), WATCH_INTERVAL_MS);
    try {
      for (let ending: Ending | undefined; ;) {
        ending ??= this.interruption ?? plan.endingAt(this.elapsed, running.size === 0);
        if (ending && running.size === 0) return ending;
        for (const slice of running) if (ending || plan.isNeeded?.(slice.assignment) === false) slice.stop();
        if (!ending) this.startSlices(plan);
        await new Promise<void>((resolve) => (this.wake = resolve));
      }
    } finally {
      clearInterval(watch);
    }
  }

  private get interruption(): Ending | undefined {
    const { signal, seconds = Infinity } = this.settings;
    return signal?.aborted ? 'stopped' : this.elapsed >= seconds ? 'time' : undefined;
  }

  private startSlices(plan: Plan): void {
    const { capacity } = this.executor;
    while (this.running.size < Math.max(capacity, 1)) {
      const assignment = plan.next(this.elapsed, capacity);
      if (!assignment) return;
      void this.runToEnd(new RunningSlice(assignment, this.settings), plan);
    }
  }

  private async runToEnd(slice: RunningSlice, plan: Plan): Promise<void> {
    this.running.add(slice);
    await slice.runOn(this.executor);
    this.countChecks(slice);
    plan.finish(slice, this.elapsed);
    this.running.delete(slice);
    this.wake();
  }

  private countChecks({ test: { task }, checks }: RunningSlice): void {
    const counts = this.checks.get(task.name) ?? new Map<string, number>();
    for (const [move, count] of Object.entries(checks)) counts.set(move, (counts.get(move) ?? 0) + count);
    this.checks.set(task.name, counts);
  }
}
