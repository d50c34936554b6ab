import { canAbsorb } from '../instance.js';
import { type Field, ORIGIN } from './field.js';

/** Completes a valid opening by always rolling to the nearest object that the ball can absorb. O(n^2). */
export function nearestEdibleOrder(field: Field, opening: number[] = []): Int32Array {
  const { size, weight } = field;
  const taken = new Set(opening);
  const rest = Array.from({ length: size + 1 }, (_, rank) => rank + 1).filter((node) => !taken.has(node));
  // From `place` on stand the objects left: first those light enough, then the others from the lightest up.
  const order = Int32Array.from([ORIGIN, ...opening, ...rest]);
  let ball = opening.reduce((sum, node) => sum + weight[node], field.startWeight);
  let inReach = opening.length;
  for (let place = opening.length + 1; place <= size; place++) {
    while (inReach < size && canAbsorb(ball, weight[order[inReach + 1]])) inReach++;
    let nearest = place;
    let shortest = Infinity;
    for (let other = place; other <= inReach; other++) {
      const distance = field.distance(order[place - 1], order[other]);
      if (distance < shortest) {
        shortest = distance;
        nearest = other;
      }
    }
    const node = order[nearest];
    order[nearest] = order[place];
    order[place] = node;
    ball += weight[node];
  }
  return order;
}
