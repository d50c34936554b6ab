import type { TestEntry } from '../store/test-entry.js';
import { isSettled } from './test-weight.js';

export type Ending =
  'optimal' | 'full marks' | 'done' | 'time' | 'steps' | 'target' | 'patience' | 'stopped' | 'failed';

export interface StopConditions {
  /** Wall time for everything. */
  seconds?: number;
  /** Stops once the selected tests have this many points in all. */
  target?: number;
  /** Stops after this many seconds in which no answer improved. */
  patience?: number;
  /** Ends the search early; all that was found is kept. */
  signal?: AbortSignal;
}

/** Why a run ended that had no slice left to start. */
export function endingWithNoWork(tests: TestEntry[], isLimitedInSteps: boolean): Ending {
  const judged = tests.filter((test) => test.input.isJudged);
  const areAll = (holds: (test: TestEntry) => unknown): boolean => judged.length > 0 && judged.every(holds);
  if (areAll((test) => test.assess().isOptimal)) return 'optimal';
  if (areAll((test) => test.best && isSettled(test))) return 'full marks';
  if (isLimitedInSteps) return 'steps';
  return areAll((test) => test.best && !test.failure) ? 'done' : 'failed';
}

/** Decides when a run ends although it has work left. */
export class StopRule {
  private readonly lastSeen: TestEntry['best'][];
  private lastGainAt: number | undefined;

  constructor(
    private readonly tests: TestEntry[],
    private readonly conditions: StopConditions,
    /** Whether some test is untried, or gained in its last slice. */
    private readonly isImproving: () => boolean,
  ) {
    this.lastSeen = tests.map((test) => test.best);
  }

  endingAt(elapsed: number, isJudging: boolean): Ending | undefined {
    const { signal, seconds = Infinity, target, patience } = this.conditions;
    if (signal?.aborted) return 'stopped';
    if (elapsed >= seconds) return 'time';
    if (target === undefined && patience === undefined) return undefined;
    // Neither the target nor the patience is a reason to leave a test with no answer.
    if (isJudging || this.tests.some((test) => test.input.isJudged && !test.best && !test.failure))
      return undefined;
    if (target !== undefined && this.hasReached(target)) return 'target';
    const isStuck = patience !== undefined && this.secondsWithNoGain(elapsed) >= patience;
    return isStuck && !this.isImproving() ? 'patience' : undefined;
  }

  /** Where the points are an objective to be minimised, fewer are better. */
  private hasReached(target: number): boolean {
    const points = this.tests.reduce((sum, test) => sum + (test.assess().score ?? 0), 0);
    const isCost = (test: TestEntry): boolean =>
      test.task.goal === 'minimize' && test.assess().scoring === 'objective';
    return this.tests.every(isCost) ? points <= target : points >= target;
  }

  private secondsWithNoGain(elapsed: number): number {
    this.tests.forEach(({ best }, index) => {
      if (best !== this.lastSeen[index]) this.lastGainAt = elapsed;
      this.lastSeen[index] = best;
    });
    return elapsed - (this.lastGainAt ??= elapsed);
  }
}
