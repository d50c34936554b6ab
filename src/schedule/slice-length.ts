import type { Horizon } from '../base/budget.js';
import { clamp } from '../base/numbers.js';
import { SHARE_BEFORE_STEADY } from '../model/solver.js';

/** Shorter first slices reach every test sooner, and spend more of their time on setting up. */
export const FIRST_SLICE = { seconds: 0.1, steps: 1_000_000 };
/** Longer slices search deeper, but a kill loses all that one has learnt, apart from its answers. */
const LONGEST_SLICE = { seconds: 900, steps: 10_000_000_000 };
/** A search that plans ahead spends this share of its time in short slices. They show which tests deserve time, and find little. */
const SHARE_FOR_SHORT_SLICES = 0.04;

/** Shorter slices share their work sooner, and spend more on setting up and on saving. */
const STEADY_SLICE = { share: 0.05, seconds: 1 };

/** All in seconds. */
export interface TimeFacts {
  /** What the test has had, in all runs. */
  spent: number;
  /** The most that a slice should take, if the other tests are to get their turns. */
  fair: number;
  /** What is left of the run. Infinity with no deadline. */
  left: number;
  /** How many of the test's slices will be running, this one included. 1 by default. */
  lanes?: number;
}

/** A slice takes in the remainder where that would be too short to be of use. */
function lastOrWhole(wanted: number, left: number): number {
  return left < 1.5 * wanted ? left : wanted;
}

/** A slice is as long as all of the test's earlier ones together. */
export function stepsOfSlice(spent: number, left: number): number {
  return lastOrWhole(Math.min(Math.max(spent, FIRST_SLICE.steps), LONGEST_SLICE.steps), left);
}

function doubled({ spent, fair }: TimeFacts): number {
  return Math.min(Math.max(spent, FIRST_SLICE.seconds), fair);
}

export function secondsOfSlice(facts: TimeFacts): number {
  return lastOrWhole(Math.min(doubled(facts), LONGEST_SLICE.seconds), facts.left);
}

/** Slices that run side by side meet only when they end, so each is a small share of one lane's time so far. */
export function secondsOfSteadySlice(facts: TimeFacts): number {
  return secondsOfSlice({
    ...facts,
    spent: Math.max((STEADY_SLICE.share * facts.spent) / (facts.lanes ?? 1), STEADY_SLICE.seconds),
  });
}

/**
 * How long a search that plans ahead may count on. After a few short slices it gets all of its `share` of the run at
 * once, since a promise of later slices might not be kept.
 */
export function horizonOf(facts: TimeFacts, share: number): Horizon {
  if (share === Infinity) return { length: doubled(facts), isFirm: false };
  if (facts.spent < SHARE_FOR_SHORT_SLICES * share) return { length: secondsOfSlice(facts), isFirm: true };
  return { length: Math.min(Math.max(share, FIRST_SLICE.seconds), facts.left), isFirm: true };
}

export function secondsWithin({ length }: Horizon): number {
  return lastOrWhole(LONGEST_SLICE.seconds, length);
}

/** One long slice takes a search through the first part of its time, and steady ones follow. */
export function secondsBeforeSteady(facts: TimeFacts, { length }: Horizon): number {
  const spent = facts.spent / (facts.lanes ?? 1);
  const long = SHARE_BEFORE_STEADY * (spent + length) - spent;
  return lastOrWhole(clamp(long, secondsOfSteadySlice(facts), LONGEST_SLICE.seconds), length);
}
