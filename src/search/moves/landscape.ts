import type { Random } from '../random.js';

/** One way to change a state. */
export interface Move {
  /**
   * Chooses a change at random and remembers it, but does not make it. Returns what it would add to the
   * objective, or NaN if it cannot be made.
   */
  delta(): number;
  /** Makes the change last chosen. */
  apply(): void;
  /** How often it is tried, against other moves. 1 by default. */
  weight?: number;
}

/** States, their objective, and the moves between them. */
export interface Landscape<State> {
  /** The search lowers the cost, which is the objective times this. */
  sign: 1 | -1;
  /** An objective that cannot be beaten. */
  bound: number | undefined;
  /** Roughly how many choices a state holds. */
  size: number;
  objectiveOf(state: State): number;
  start(random: Random): State;
  copy(state: State): State;
  movesOn(state: State, random: Random): Record<string, Move>;
}

export interface Tally {
  tried: number;
  accepted: number;
  improved: number;
}

/** Whether two values differ by no more than the rounding of many additions. */
export function isNear(one: number, other: number): boolean {
  return Math.abs(one - other) <= 1e-9 * Math.max(Math.abs(one), Math.abs(other), 1);
}
