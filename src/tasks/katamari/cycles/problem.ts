import type { Budget } from '../../../base/budget.js';
import type { Random } from '../../../base/random.js';
import { KdTree } from '../search/kd-tree.js';
import { NONE, Points } from './points.js';

/** More candidates find rarer legs, and slow every move. Those by quadrant join clusters to each other. */
const NEAREST = 6;
const NEAREST_IN_QUADRANT = 1;
/** With the free end. */
export const MOST_CANDIDATES = 1 + NEAREST + 4 * NEAREST_IN_QUADRANT;
/** How often a random tour passes over the nearest point. More gives tours that differ more and take longer to mend. */
const DETOUR_CHANCE = 0.2;
const STEPS_PER_QUERY = 2;

/** A travelling salesman's problem in which some legs are fixed. One of those joins the last point to point 0. */
export class Problem extends Points {
  /** Node `v` has `candidateCount[v]` of them from `v * MOST_CANDIDATES` on, nearest first. */
  readonly candidates: Int32Array;
  readonly candidateDistance: Float64Array;
  readonly candidateCount: Uint8Array;
  private readonly tree: KdTree;

  /** `partner` is the other end of each node's fixed leg, or NONE. */
  constructor(
    x: Float64Array,
    y: Float64Array,
    hasFreeEnd: boolean,
    readonly partner: Int32Array,
    budget: Budget,
  ) {
    super(x, y, hasFreeEnd);
    const placed = hasFreeEnd ? this.count - 1 : this.count;
    this.tree = new KdTree(x, y, placed);
    this.candidates = new Int32Array(this.count * MOST_CANDIDATES);
    this.candidateDistance = new Float64Array(this.count * MOST_CANDIDATES);
    this.candidateCount = new Uint8Array(this.count);
    for (let node = 0; node < placed && !budget.isCutShort; node++) {
      this.findCandidates(node);
      if (node % 64 === 0) budget.spend(64 * 5 * STEPS_PER_QUERY);
    }
  }

  /** A tour that keeps the fixed legs, and mostly goes on to the nearest point left. */
  randomOrder(random: Random, budget: Budget): Int32Array {
    const { tree, partner, count, freeEnd } = this;
    const order = new Int32Array(count);
    order[count - 1] = count - 1;
    tree.remove(0);
    if (freeEnd === NONE) tree.remove(count - 1);
    for (let place = 1; place < count - 1; place++) {
      const from = order[place - 1];
      if (place > 1 && partner[from] !== NONE && partner[from] !== order[place - 2]) {
        order[place] = partner[from];
      } else {
        const found = tree.findNearest(from, random.fraction() < DETOUR_CHANCE ? 2 : 1, 0, count);
        order[place] = tree.found[found - 1];
      }
      tree.remove(order[place]);
    }
    tree.restoreAll();
    budget.spend(count * STEPS_PER_QUERY);
    return order;
  }

  private findCandidates(node: number): void {
    const { tree } = this;
    if (this.freeEnd !== NONE) this.addCandidate(node, this.freeEnd);
    let isCopy = false;
    for (let index = tree.findNearest(node, NEAREST, 0, this.count) - 1; index >= 0; index--) {
      const other = tree.found[index];
      this.addCandidate(node, other);
      isCopy ||= other < node && this.distance(node, other) === 0;
    }
    // Of the points that share a place, a few are enough to lead away from it.
    if (isCopy) return;
    for (let quadrant = 0; quadrant < 4; quadrant++) {
      const found = tree.findInQuadrant(node, NEAREST_IN_QUADRANT, quadrant);
      for (let index = 0; index < found; index++) this.addCandidate(node, tree.found[index]);
    }
  }

  private addCandidate(node: number, other: number): void {
    const { candidates, candidateDistance, candidateCount } = this;
    if (other === this.partner[node]) return;
    const first = node * MOST_CANDIDATES;
    for (let at = first; at < first + candidateCount[node]; at++) if (candidates[at] === other) return;
    const distance = this.distance(node, other);
    let at = first + candidateCount[node]++;
    for (; at > first && candidateDistance[at - 1] > distance; at--) {
      candidates[at] = candidates[at - 1];
      candidateDistance[at] = candidateDistance[at - 1];
    }
    candidates[at] = other;
    candidateDistance[at] = distance;
  }
}
