import { NONE } from '../../../search/tour/problem.js';
import type { Nodes } from '../search/nodes.js';

/**
 * A part of a route, to be searched while the rest stays as it is. Only legs between two chosen places may change.
 * Each run of other legs shrinks to one fixed leg, which may be taken either way round, and a last fixed leg stands for
 * both ends of the route. The region's points are numbered in the route's order.
 */
export class Region {
  /** Each point's place in the route. */
  readonly places: Int32Array;
  readonly x: Float64Array;
  readonly y: Float64Array;
  /** The other end of each point's fixed leg, or NONE. */
  readonly partner: Int32Array;
  readonly hasFreeEnd: boolean;

  /** `isChosen` is 1 or 0 for each place. */
  constructor(
    nodes: Nodes,
    private readonly route: Int32Array,
    isChosen: Uint8Array,
  ) {
    const isFree = (cut: number): boolean =>
      cut >= 0 && cut < nodes.end && isChosen[cut] + isChosen[cut + 1] === 2;
    const places = route.map((_, place) => place).filter((place) => isFree(place - 1) || isFree(place));
    const count = places.length;
    this.places = places;
    this.x = Float64Array.from(places, (place) => nodes.x[route[place]]);
    this.y = Float64Array.from(places, (place) => nodes.y[route[place]]);
    this.partner = places.map((place, point) => {
      if (!isFree(place)) return (point + 1) % count;
      return isFree(place - 1) ? NONE : (point + count - 1) % count;
    });
    this.hasFreeEnd = isFree(nodes.size);
  }

  /** The points as the route has them. */
  get presentOrder(): Int32Array {
    return this.places.map((_, point) => point);
  }

  /** The points as another route has them, but with the fixed legs kept. */
  orderAsIn(other: Int32Array): Int32Array {
    const { places, partner, route } = this;
    const last = places.length - 1;
    const pointOf = new Int32Array(route.length).fill(NONE);
    for (let point = 1; point < last; point++) pointOf[route[places[point]]] = point;
    const order = [0];
    for (const node of other) {
      const point = pointOf[node];
      if (point === NONE) continue;
      order.push(point);
      if (partner[point] === NONE) continue;
      order.push(partner[point]);
      pointOf[route[places[partner[point]]]] = NONE;
    }
    return Int32Array.from([...order, last]);
  }

  /** The whole route, given an order of the points that keeps the fixed legs, the first point and the last. */
  routeWith(order: Int32Array): Int32Array {
    const { places, partner, route } = this;
    const result = route.slice();
    let filled = places[0];
    for (let index = 1; index < order.length; index++) {
      const to = places[order[index]];
      if (partner[order[index]] === order[index - 1]) {
        const from = places[order[index - 1]];
        const step = Math.sign(to - from);
        for (let place = from + step; place !== to; place += step) result[++filled] = route[place];
      }
      result[++filled] = route[to];
    }
    return result;
  }
}
