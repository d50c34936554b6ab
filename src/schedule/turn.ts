import type { Horizon } from '../base/budget.js';
import { Random } from '../base/random.js';
import type { Values } from '../model/parameters.js';
import { solverRecordIn, type SolverState } from '../model/record.js';
import { STEPS_PER_SECOND } from '../model/solver.js';
import { hasChoices } from '../model/task.js';
import type { TestState } from '../model/test-state.js';
import { type Account, type Candidate, pausedLanesOf, unfinishedIn } from './account.js';
import type { Choice } from './assignment.js';
import type { PinnedSolver } from './pins.js';
import type { Allowance } from './shares.js';
import {
  horizonOf,
  secondsBeforeSteady,
  secondsOfSlice,
  secondsOfSteadySlice,
  secondsWithin,
  stepsOfSlice,
} from './slice-length.js';
import { shareOf } from './solver-queue.js';
import { onceValuesOf } from './solver-state.js';
import { isTrialDue, secondsOfTrial } from './tuning/trials.js';
import { isTuned, type Lenders, valuesFor } from './tuning/values.js';

/** Enough for most exact methods to end in their first slice, yet little lost on one that never would. */
const FIRST_SECONDS_FOR_ONCE = 10;

/** After a failure other values are tried. The best ones get a chance again after this many in a row. */
const FAILURES_BEFORE_BEST_VALUES = 10;

/** A solver's next slice. Lengths are in seconds. */
export interface Turn {
  choice: Choice;
  seconds: number;
  horizon?: Horizon;
}

export interface Tuning {
  seed: string;
  lenders: Lenders;
}

/** Other values would drop paused work, so newly tuned ones wait until it has ended. The user's own do not. */
function pausedValuesOf(test: TestState, { values }: SolverState, pinned: Values): Values | undefined {
  const isPaused = (pausedLanesOf(test)?.length ?? 0) > 0;
  return isPaused && Object.entries(pinned).every(([name, value]) => values?.[name] === value)
    ? values
    : undefined;
}

/** A `once` solver gets the time that it needs, whatever its share of the run. */
export function turnOfOnce({ record }: TestState, { solver, pinned }: PinnedSolver, left: number): Turn {
  const { spent } = solverRecordIn(record, solver.name).state;
  const seconds = Math.min(Math.max(FIRST_SECONDS_FOR_ONCE, 2 * spent), left);
  return { choice: { solver, parameters: onceValuesOf(solver, pinned) }, seconds };
}

/** How long any other solver's next slice is, and with which values. */
export function turnOf(
  test: TestState,
  candidate: PinnedSolver & { failures?: number },
  allowance: Allowance,
  tuning: Tuning,
): Turn {
  const { solver, pinned, failures = 0 } = candidate;
  const { fair, left, lanes, ahead } = allowance;
  const own = solverRecordIn(test.record, solver.name);
  const { state } = own;
  // The task's own search begins a trial with the first look.
  const canTry = isTuned(solver, pinned) && (solver.kind !== 'search' || test.record.hasFirstLook);
  if (canTry && (failures % FAILURES_BEFORE_BEST_VALUES > 0 || isTrialDue(state, ahead()))) {
    const random = new Random(JSON.stringify(['trial', tuning.seed, test.label, test.record.slices]));
    const parameters = valuesFor(test, candidate, own, tuning.lenders, random);
    // The task's own search reports only records, which would leave most trials with no result.
    const choice = { solver, parameters, isTrial: true, isFromScratch: solver.kind === 'search' };
    return { choice, seconds: Math.min(secondsOfTrial(state), fair, left) };
  }
  const parameters = pausedValuesOf(test, state, pinned) ?? valuesFor(test, candidate, own, tuning.lenders);
  const choice = { solver, parameters };
  // Workspaces from before solvers had records know only the test's time. An edited solver begins with short slices.
  const spent = hasChoices(test.task) || test.task.code ? state.spent : test.record.seconds;
  const facts = { spent, fair, left, lanes };
  if (solver.slices === 'steady') return { choice, seconds: secondsOfSteadySlice(facts) };
  const horizon = solver.kind === 'search' && pausedLanesOf(test) ? horizonOf(facts, ahead()) : undefined;
  if (!horizon) return { choice, seconds: secondsOfSlice(facts) };
  return {
    choice,
    horizon: solver.slices && lanes ? { ...horizon, lanes } : horizon,
    seconds: solver.slices ? secondsBeforeSteady(facts, horizon) : secondsWithin(horizon),
  };
}

/** The same under `--steps`, of which the test gets `total`. The horizon is in steps too. */
export function turnInSteps(
  account: Account,
  candidate: Candidate,
  total: number,
  tuning: Tuning,
): Turn & { steps: number } {
  const { test, granted } = account;
  const { isOnce } = candidate.solver;
  const left = total - granted;
  const secondsPerStep = shareOf(candidate, account) / STEPS_PER_SECOND;
  const allowance = {
    fair: (secondsPerStep * total) / 2,
    left: left / STEPS_PER_SECOND,
    ahead: () => secondsPerStep * left,
  };
  const turn = isOnce ? turnOfOnce(test, candidate, Infinity) : turnOf(test, candidate, allowance, tuning);
  // A lone solver's slices do not depend on earlier runs, and it can count on all the steps.
  const isLone = !isOnce && !hasChoices(test.task) && unfinishedIn(account).length === 1;
  const steps = isLone
    ? stepsOfSlice(granted, left)
    : Math.max(Math.round(turn.seconds * STEPS_PER_SECOND), 1);
  return { ...turn, steps, horizon: turn.horizon && { length: isLone ? left : steps, isFirm: true } };
}
