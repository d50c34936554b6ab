import type { Task } from '../tasks/task.js';
import type { TestEntry } from '../workspace/test-entry.js';
import type { Assignment, Limits } from './scheduler.js';

const TRIES_WITHOUT_PAUSE = 3;
/** A run that is limited in steps has no clock to end it, so it gives a test up even if that has worked before. */
const MOST_TRIES_UNDER_STEPS = 6;
/** Pauses double from the first to the longest, so that a broken solver costs little and a mended one is soon back. */
const PAUSE_SECONDS = { first: 0.25, longest: 300 };

/** Decides whether and when a test whose slice failed is tried again. */
export class Retries {
  private readonly failuresInARow = new Map<TestEntry, number>();
  /** Those with a search that has succeeded in this run. */
  private readonly working = new Set<TestEntry | Task>();

  constructor(private readonly limits: Limits) {}

  hasWorked(test: TestEntry): boolean {
    return this.working.has(test);
  }

  noteSuccess({ test, limit }: Assignment): void {
    this.failuresInARow.delete(test);
    if (limit) this.working.add(test).add(test.ledger.task);
  }

  /** `pause` is in seconds, and null if the test is to be given up. */
  noteFailure(assignment: Assignment): { failures: number; pause: number | null } {
    const failures = (this.failuresInARow.get(assignment.test) ?? 0) + 1;
    this.failuresInARow.set(assignment.test, failures);
    if (failures < TRIES_WITHOUT_PAUSE) return { failures, pause: 0 };
    const pause = Math.min(
      PAUSE_SECONDS.first * 2 ** (failures - TRIES_WITHOUT_PAUSE),
      PAUSE_SECONDS.longest,
    );
    return { failures, pause: this.isWorthWaitingFor(assignment, failures) ? pause : null };
  }

  private isWorthWaitingFor({ test, limit }: Assignment, failures: number): boolean {
    // A first look is the same each time, and so is its failure.
    if (!limit) return false;
    const hasEverWorked = this.working.has(test) || test.record.steps > 0;
    if (this.limits.steps !== undefined) return hasEverWorked && failures < MOST_TRIES_UNDER_STEPS;
    return hasEverWorked || (this.limits.seconds !== undefined && this.working.has(test.ledger.task));
  }
}
