import type { Budget } from '../../../search/budget.js';
import type { Field } from '../search/field.js';
import { ORIGIN } from '../search/nodes.js';

const ROUNDS_BEFORE_HALVING = 12;
const SMALLEST_STRIDE = 1e-3;

/**
 * Spanning trees with a toll on each node. A path from the origin is a spanning tree whose degrees are known, so
 * for any tolls the cheapest tree, less the tolls that a path pays, bounds every path from below.
 */
class TolledTree {
  readonly toll: Float64Array;
  /** A node's degree in the tree, less its degree in a path. The free end hangs from the cheapest node. */
  readonly surplus: Int32Array;
  private readonly outside: Int32Array;
  private readonly nearest: Int32Array;
  private readonly reach: Float64Array;

  constructor(private readonly field: Field) {
    this.toll = new Float64Array(field.end);
    this.surplus = new Int32Array(field.end);
    this.outside = new Int32Array(field.size);
    this.nearest = new Int32Array(field.end);
    this.reach = new Float64Array(field.end);
  }

  /** Prim's algorithm, O(n^2). Returns the bound, or 0 if the budget ends first. */
  grow(budget: Budget): number {
    const { field, toll, surplus, outside, nearest, reach } = this;
    surplus.fill(-2)[ORIGIN] = -1;
    reach.fill(Infinity);
    outside.forEach((_, index) => (outside[index] = index + 1));
    let length = 0;
    let joined = ORIGIN;
    let cheapest = 1;
    for (let left = field.size; left > 0; left--) {
      const index = this.nearestOutside(joined, left);
      joined = outside[index];
      outside[index] = outside[left - 1];
      length += field.distance(joined, nearest[joined]);
      surplus[joined]++;
      surplus[nearest[joined]]++;
      if (toll[joined] < toll[cheapest]) cheapest = joined;
      if (left % 32 === 0) budget.spend(2 * left);
      if (budget.isSpent) return 0;
    }
    surplus[cheapest]++;
    budget.spend(field.size);
    return surplus.reduce((bound, extra, node) => bound + extra * toll[node], length);
  }

  private nearestOutside(joined: number, left: number): number {
    const { field, toll, outside, nearest, reach } = this;
    let best = 0;
    for (let index = 0; index < left; index++) {
      const node = outside[index];
      const cost = field.distance(joined, node) + toll[joined] + toll[node];
      if (cost < reach[node]) {
        reach[node] = cost;
        nearest[node] = joined;
      }
      if (reach[node] < reach[outside[best]]) best = index;
    }
    return best;
  }
}

/**
 * A lower bound on the length of any path, by Held and Karp's subgradient ascent on the tolls. `pathLength`, of a
 * good path, only sets the step size. `isFinal` says that more time would not raise the bound.
 */
export function heldKarpBound(
  field: Field,
  pathLength: number,
  budget: Budget,
): { length: number; isFinal: boolean } {
  const tree = new TolledTree(field);
  let best = field.radius;
  let stride = 1;
  for (let idleRounds = 0; stride > SMALLEST_STRIDE;) {
    const bound = tree.grow(budget);
    if (budget.isSpent) return { length: best, isFinal: false };
    idleRounds = bound > best * (1 + 1e-6) ? 0 : idleRounds + 1;
    if (idleRounds % ROUNDS_BEFORE_HALVING === ROUNDS_BEFORE_HALVING - 1) stride /= 2;
    best = Math.max(best, bound);
    const squares = tree.surplus.reduce((sum, extra) => sum + extra * extra, 0);
    if (squares === 0) break;
    const step = (stride * (pathLength - bound)) / squares;
    tree.surplus.forEach((extra, node) => (tree.toll[node] += step * extra));
  }
  return { length: best, isFinal: true };
}
