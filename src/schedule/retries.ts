import type { Solver } from '../model/solver.js';
import { hasChoices } from '../model/task.js';
import type { TestEntry } from '../store/test-entry.js';
import type { Assignment, Limits } from './assignment.js';

/** A trial may fail only because of its values, so trials get more tries. */
const TRIES_WITHOUT_PAUSE = { plain: 3, trial: 10 };
/** A run that is limited in steps has no clock to end it, so after this many pauses it gives a solver up. */
const MOST_PAUSES_UNDER_STEPS = 3;
/** Pauses double from the first to the longest, so that a broken solver costs little and a mended one is soon back. */
const PAUSE_SECONDS = { first: 0.25, longest: 300 };

/** Decides whether and when a solver whose slice failed is tried again on that test. */
export class Retries {
  /** By test, and then by solver; a first look has none. A success leaves 0. */
  private readonly failuresInARow = new Map<TestEntry, Map<Solver | undefined, number>>();
  /** Those with a slice that has succeeded in this run. */
  private readonly working = new Set<TestEntry | Solver>();

  constructor(private readonly limits: Limits) {}

  hasWorked(test: TestEntry): boolean {
    return this.working.has(test);
  }

  isFailing(test: TestEntry, solver: Solver): boolean {
    return (this.countsOf(test).get(solver) ?? 0) >= TRIES_WITHOUT_PAUSE.plain;
  }

  noteSuccess({ test, choice }: Assignment): void {
    this.countsOf(test).set(choice?.solver, 0);
    if (choice) this.working.add(test).add(choice.solver);
  }

  /** `pause` is in seconds, and null if the solver is to be given up. `hasWorkingOther` says that another solver still works on the test. */
  noteFailure(assignment: Assignment, hasWorkingOther: boolean): { failures: number; pause: number | null } {
    const { test, choice } = assignment;
    const failures = (this.countsOf(test).get(choice?.solver) ?? 0) + 1;
    this.countsOf(test).set(choice?.solver, failures);
    const pauses = failures - TRIES_WITHOUT_PAUSE[choice?.isTrial ? 'trial' : 'plain'];
    if (pauses < 0) return { failures, pause: 0 };
    const pause = Math.min(PAUSE_SECONDS.first * 2 ** pauses, PAUSE_SECONDS.longest);
    return { failures, pause: this.isWorthWaitingFor(assignment, pauses, hasWorkingOther) ? pause : null };
  }

  private countsOf(test: TestEntry): Map<Solver | undefined, number> {
    const counts = this.failuresInARow.get(test) ?? new Map<Solver | undefined, number>();
    this.failuresInARow.set(test, counts);
    return counts;
  }

  private isWorthWaitingFor({ test, choice }: Assignment, pauses: number, hasWorkingOther: boolean): boolean {
    // A first look is the same each time, and so is its failure.
    if (!choice) return false;
    const hasEverWorked = hasChoices(test.task)
      ? (test.record.solvers?.some(({ name, slices }) => name === choice.solver.name && slices > 0) ?? false)
      : this.working.has(test) || test.record.steps > 0;
    if (this.limits.steps !== undefined) return hasEverWorked && pauses < MOST_PAUSES_UNDER_STEPS;
    // It may only be waiting for another solver's answer to start from.
    return (
      hasEverWorked ||
      hasWorkingOther ||
      (this.limits.seconds !== undefined && this.working.has(choice.solver))
    );
  }
}
