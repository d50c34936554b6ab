import { formatDuration } from '../../base/text/duration.js';
import type { Executor } from '../../execute/executor.js';
import { formatValues } from '../../model/parameters.js';
import { hasChoices } from '../../model/task.js';
import type { Assignment, Limits } from '../../schedule/assignment.js';
import { Retries } from '../../schedule/retries.js';
import type { Scheduler } from '../../schedule/scheduler.js';
import { isSettled } from '../../schedule/test-weight.js';
import type { TestEntry } from '../../store/test-entry.js';
import type { RunningSlice } from './running-slice.js';

const NO_SOLVER =
  'the task has no solver: give its task.ts moves, a shape or solvers, or its task.json "solvers"';

/** Names the test and, where there is a choice, the solver. */
function subjectOf({ test, choice }: Assignment): string {
  return choice && hasChoices(test.task) ? `${test.label}, ${choice.solver.name}` : test.label;
}

/** Tells the user what goes wrong in a run's slices, and has the scheduler repeat, pause or drop them. */
export class Failures {
  private readonly retries: Retries;
  private readonly withNoSolver: TestEntry[];
  /** The subjects that have had their one warning. */
  private readonly warned = new Set<string>();

  constructor(
    private readonly tests: TestEntry[],
    private readonly scheduler: Scheduler,
    private readonly executor: Executor,
    private readonly settings: Limits & { warn: (message: string) => void },
  ) {
    this.retries = new Retries(settings);
    const searched = settings.steps === 0 ? [] : tests.filter(({ task }) => !task.isExact);
    this.withNoSolver = searched.filter(({ task }) => task.solvers.length === 0);
    for (const { task } of this.withNoSolver) this.warnOnce(task.name, NO_SOLVER);
  }

  noteResult({ assignment, test, slice, isComplete, trouble, cutShortBy }: RunningSlice): void {
    if (cutShortBy === 'time' && assignment.choice?.solver.isOnce)
      this.settings.warn(
        `${subjectOf(assignment)}: it ran out of time, and will get longer at its next turn`,
      );
    if (trouble !== undefined)
      this.warnOnce(subjectOf(assignment), `${trouble}; what it wrote is valid, and counts`);
    if (!isComplete) return;
    this.retries.noteSuccess(assignment);
    this.executor.credit?.(slice);
    test.failure = null;
  }

  noteFault(running: RunningSlice, fault: string, elapsed: number): void {
    const { assignment, slice } = running;
    const { worker, culprit = 'test' } = this.executor.blame?.(slice) ?? {};
    const values = formatValues(assignment.choice?.parameters ?? {});
    const reason = [worker && `on worker ${worker}`, values && `with ${values}`, fault]
      .filter(Boolean)
      .join(', ');
    if (culprit === 'test') return this.countAgainstSolver(running, reason, elapsed);
    if (culprit === 'worker') this.settings.warn(`${subjectOf(assignment)}: a slice failed: ${reason}`);
    this.scheduler.retry(assignment);
  }

  /** Leaves a `failure` on just those tests that the run could not search. */
  close(wasCutShort: boolean): void {
    // A pause that the end of the run happened to fall in is no failure.
    for (const test of this.tests) if (wasCutShort && this.retries.hasWorked(test)) test.failure = null;
    for (const test of this.withNoSolver) if (!isSettled(test)) test.failure = NO_SOLVER;
  }

  private countAgainstSolver(running: RunningSlice, reason: string, elapsed: number): void {
    const { assignment, test } = running;
    const { choice } = assignment;
    const subject = subjectOf(assignment);
    const others = choice
      ? this.scheduler.solversLeft(test).filter((solver) => solver !== choice.solver)
      : [];
    const hasWorkingOther = others.some((solver) => !this.retries.isFailing(test, solver));
    const { failures, pause } = this.retries.noteFailure(assignment, hasWorkingOther);
    if (pause !== 0) {
      const fate = pause === null ? 'is given up' : `is paused for ${formatDuration(pause)}`;
      this.settings.warn(`${subject} ${fate} after ${failures} failures in a row: ${reason}`);
    } else if (choice?.isTrial) this.warnOnce(subject, `a trial failed, as others may: ${reason}`);
    else this.settings.warn(`${subject}: a slice failed: ${reason}`);
    this.scheduler.retry(assignment, pause === null ? null : elapsed + pause, running);
    const wasOnlyTry = choice?.solver.isOnce === true && !test.best;
    if (!hasWorkingOther && (pause !== 0 || wasOnlyTry)) test.failure = reason;
  }

  private warnOnce(subject: string, message: string): void {
    if (!this.warned.has(subject)) this.settings.warn(`${subject}: ${message}`);
    this.warned.add(subject);
  }
}
