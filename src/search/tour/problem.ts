import type { Budget } from '../../base/budget.js';
import type { Random } from '../../base/random.js';

export const NONE = -1;

/** The nodes 0 to `count - 1`, and how far apart they are. */
export interface Metric {
  readonly count: number;
  /** Finite, never negative, and the same both ways. It need not keep the triangle inequality. */
  distance(from: number, to: number): number;
}

/** A travelling salesman's problem, in which some legs may be fixed. */
export interface TourProblem extends Metric {
  /** The other end of each node's fixed leg, or NONE. */
  readonly partner: Int32Array;
  /** The nodes that a move may join this one to, in any order. Asked once a node, and may charge the budget. */
  neighboursOf(node: number, budget: Budget): ArrayLike<number>;
  /** Replaces `randomOrder` of random-order.ts, for a problem that can find its nearest unvisited node quickly. */
  randomOrder?(detourChance: number, random: Random, budget: Budget): Int32Array;
}
