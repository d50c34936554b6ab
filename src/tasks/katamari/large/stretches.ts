import type { Random } from '../../../base/random.js';
import { canAbsorb } from '../instance.js';
import type { Nodes } from '../search/nodes.js';

/** The places from `first` to `last` of a route. */
export interface Stretch {
  first: number;
  last: number;
}

/** How often a stretch ends early. More moves the borders, which no search crosses, but makes smaller stretches. */
const EARLY_END_CHANCE = 0.4;

/**
 * Splits a valid route into free stretches: on entering one, the ball can already absorb all of its objects, so they
 * may come in any order.
 */
export function freeStretches(
  { weight, startWeight, size }: Nodes,
  order: Int32Array,
  random: Random,
): Stretch[] {
  const stretches: Stretch[] = [];
  for (let place = 1, ball = startWeight; place <= size;) {
    const first = place;
    const entering = ball;
    do ball += weight[order[place++]];
    while (place <= size && canAbsorb(entering, weight[order[place]]));
    if (place <= size && random.fraction() < EARLY_END_CHANCE) {
      for (const end = random.between(first + 1, place); place > end;) ball -= weight[order[--place]];
    }
    stretches.push({ first, last: place - 1 });
  }
  return stretches;
}
