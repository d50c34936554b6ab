import type { Budget } from '../base/budget.js';

/** A range of temperatures, from the first to the last. */
export interface Cooling {
  hot: number;
  cold: number;
}

/** A state that can be annealed. */
export interface Walk {
  /** Tries a batch of moves, well under a millisecond's worth, and returns how many. 0 ends the anneal. */
  sweep(temperature: number): number;
}

/** The temperature at a share of the way through a geometric cooling. */
export function temperatureIn({ hot, cold }: Cooling, progress: number): number {
  return hot * (cold / hot) ** progress;
}

/** Simulated annealing with geometric cooling, timed to end cold as the budget runs out. */
export function anneal(walk: Walk, cooling: Cooling, budget: Budget): void {
  while (!budget.isSpent) {
    const steps = walk.sweep(temperatureIn(cooling, budget.progress));
    if (steps === 0) return;
    budget.spend(steps);
  }
}

const TABLE_BITS = 12;
const TABLE_SIZE = 1 << TABLE_BITS;
const MINUS_LOG = Float64Array.from(
  { length: TABLE_SIZE },
  (_, index) => -Math.log((index + 0.5) / TABLE_SIZE),
);

/**
 * The largest rise in cost that the next move may make, as a multiple of the temperature, from the top 12 random
 * bits. This is the Metropolis rule with the random number drawn first, so that a move can give up on its delta as
 * soon as that passes the limit.
 */
export function tolerance(randomBits: number): number {
  return MINUS_LOG[randomBits >>> (32 - TABLE_BITS)];
}
