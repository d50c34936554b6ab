import type { Generator } from '../../model/task.js';
import { drawMany, linesOf } from '../generating.js';
import { LIMITS } from './input.js';

export const generator: Generator<{ quarters: number; largest: number; fee: number }> = {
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
