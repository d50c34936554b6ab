import type { NumberReader } from '../../base/text/number-reader.js';
import type { Generator } from '../../model/task.js';
import { drawMany, exactTask, linesOf } from '../exact.js';
import { costOf, production, type SalesInput, stockOf } from './solver.js';

/** At these limits amounts and unit costs stay under 2^53; only the total needs more. */
const LIMITS = { quarters: 2_000_000, value: 1e9 };

function sumOf(values: Float64Array): number {
  let sum = 0;
  for (let index = 0; index < values.length; index++) sum += values[index];
  return sum;
}

function readInput(reader: NumberReader): SalesInput {
  const quarters = reader.integer('the number of quarters', 1, LIMITS.quarters);
  const demand = reader.integers(quarters, "a quarter's orders", 0, LIMITS.value);
  const capacity = reader.integers(quarters, "a quarter's capacity", 0, LIMITS.value);
  if (sumOf(capacity) < sumOf(demand))
    reader.fail(`there is less capacity (${sumOf(capacity)} units) than demand (${sumOf(demand)})`);
  const price = reader.integers(quarters, 'a cost of production', 0, LIMITS.value);
  const storageFee = reader.integers(quarters - 1, 'a cost of storage', 0, LIMITS.value);
  const delayFee = reader.integers(quarters - 1, 'a cost of delay', 0, LIMITS.value);
  return { demand, capacity, price, storageFee, delayFee };
}

const generator: Generator<{ quarters: number; largest: number; fee: number }> = {
  options: {
    quarters: { describe: 'Quarters', default: 1000, min: 1, max: LIMITS.quarters },
    largest: {
      describe: 'The largest order, capacity or price allowed',
      default: 10_000,
      min: 0,
      max: LIMITS.value,
    },
    fee: {
      describe: 'The largest cost of storage or delay allowed',
      default: 100,
      min: 0,
      max: LIMITS.value,
    },
  },

  generate({ quarters, largest, fee }, random) {
    const demand = drawMany(quarters, 0, largest, random);
    // Each order is matched by capacity in some quarter, so that there is enough in all.
    const capacity = random.shuffle(demand.map((units) => Math.max(units, random.between(0, largest))));
    const fees = (): number[] => drawMany(quarters - 1, 0, fee, random);
    return linesOf([[quarters], demand, capacity, drawMany(quarters, 0, largest, random), fees(), fees()]);
  },
};

export const sales = exactTask({
  name: 'sales',
  generator,
  read: readInput,
  solve(input) {
    const made = production(input);
    return {
      answer: costOf(input, made),
      plan: () => ({
        quarters: Array.from(stockOf(input, made), (stock, index) => ({
          quarter: index + 1,
          made: made[index],
          stored: Math.max(stock, 0),
          delayed: Math.max(-stock, 0),
        })),
      }),
    };
  },
  describe: ({ quarters }) =>
    quarters.map(
      ({ quarter, made, stored, delayed }) =>
        `quarter ${quarter}: make ${made}, store ${stored}, delay ${delayed}`,
    ),
});
