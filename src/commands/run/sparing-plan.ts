import type { Plan } from './driver.js';

/** Up to this many tests, going through them all costs less than a slice does. */
const FEW_TESTS = 100;
/** The time between two reviews, for each test. More costs less, and notices a target or a new test later. */
const SECONDS_PER_TEST = 3e-4;

/**
 * A plan's `endingAt` goes through all tests, and is asked after each slice. With many tests, this passes the question
 * on so seldom that its share of the run does not grow with their number.
 */
export function sparing(plan: Plan, scope: { readonly tests: unknown[]; withdrawEdited?(): void }): Plan {
  let dueAt = 0;
  let hasNothingToStart = false;
  return {
    next(elapsed, capacity) {
      const assignment = plan.next(elapsed, capacity);
      hasNothingToStart = !assignment;
      return assignment;
    },
    finish: (slice, elapsed) => plan.finish(slice, elapsed),
    isNeeded: (assignment) => plan.isNeeded?.(assignment) ?? true,
    endingAt(elapsed, isIdle) {
      // This cannot wait, or an edited script's answers would pass for the old version's.
      scope.withdrawEdited?.();
      if (elapsed < dueAt && !(isIdle && hasNothingToStart)) return undefined;
      const { length } = scope.tests;
      dueAt = length > FEW_TESTS ? elapsed + SECONDS_PER_TEST * length : 0;
      return plan.endingAt(elapsed, isIdle);
    },
  };
}
