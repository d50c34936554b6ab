import type { Budget } from '../../../base/budget.js';
import type { Random } from '../../../base/random.js';
import { anneal, type Cooling, tolerance } from '../../../search/anneal.js';
import { orOpt, twoOpt } from './moves.js';
import { batchSizeFor, copyLayout, type Layout, type Tour } from './tour.js';

/** Longer stretches move more at once, and are accepted less often. */
const LONGEST_STRETCH = 12;
/** Of 256 moves, so many are 2-opt and the rest Or-opt. More turn long stretches, which the weight rule often forbids. */
const TWO_OPTS = 64;
/** What a unit of violation costs, in mean legs. It starts high, so that even a short anneal meets valid routes. */
const PRICE = { first: 100, least: 0.3, most: 1000 };
/** After each sweep the price moves so that the route is valid about three times in ten. */
const PRICE_RISE = 1.03;
const PRICE_FALL = 0.93;

/**
 * Anneals a valid tour with random 2-opt and Or-opt moves between near neighbours. It ends as the best valid route
 * met. Temperatures are in mean legs.
 */
export function annealTour(
  tour: Tour,
  cooling: Cooling,
  random: Random,
  budget: Budget,
  onRecord?: (best: Layout) => void,
): void {
  const { meanLeg } = tour;
  const moves = batchSizeFor(tour.graph);
  const best = copyLayout(tour);

  function sweep(temperature: number): number {
    tryMoves(tour, moves, temperature * meanLeg, random);
    const isValid = tour.violation === 0;
    if (isValid && tour.length < best.length - tour.rounding) {
      copyLayout(tour, best);
      onRecord?.(best);
    }
    const price = tour.price * (isValid ? PRICE_FALL : PRICE_RISE);
    tour.price = Math.min(Math.max(price, PRICE.least * meanLeg), PRICE.most * meanLeg);
    return tour.chargeBatch(moves);
  }

  tour.price = PRICE.first * meanLeg;
  anneal({ sweep }, cooling, budget);
  tour.load(best.order);
}

function tryMoves(tour: Tour, moves: number, temperature: number, random: Random): void {
  for (let move = 0; move < moves; move++) {
    const bits = random.bits();
    tour.tolerance = temperature * tolerance(bits);
    const here = 1 + random.below(tour.graph.size);
    const there = placeNear(tour, here, random);
    if ((bits & 0xff) < TWO_OPTS) tryTwoOpt(tour, here, there, bits & 1);
    else tryOrOpt(tour, here, there, random);
  }
}

/** Mostly the place of a neighbour, the nearer the likelier; one time in eight, any place. */
function placeNear(tour: Tour, place: number, random: Random): number {
  const { neighbours, end } = tour.graph;
  const node = tour.order[place];
  const count = neighbours.first[node + 1] - neighbours.first[node];
  const bits = random.bits();
  if ((bits & 7) === 0 || count === 0) return random.below(end);
  const rank = (((bits >>> 3) & 1023) * ((bits >>> 13) & 1023) * count) >>> 20;
  return tour.place[neighbours.node[neighbours.first[node] + rank]];
}

function tryTwoOpt(tour: Tour, here: number, there: number, side: number): boolean {
  const a = Math.min(here, there) - side;
  const b = Math.max(here, there) - side;
  return a >= 0 && b - a > 1 && b < tour.graph.end && twoOpt(tour, a, b);
}

/** A few objects that begin or end at `here` go beside `there`. */
function tryOrOpt(tour: Tour, here: number, there: number, random: Random): boolean {
  const bits = random.bits();
  const extra = (((bits >>> 8) & 255) * ((bits >>> 16) & 255) * LONGEST_STRETCH) >>> 16;
  const span = 1 + (bits & 1) * extra;
  const first = bits & 2 ? here - span : here - 1;
  const target = there - ((bits >>> 2) & 1);
  const a = Math.min(first, target);
  const c = Math.max(first + span, target);
  const b = 2 * first + span + target - a - c;
  if (a < 0 || a === b || b === c || c >= tour.graph.end) return false;
  const turned = bits >>> 30;
  return orOpt(tour, a, b, c, turned === 1, turned === 2);
}
