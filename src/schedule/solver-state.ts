import { shortHash } from '../base/hashes.js';
import { defaultsOf, type Values } from '../model/parameters.js';
import { solverRecordIn, type SolverState } from '../model/record.js';
import { isBetter } from '../model/scoring.js';
import { isSpecialist, type Solver } from '../model/solver.js';
import type { Test } from '../model/test.js';
import { finderOf, type TestState } from '../model/test-state.js';
import type { Choice, SliceOutcome } from './assignment.js';
import { withTrial } from './tuning/trials.js';

/** A solver with no merit has this weight, against 1 for the best. More finds a late starter sooner, and wastes more. */
const LEAST_WEIGHT = 0.03;
/** Any solver could have given a test its first answer, so that earns little. */
const FIRST_ANSWER_MERIT = 0.2;
/** Merit fades as a solver's time grows with no gain. Its first seconds count for less, as if it had had these before. */
const BENEFIT_OF_DOUBT_SECONDS = 10;
/** What is left of its merit after a slice with no gain, if it only repeated itself or another solver holds the best. */
const KEPT_AFTER_SETBACK = 0.25;
/** A specialist has full merit for this long, since its first slices may be too short to pass a quick answer. */
const TRUSTED_SECONDS = 5;
/** Each quick repeat of the same result halves a solver's weight, up to this many times. */
const MOST_HALVINGS = 5;
/** A slice that takes under this share of its limit has no use for more time. Higher would mistake a quick search for such a one. */
const EARLY_END = 0.25;

/** A slice that has ended. Under `--steps` its times are converted from steps. */
export interface EndedSlice extends SliceOutcome {
  choice: Choice;
  /** The seconds that it was given. */
  allowed: number;
}

export function weightOfSolver({ merit, repeats }: SolverState): number {
  return (merit + LEAST_WEIGHT) / 2 ** Math.min(repeats, MOST_HALVINGS);
}

/** A gain sets the merit, by the square root of its rate against the best rate, since one slice is a noisy measure. */
function meritAfter(
  state: SolverState,
  { choice, seconds, gain }: EndedSlice,
  othersRate: number,
  holdsBest: boolean,
): number {
  const { merit, spent, repeats } = state;
  if (isSpecialist(choice.solver) && spent + seconds < TRUSTED_SECONDS) return 1;
  if (gain === 0) return FIRST_ANSWER_MERIT;
  if (gain !== null) return Math.sqrt(Math.min(gain / seconds / othersRate, 1));
  const before = spent + BENEFIT_OF_DOUBT_SECONDS;
  return merit * (before / (before + seconds)) ** 2 * (holdsBest && repeats === 0 ? 1 : KEPT_AFTER_SETBACK);
}

export function onceValuesOf({ parameters }: Solver, pinned: Values): Values {
  return { ...defaultsOf(parameters), ...pinned };
}

function onceKeyOf({ input }: Test, values: Values): string {
  return shortHash([input.contentHash, values]);
}

/** A `once` solver must run again if its answer has been lost, or if it failed under rules that may have been at fault. */
export function hasRunOnce(test: TestState, solver: Solver, pinned: Values): boolean {
  const { task, input, best, record } = test;
  const { done } = solverRecordIn(record, solver.name).state;
  if (done?.key !== onceKeyOf(test, onceValuesOf(solver, pinned))) return false;
  if (done.rules !== undefined && done.rules !== input.rules) return false;
  return done.objective === null || (best !== null && !isBetter(task.goal, done.objective, best.objective));
}

/** Whether a slice was all that a `once` solver needs. */
export function endsOnce({ choice, cutShortBy }: EndedSlice): boolean {
  return choice.solver.isOnce && cutShortBy !== 'time' && cutShortBy !== 'stop';
}

/** A solver's state after one more slice. `othersRate` is the highest rate of gain in the other solvers' last slices. */
export function stateAfter(
  test: TestState,
  slice: EndedSlice,
  othersRate: number,
  standing = 1,
): SolverState {
  const { choice, objective, start, gain, seconds, allowed, cutShortBy } = slice;
  const { solver, parameters } = choice;
  const hasEndedEarly = cutShortBy === null && seconds < EARLY_END * allowed;
  let { state } = solverRecordIn(test.record, solver.name);
  if (gain !== null || cutShortBy !== 'stop') {
    state = {
      ...state,
      merit: meritAfter(state, slice, othersRate, finderOf(test)?.solver === solver.name),
      rate: (gain ?? 0) / seconds,
      repeats: hasEndedEarly && gain === null && objective === state.last ? state.repeats + 1 : 0,
      last: objective,
    };
  }
  state = {
    ...state,
    spent: state.spent + seconds,
    wait: state.wait + seconds / (standing * weightOfSolver(state)),
  };
  if (!choice.isTrial && solver.kind === 'search') state = { ...state, values: parameters };
  if (cutShortBy === 'stop') return state;
  // Values that fail in a long slice count against themselves, as in a trial.
  const hasFailed = cutShortBy === 'fault' && objective === null && state.trials.length > 0;
  if (choice.isTrial || hasFailed)
    return withTrial(state, { parameters, objective, start, seconds, allowed }, test.task.goal);
  if (!endsOnce(slice)) return { ...state, endsEarly: hasEndedEarly };
  const rules = cutShortBy === 'fault' ? test.input.rules : undefined;
  return { ...state, done: { key: onceKeyOf(test, parameters), objective, rules } };
}
