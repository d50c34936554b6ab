import { canAbsorb } from '../instance.js';
import { type Nodes, ORIGIN } from './nodes.js';

/**
 * Completes a valid opening by always rolling to the nearest object that the ball can absorb, or along a fixed leg to
 * a `partner`. About O(n log n).
 */
export function nearestEdibleOrder(nodes: Nodes, opening: number[] = [], partner?: Int32Array): Int32Array {
  const { size, weight, tree } = nodes;
  const order = new Int32Array(size + 2).fill(nodes.end, 1);
  let ball = nodes.startWeight;
  let heaviestInReach = ORIGIN;
  tree.remove(ORIGIN);
  for (let place = 1; place <= size; place++) {
    while (heaviestInReach < size && canAbsorb(ball, weight[heaviestInReach + 1])) heaviestInReach++;
    const isPlanned = place <= opening.length;
    const from = order[place - 1];
    const fixed = partner?.[from] ?? from;
    if (isPlanned) order[place] = opening[place - 1];
    else if (fixed !== from && fixed !== order[place - 2]) order[place] = fixed;
    else {
      tree.findNearest(from, 1, ORIGIN, heaviestInReach);
      order[place] = tree.found[0];
    }
    tree.remove(order[place]);
    ball += weight[order[place]];
  }
  tree.restoreAll();
  return order;
}
