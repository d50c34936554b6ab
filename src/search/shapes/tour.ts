import type { Random } from '../../base/random.js';
import { isNear, type Moves } from '../landscape.js';
import { checkFunction, checkShape } from './arguments.js';
import { orNone } from './changes.js';
import { Cycle } from './cycle.js';
import type { TourShape } from './known.js';
import { lazyTable, nearest, nearestInPlane, type Neighbours, type NeighbourTable } from './neighbours.js';
import { identity, Order } from './order.js';
import { AnyPairs, neighbourDraws } from './pairs.js';
import { type Distance, OrOpt, ThreeOpt, twoOpt } from './tour-moves.js';

export interface TourOptions {
  /** By default, each item's nearest. */
  neighbours?: Neighbours;
  /** An item's x and y, if distances follow those of the plane. Its neighbours are then found far sooner. */
  point?: (item: number) => ArrayLike<number>;
}

/** With fewer items, all tours have the same edges. */
const FEWEST_TO_CHANGE = 4;

/** The moves reverse paths and take their lengths to stay the same. */
function checkSymmetry(from: number, to: number, distance: Distance): void {
  const [there, back] = [distance(from, to), distance(to, from)];
  if (!Number.isFinite(there) || !isNear(there, back)) {
    throw new Error(
      `tour needs a finite distance that is the same both ways, but from ${from} to ${to} it is ${there}, and back ${back}`,
    );
  }
}

/** From a random item, always on to the nearest one left: among its neighbours if any is left, or else among all. */
function nearestNeighbourTour(
  size: number,
  distance: Distance,
  { starts, partners }: NeighbourTable,
  random: Random,
): Int32Array<ArrayBuffer> {
  const items = random.shuffle(identity(size));
  const order = new Order('tour', items, size);
  function nearestLeft(place: number, candidates: Int32Array): number {
    let best = -1;
    let least = Infinity;
    for (const candidate of candidates) {
      if (order.placeOf(candidate) < place) continue;
      const length = distance(items[place - 1], candidate);
      if (best >= 0 && length >= least) continue;
      best = candidate;
      least = length;
    }
    return best;
  }
  for (let place = 1; place < size; place++) {
    const from = items[place - 1];
    const neighbour = nearestLeft(place, partners.subarray(starts[from], starts[from + 1]));
    const to = neighbour >= 0 ? neighbour : nearestLeft(place, items.subarray(place));
    order.swap(place, order.placeOf(to));
  }
  return items;
}

/** A closed tour of the items 0 to `size - 1`, for a task whose objective is the least sum of `distance` along it. */
export function tour(size: number, distance: Distance, options: TourOptions = {}): TourShape {
  checkShape('tour', size, options, ['neighbours', 'point']);
  checkFunction('the distance of tour', distance);
  const { neighbours, point } = options;
  const table = lazyTable(
    size,
    neighbours ?? (point ? nearestInPlane(size, point) : nearest(size, distance)),
  );
  return {
    kind: 'tour',
    size,
    distance,
    neighbours: table,
    first: (random) => nearestNeighbourTour(size, distance, table(), random),
    moves(answer, random) {
      const cycle = new Cycle('tour', answer, size);
      if (size < FEWEST_TO_CHANGE) return orNone({});
      answer.forEach((item, place) => checkSymmetry(item, answer[(place + 1) % size], distance));
      // Neighbours alone may never join two clusters of items.
      const anyPairs = new AnyPairs({ random, size, secondSize: size });
      const moves: Moves = { twoOpt: twoOpt(cycle, distance, anyPairs, random) };
      for (const [ending, pairs] of Object.entries(neighbourDraws(random, table()))) {
        moves[`twoOpt${ending}`] = twoOpt(cycle, distance, pairs, random);
        moves[`orOpt${ending}`] = new OrOpt(cycle, distance, pairs, random, table());
        moves[`threeOpt${ending}`] = new ThreeOpt(cycle, distance, pairs, random, table());
      }
      return moves;
    },
  };
}
