import { SupplyCurve } from './supply-curve.js';

/** Each by quarter. The last quarter has no fees. */
export interface SalesInput {
  demand: Float64Array;
  capacity: Float64Array;
  price: Float64Array;
  storageFee: Float64Array;
  delayFee: Float64Array;
}

/**
 * The units to make in each quarter. The least cost of the first quarters is convex in the units made so far, and
 * is kept as its slopes. A quarter adds its own lot. Then each unit within the orders so far spares a delay, and
 * each beyond them must be stored. O(N log N) time, O(N) memory.
 */
export function production({ demand, capacity, price, storageFee, delayFee }: SalesInput): Float64Array {
  const quarters = demand.length;
  const curve = new SupplyCurve(2 * quarters);
  let ordered = 0;
  for (let quarter = 0; quarter < quarters; quarter++) {
    curve.add(quarter, capacity[quarter], price[quarter]);
    ordered += demand[quarter];
    if (quarter < quarters - 1) curve.tilt(ordered, delayFee[quarter], storageFee[quarter]);
  }
  return curve.cheapest(ordered, quarters);
}

/** The stock at the end of each quarter; under 0, the orders put off. */
export function stockOf({ demand }: SalesInput, made: Float64Array): Float64Array {
  let stock = 0;
  return made.map((units, quarter) => (stock += units - demand[quarter]));
}

export function costOf(input: SalesInput, made: Float64Array): bigint {
  let total = 0n;
  stockOf(input, made).forEach((stock, quarter) => {
    total += BigInt(made[quarter]) * BigInt(input.price[quarter]);
    if (stock !== 0)
      total += BigInt(Math.abs(stock)) * BigInt((stock > 0 ? input.storageFee : input.delayFee)[quarter]);
  });
  return total;
}
