import type { Cooling } from '../anneal.js';

/** From a good state, the hottest temperature accepts this share of uphill moves. */
const HOT_ACCEPTANCE = 0.15;
/** The coldest accepts even the least rise only once in e^8 tries. */
const LEAST_RISE_IN_TEMPERATURES = 8;
const BISECTIONS = 30;

/** Fits a range of temperatures to a sample of the rises that moves offer. */
export function fitCooling(rises: number[]): Cooling {
  if (rises.length === 0) return { hot: 1, cold: 1e-6 };
  const sorted = Float64Array.from(rises).sort();
  const most = sorted[sorted.length - 1];
  // A rise that is only rounding would stretch the range over temperatures at which nothing happens.
  const least = sorted.find((rise) => rise > 1e-9 * sorted[sorted.length >> 1]) ?? most;
  const cold = least / LEAST_RISE_IN_TEMPERATURES;
  const acceptanceAt = (temperature: number): number =>
    sorted.reduce((sum, rise) => sum + Math.exp(-rise / temperature), 0) / sorted.length;

  let [low, high] = [cold, most];
  for (let round = 0; round < BISECTIONS; round++) {
    const middle = Math.sqrt(low * high);
    if (acceptanceAt(middle) < HOT_ACCEPTANCE) low = middle;
    else high = middle;
  }
  return { hot: high, cold };
}

/** The part of a cooling between two shares of its way. */
export function partOf({ hot, cold }: Cooling, from: number, to: number): Cooling {
  return { hot: hot * (cold / hot) ** from, cold: hot * (cold / hot) ** to };
}
