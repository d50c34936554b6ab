import type { Cooling } from '../../anneal.js';
import type { Settings } from './settings.js';

/** The `cold` estimate is the least rise over this, so that it accepts even that rise only once in e^8 tries. */
const LEAST_RISE_IN_TEMPERATURES = 8;
const BISECTIONS = 12;

/** Temperatures estimated from tries on one state, for use before any cooling has been measured. */
export interface TemperatureEstimate extends Cooling {
  /** A temperature at which a walk from that state still goes downhill on the whole. */
  warm: number;
}

/** By bisection, the temperature at which the rises' terms, weighted by their chances, add up to `target`. */
function temperatureFor(
  range: Cooling,
  rises: Float64Array,
  term: (rise: number) => number,
  target: number,
): number {
  let { hot, cold } = range;
  for (let round = 0; round < BISECTIONS; round++) {
    const middle = Math.sqrt(hot) * Math.sqrt(cold);
    let sum = 0;
    for (const rise of rises) sum += term(rise) * Math.exp(-rise / middle);
    if (sum < target) cold = middle;
    else hot = middle;
  }
  return hot;
}

/** `rises` are the changes in cost that some tries offered. */
export function estimateTemperatures(rises: number[], settings: Settings): TemperatureEstimate {
  const gain = rises.reduce((sum, rise) => sum + Math.max(-rise, 0), 0);
  const uphill = Float64Array.from(rises.filter((rise) => rise > 0)).sort();
  if (uphill.length === 0) return { hot: 1, cold: 1e-6, warm: 1e-6 };
  const most = uphill[uphill.length - 1];
  // A rise that is only rounding would stretch the range over temperatures at which nothing happens.
  const least = uphill.find((rise) => rise > 1e-9 * uphill[uphill.length >> 1]) ?? most;
  const range = { hot: most, cold: least / LEAST_RISE_IN_TEMPERATURES };
  const hot = temperatureFor(range, uphill, () => 1, settings.hotAcceptance * uphill.length);
  const warm = temperatureFor({ ...range, hot }, uphill, (rise) => rise, settings.warmLoss * gain);
  return { hot, cold: range.cold, warm };
}
