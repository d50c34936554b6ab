import type { SolverState } from '../store/records/solver-record.js';

/** A solver with no merit has this weight, against 1 for the best. More finds a late starter sooner, and wastes more. */
const LEAST_WEIGHT = 0.03;
/** Any solver could have given a test its first answer, so that earns little. */
const FIRST_ANSWER_MERIT = 0.2;
/** Merit fades as a solver's time grows with no gain. Its first seconds count for less, as if it had had these before. */
const BENEFIT_OF_DOUBT_SECONDS = 10;
/** What is left of its merit after a slice with no gain, if it only repeated itself or another solver holds the best. */
const KEPT_AFTER_SETBACK = 0.25;
/** Each quick repeat of the same result halves a solver's weight, up to this many times. */
const MOST_HALVINGS = 5;

/** One slice, as far as merit goes. */
export interface SliceFigures {
  seconds: number;
  /** Null if it did not improve the best answer, and 0 for a test's first answer. */
  gain: number | null;
  /** The highest rate of gain in the other solvers' last slices. */
  othersRate: number;
  holdsBest: boolean;
}

export function weightOfSolver({ merit, repeats }: SolverState): number {
  return (merit + LEAST_WEIGHT) / 2 ** Math.min(repeats, MOST_HALVINGS);
}

/** A gain sets the merit, by the square root of its rate against the best rate, since one slice is a noisy measure. */
export function meritAfter({ merit, spent, repeats }: SolverState, slice: SliceFigures): number {
  const { seconds, gain, othersRate, holdsBest } = slice;
  if (gain === 0) return FIRST_ANSWER_MERIT;
  if (gain !== null) return Math.sqrt(Math.min(gain / seconds / othersRate, 1));
  const before = spent + BENEFIT_OF_DOUBT_SECONDS;
  return merit * (before / (before + seconds)) ** 2 * (holdsBest && repeats === 0 ? 1 : KEPT_AFTER_SETBACK);
}
