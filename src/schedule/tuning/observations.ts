import type { Values } from '../../model/parameters.js';
import type { WeightedPoint } from './parzen.js';
import { type Rank, ranksOf } from './ranks.js';
import type { Space } from './space.js';

export interface Observation {
  values: Values;
  /** Lower is better. Infinity if the trial failed or gained nothing: never counted as good. */
  loss: number;
  /** Losses compare only within a group, such as the trials of one length. */
  group?: number;
}

/** An observation, placed in the space and ranked within its group. One made on this test has a weight of 1. */
export interface Trial extends Rank, WeightedPoint {
  values: Values;
}

/** The most trials borrowed from all other tests together. More learns more from them, but takes longer. */
const MOST_BORROWED = 240;
/**
 * At first, the borrowed trials together weigh as much as this many of the test's own. More helps where tests are
 * alike, and misleads where they are not.
 */
const BORROWED_WEIGHT = 30;
/** Borrowed trials count half once the test has this many of its own. More prolongs their help, or their harm. */
const TRIALS_TO_HALVE_TRUST = 12;

/** How much other tests still count, from 1 down to 0. */
export function trustAfter(ownTrials: number): number {
  return 1 / (1 + (ownTrials / TRIALS_TO_HALVE_TRUST) ** 2);
}

/** Skips observations that do not fit the parameters as they are now. */
export function trialsOf(space: Space, observations: Observation[]): Trial[] {
  const usable = observations.filter(({ values }) => space.contains(values));
  return [...Map.groupBy(usable, ({ group }) => group).values()].flatMap((members) => {
    const ranks = ranksOf(members.map(({ loss }) => loss));
    return members.map(({ values }, at) => ({
      values,
      point: space.pointOf(values),
      weight: 1,
      ...ranks[at],
    }));
  });
}

/** At most `most` observations, evenly spaced, since late trials show what is good and early ones what is not. */
function thinned(observations: Observation[], most: number): Observation[] {
  const { length } = observations;
  if (length <= most) return observations;
  return Array.from(
    { length: most },
    (_, index) => observations[length - 1 - Math.floor((index * length) / most)],
  );
}

/** Leaves out lists whose losses are all equal: they say nothing of which values are better. */
export function borrowedTrials(space: Space, lists: Observation[][], trust: number): Trial[] {
  const mostOfEach = Math.max(Math.floor(MOST_BORROWED / lists.length), 2);
  const trials = lists
    .map((list) => trialsOf(space, thinned(list, mostOfEach)))
    .filter((list) => list.some(({ goodness }) => goodness > 0))
    .flat();
  for (const trial of trials) trial.weight = trust * Math.min(BORROWED_WEIGHT / trials.length, 1);
  return trials;
}
