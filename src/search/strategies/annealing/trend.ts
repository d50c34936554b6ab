import type { RestartResult } from './memory.js';

/** How many standard deviations the best of so many normal draws lies from their mean. */
const BEST_OF = [
  { count: 1, lead: 0 },
  { count: 2, lead: 0.56 },
  { count: 4, lead: 1.03 },
  { count: 8, lead: 1.42 },
  { count: 16, lead: 1.77 },
];
/**
 * The ratio of noise to gain that is assumed until restarts have measured it: `scale` over the square root of a
 * state's size, up to `most`. More favours several short coolings over one long one.
 */
const PRIOR_NOISE_PER_GAIN = { scale: 40, most: 3 };
/** A few restarts can show any ratio of noise to gain, so the measured one is kept within these limits. */
const LIMITS = { least: 0.1, most: 10 };
/** Added to the variance of log lengths, so that restarts of nearly one length show no steep slope. */
const SLOPE_DAMPING = 0.05;

/** A line through the costs at which restarts ended, against the logarithm of their length. */
export interface Trend {
  /** What a doubling of length takes off the cost. */
  gain: number;
  /** The standard deviation about the line. */
  noise: number;
  costAfter(this: void, steps: number): number;
}

function meanOf(values: number[]): number {
  return values.reduce((sum, value) => sum + value, 0) / values.length;
}

export function trendOf(restarts: RestartResult[]): Trend {
  const meanLength = meanOf(restarts.map(({ steps }) => Math.log2(steps)));
  const meanCost = meanOf(restarts.map(({ cost }) => cost));
  const doublings = (steps: number): number => Math.log2(steps) - meanLength;
  const covariance = meanOf(restarts.map(({ steps, cost }) => doublings(steps) * (meanCost - cost)));
  const spread = meanOf(restarts.map(({ steps }) => doublings(steps) ** 2));
  const gain = Math.max(covariance / (spread + SLOPE_DAMPING), 0);
  const costAfter = (steps: number): number => meanCost - gain * doublings(steps);
  const squaredError = meanOf(restarts.map(({ steps, cost }) => (cost - costAfter(steps)) ** 2));
  const noise = Math.sqrt((squaredError * restarts.length) / Math.max(restarts.length - 2, 1));
  return { gain, noise, costAfter };
}

/**
 * How many coolings should share the time. Each halving of their length costs one `gain`, while the best of more
 * results lies further below their mean.
 */
export function bestCount(restarts: RestartResult[], size: number): number {
  const { gain, noise } = trendOf(restarts);
  const expected = Math.min(PRIOR_NOISE_PER_GAIN.scale / Math.sqrt(size), PRIOR_NOISE_PER_GAIN.most);
  const measured = Math.min(Math.max(noise / gain || 1, LIMITS.least), LIMITS.most);
  // Two points always lie on a line.
  const trust = Math.max(restarts.length - 2, 0) / (restarts.length + 2);
  const noisePerGain = measured ** trust * expected ** (1 - trust);
  const worths = BEST_OF.map(({ count, lead }) => noisePerGain * lead - Math.log2(count));
  return BEST_OF[worths.indexOf(Math.max(...worths))].count;
}
