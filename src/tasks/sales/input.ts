import type { NumberReader } from '../../base/text/number-reader.js';

/** At these limits amounts and unit costs stay under 2^53; only the total needs more. */
export const LIMITS = { quarters: 2_000_000, value: 1e9 };

/** Each by quarter. The last quarter has no fees. */
export interface SalesInput {
  demand: Float64Array;
  capacity: Float64Array;
  price: Float64Array;
  storageFee: Float64Array;
  delayFee: Float64Array;
}

export function sumOf(values: Float64Array): number {
  let sum = 0;
  for (let index = 0; index < values.length; index++) sum += values[index];
  return sum;
}

export function readInput(reader: NumberReader): SalesInput {
  const quarters = reader.integer('the number of quarters', 1, LIMITS.quarters);
  const demand = reader.integers(quarters, "a quarter's orders", 0, LIMITS.value);
  const capacity = reader.integers(quarters, "a quarter's capacity", 0, LIMITS.value);
  if (sumOf(capacity) < sumOf(demand)) {
    reader.fail(`there is less capacity (${sumOf(capacity)} units) than demand (${sumOf(demand)})`);
  }
  const price = reader.integers(quarters, 'a cost of production', 0, LIMITS.value);
  const storageFee = reader.integers(quarters - 1, 'a cost of storage', 0, LIMITS.value);
  const delayFee = reader.integers(quarters - 1, 'a cost of delay', 0, LIMITS.value);
  return { demand, capacity, price, storageFee, delayFee };
}
