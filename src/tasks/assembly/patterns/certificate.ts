import type { Subproblem } from './subproblem.js';

/** Whole numbers that never fall within a column, and so small that a sum of any of the values' prices is exact. */
function wholePrices({ pools: { first }, rows, columns }: Subproblem, prices: Float64Array): Float64Array {
  const whole = new Float64Array(prices.length);
  let greatest = 0;
  for (let column = 0; column < columns; column++) {
    for (let pool = first[column] + 1; pool < first[column + 1]; pool++)
      whole[pool] = Math.max(prices[pool] - prices[first[column]], whole[pool - 1]);
    greatest = Math.max(greatest, whole[first[column + 1] - 1]);
  }
  const scale = 2 ** 52 / (rows * columns) / greatest;
  if (!(scale > 0 && scale < Infinity)) return whole.fill(0);
  for (let pool = 0; pool < whole.length; pool++) whole[pool] = Math.floor(whole[pool] * scale);
  return whole;
}

function priceOf({ patterns, columns }: Subproblem, pattern: number, prices: Float64Array): number {
  let sum = 0;
  for (let at = pattern * columns; at < (pattern + 1) * columns; at++) sum += prices[patterns[at]];
  return sum;
}

/**
 * Checks a Farkas certificate in exact arithmetic, so any prices at all, one for each pool, are safe. No row is
 * priced higher than the highest pattern, and the rows together must make up the price of all the values. This rules out
 * each pattern that is too cheap for that, and returns whether any is left.
 */
export function ruleOutByPrices(subproblem: Subproblem, roughPrices: Float64Array): boolean {
  const { rows, isRuledOut } = subproblem;
  const { count } = subproblem.pools;
  const prices = wholePrices(subproblem, roughPrices);
  let highest = 0;
  for (let pattern = 0; pattern < isRuledOut.length; pattern++)
    if (!isRuledOut[pattern]) highest = Math.max(highest, priceOf(subproblem, pattern, prices));
  let needed = -(rows - 1) * highest;
  for (let pool = 0; pool < count.length; pool++) needed += count[pool] * prices[pool];
  for (let pattern = 0; pattern < isRuledOut.length; pattern++)
    isRuledOut[pattern] ||= priceOf(subproblem, pattern, prices) < needed;
  return isRuledOut.includes(false);
}
