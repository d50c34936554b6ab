import type { Outcome } from './notes.js';

/** How many standard deviations the best of so many normal draws lies from their mean. */
const BEST_OF = [
  { count: 1, lead: 0 },
  { count: 2, lead: 0.56 },
  { count: 4, lead: 1.03 },
  { count: 8, lead: 1.42 },
  { count: 16, lead: 1.77 },
];
/** Until restarts say otherwise, luck is taken to be this many doublings of length, over the root of a state's size. */
const EXPECTED_LUCK = { scale: 40, most: 3 };
/** A few restarts can show any ratio of luck to gain, so it is believed only within these limits. */
const BELIEVED_LUCK = { least: 0.1, most: 10 };
/** In squared doublings. It keeps restarts of nearly one length from showing a steep slope. */
const LEAST_SPREAD = 0.05;

/** A line through the costs at which restarts ended, against the logarithm of their length. */
export interface Trend {
  /** What a doubling of length takes off the cost. */
  gain: number;
  /** The standard deviation about the line. */
  luck: number;
  costAfter(this: void, steps: number): number;
}

function meanOf(values: number[]): number {
  return values.reduce((sum, value) => sum + value, 0) / values.length;
}

export function trendOf(restarts: Outcome[]): Trend {
  const meanLength = meanOf(restarts.map(({ steps }) => Math.log2(steps)));
  const meanCost = meanOf(restarts.map(({ cost }) => cost));
  const doublings = (steps: number): number => Math.log2(steps) - meanLength;
  const covariance = meanOf(restarts.map(({ steps, cost }) => doublings(steps) * (meanCost - cost)));
  const spread = meanOf(restarts.map(({ steps }) => doublings(steps) ** 2));
  const gain = Math.max(covariance / (spread + LEAST_SPREAD), 0);
  const costAfter = (steps: number): number => meanCost - gain * doublings(steps);
  const squaredError = meanOf(restarts.map(({ steps, cost }) => (cost - costAfter(steps)) ** 2));
  const luck = Math.sqrt((squaredError * restarts.length) / Math.max(restarts.length - 2, 1));
  return { gain, luck, costAfter };
}

/** Into how many coolings the time is best cut: each halving of their length loses a gain, and the luckiest wins it back. */
export function bestCount(restarts: Outcome[], size: number): number {
  const { gain, luck } = trendOf(restarts);
  const expected = Math.min(EXPECTED_LUCK.scale / Math.sqrt(size), EXPECTED_LUCK.most);
  const measured = Math.min(Math.max(luck / gain || 1, BELIEVED_LUCK.least), BELIEVED_LUCK.most);
  // Two points always lie on a line.
  const trust = Math.max(restarts.length - 2, 0) / (restarts.length + 2);
  const luckPerGain = measured ** trust * expected ** (1 - trust);
  const worths = BEST_OF.map(({ count, lead }) => luckPerGain * lead - Math.log2(count));
  return BEST_OF[worths.indexOf(Math.max(...worths))].count;
}
