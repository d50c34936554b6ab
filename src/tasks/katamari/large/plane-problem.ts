import type { Budget } from '../../../base/budget.js';
import type { Random } from '../../../base/random.js';
import { NONE, type TourProblem } from '../../../search/tour/problem.js';
import { KdTree } from '../../../search/kd-tree.js';
import { Points } from './points.js';
import type { Region } from './region.js';

/** More neighbours find rarer legs, and slow every move. The nearest in each quadrant join clusters to each other. */
const NEAREST = 6;
const STEPS_PER_QUERY = 2;

/** A region, for the tour search. One of its fixed legs joins the last point to point 0. */
export class PlaneProblem extends Points implements TourProblem {
  readonly partner: Int32Array;
  private readonly tree: KdTree;

  constructor({ x, y, hasFreeEnd, partner }: Region) {
    super(x, y, hasFreeEnd);
    this.partner = partner;
    this.tree = new KdTree(x, y, hasFreeEnd ? this.count - 1 : this.count);
  }

  neighboursOf(node: number, budget: Budget): number[] {
    const { tree, freeEnd } = this;
    if (node === freeEnd) return [];
    if (node % 64 === 0) budget.spend(64 * 5 * STEPS_PER_QUERY);
    const list = freeEnd === NONE ? [] : [freeEnd];
    let isCopy = false;
    for (let index = tree.findNearest(node, NEAREST, 0, this.count) - 1; index >= 0; index--) {
      const other = tree.found[index];
      list.push(other);
      isCopy ||= other < node && this.distance(node, other) === 0;
    }
    // Of the points that share a place, a few are enough to lead away from it.
    for (let quadrant = 0; quadrant < 4 && !isCopy; quadrant++)
      if (tree.findInQuadrant(node, 1, quadrant) > 0) list.push(tree.found[0]);
    return list;
  }

  randomOrder(detourChance: number, random: Random, budget: Budget): Int32Array {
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
        const found = tree.findNearest(from, random.fraction() < detourChance ? 2 : 1, 0, count);
        order[place] = tree.found[found - 1];
      }
      tree.remove(order[place]);
    }
    tree.restoreAll();
    budget.spend(count * STEPS_PER_QUERY);
    return order;
  }
}
