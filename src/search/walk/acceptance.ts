import { tolerance } from '../anneal.js';

/** Decides which changes a walk keeps. It is asked at every try, so it must be quick and allocate nothing. */
export interface Acceptance {
  /** `rise` is what the change would add to `cost`, and is finite. `bits` are 32 random ones. */
  accepts(rise: number, cost: number, bits: number): boolean;
  /** One over a rise that it often accepts. A refused choice waits by its rise times this; see `Sweep`. */
  readonly strictness: number;
}

/**
 * Taken off each move's tolerance, so that one in 64 moves that leave the cost as it is are refused. Otherwise a
 * sweep would go round a plateau in a fixed cycle.
 */
const TOLERANCE_OFFSET = 1 / 64;

/** Accepts a rise with the chance exp(-rise / temperature). */
export class Metropolis implements Acceptance {
  readonly strictness: number;

  constructor(temperature: number) {
    this.strictness = 1 / temperature;
  }

  accepts(rise: number, _: number, bits: number): boolean {
    return rise * this.strictness <= tolerance(bits) - TOLERANCE_OFFSET;
  }
}
