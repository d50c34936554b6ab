import type { Budget } from '../../base/budget.js';
import { IndexSet } from '../../base/index-set.js';
import type { Random } from '../../base/random.js';
import type { NeighbourLists } from './neighbour-lists.js';
import { NONE, type TourProblem } from './problem.js';

/** Nodes tried where no neighbour is left. More give shorter legs, and all would take quadratic time. */
const MOST_DRAWS = 100;
const DRAWS_PER_STEP = 10;

/** A tour that keeps the fixed legs, and mostly goes on to the nearest neighbour left. */
export function randomOrder(
  problem: TourProblem,
  neighbours: NeighbourLists,
  detourChance: number,
  random: Random,
  budget: Budget,
): Int32Array {
  const { count, partner } = problem;
  const left = new IndexSet(count);
  for (let node = 0; node < count; node++) left.add(node);

  function nextAfter(from: number): number {
    if (partner[from] !== NONE && left.has(partner[from])) return partner[from];
    let next = NONE;
    for (let at = neighbours.first[from]; at < neighbours.first[from + 1]; at++) {
      if (!left.has(neighbours.node[at])) continue;
      next = neighbours.node[at];
      if (random.fraction() >= detourChance) break;
    }
    if (next !== NONE) return next;
    for (let draw = 0, least = Infinity; draw < MOST_DRAWS; draw++) {
      const other = left.pick(random);
      const distance = problem.distance(from, other);
      if (distance >= least) continue;
      least = distance;
      next = other;
    }
    budget.spend(MOST_DRAWS / DRAWS_PER_STEP);
    return next;
  }

  const order = new Int32Array(count);
  for (let place = 0; place < count; place++) {
    order[place] = place === 0 ? left.pick(random) : nextAfter(order[place - 1]);
    left.delete(order[place]);
  }
  budget.spend(count);
  return order;
}
