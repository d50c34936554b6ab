import type { Budget } from '../../../base/budget.js';
import { Cycle } from '../../../search/tour/cycle.js';
import { crossByParts } from '../../../search/tour/partition-crossover.js';
import { Points } from './points.js';
import { canAbsorb } from '../instance.js';
import { type Nodes, ORIGIN } from '../search/nodes.js';

function keepsWeightRule({ startWeight, safeWeight, weight, end }: Nodes, cycle: Cycle): boolean {
  let ball = startWeight;
  for (let before = end, node = ORIGIN; node !== end && ball <= safeWeight;) {
    if (!canAbsorb(ball, weight[node])) return false;
    ball += weight[node];
    const next = cycle.beyond(before, node);
    before = node;
    node = next;
  }
  return true;
}

/** A valid route no longer than any of the valid `routes`. It adds up gains that they made in separate places. */
export function crossRoutes(nodes: Nodes, routes: Int32Array[], budget: Budget): Int32Array {
  const points = new Points(nodes.x, nodes.y, true);
  const isValid = (cycle: Cycle): boolean => keepsWeightRule(nodes, cycle);
  return routes
    .map((route) => new Cycle(points, route))
    .sort((left, right) => left.length - right.length)
    .reduce((best, other) => (budget.isSpent ? best : crossByParts(points, best, other, budget, isValid)))
    .order;
}
