import { sumBy } from '../base/collections.js';
import { assess, isSettled, type TestState } from '../model/test-state.js';
import type { Limits } from './assignment.js';

export type Ending =
  'optimal' | 'full marks' | 'done' | 'time' | 'steps' | 'target' | 'patience' | 'stopped' | 'failed';

/** Why a run ended that had no slice left to start. */
export function endingWithNoWork(tests: TestState[], { steps }: Limits): Ending {
  const areAll = (holds: (test: TestState) => unknown): boolean => tests.length > 0 && tests.every(holds);
  if (areAll((test) => assess(test).isOptimal)) return 'optimal';
  if (areAll((test) => test.best && isSettled(test))) return 'full marks';
  if (steps !== undefined) return 'steps';
  return areAll((test) => test.best) ? 'done' : 'failed';
}

/** Where the points are an objective to be minimised, fewer are better. */
export function hasReached(tests: TestState[], target: number): boolean {
  const points = sumBy(tests, (test) => assess(test).score ?? 0);
  const isCost = (test: TestState): boolean =>
    test.task.goal === 'minimize' && assess(test).scoring === 'objective';
  return tests.every(isCost) ? points <= target : points >= target;
}
