import type { Budget } from '../../../base/budget.js';
import { NONE } from '../../../search/tour/problem.js';
import { instanceOf, timeOf } from '../instance.js';
import { Graph } from '../search/graph.js';
import type { Nodes } from '../search/nodes.js';
import { Region } from './region.js';

/** Neighbours for one object. More let a very short opening go further, and take quadratic time to find. */
const MOST_REACH = 200;
const QUERIES_PER_BATCH = 64;

/** How many objects a valid route takes before the ball can absorb anything. */
function openingLength({ startWeight, safeWeight, weight, size }: Nodes, route: Int32Array): number {
  let place = 0;
  for (let ball = startWeight; ball <= safeWeight && place < size;) ball += weight[route[++place]];
  return place;
}

/** 1 for the places of the opening and of the objects nearest to it, and for the route's end. */
function placesNearOpening(nodes: Nodes, route: Int32Array, neighbours: number, budget: Budget): Uint8Array {
  const { tree, size } = nodes;
  const length = openingLength(nodes, route);
  const reach = Math.min(Math.ceil(neighbours / (length + 1)), MOST_REACH);
  const isNear = new Uint8Array(route.length);
  for (let place = 0; place <= length; place++) {
    if (place % QUERIES_PER_BATCH === 0) budget.spend(QUERIES_PER_BATCH * reach);
    if (budget.isSpent) break;
    const count = tree.findNearest(route[place], reach, 0, size);
    for (let index = 0; index < count; index++) isNear[tree.found[index]] = 1;
  }
  return Uint8Array.from(route, (node, place) => (place <= length + 1 || place >= size ? 1 : isNear[node]));
}

/**
 * A region that holds a route's whole opening, as a small test of its own under the weight rule. The ends of its fixed
 * legs weigh as much as the heaviest object, so that all which those legs stand for stays behind the opening.
 */
export class OpeningRegion {
  readonly graph: Graph;
  /** The route, as the nodes of `graph`. */
  readonly presentOrder: Int32Array;
  private readonly region: Region;

  /** Each object of the opening brings in an equal share of `neighbours`, those nearest to it. */
  constructor(nodes: Nodes, route: Int32Array, neighbours: number, budget: Budget) {
    this.region = new Region(nodes, route, placesNearOpening(nodes, route, neighbours, budget));
    const { x, y, places, partner } = this.region;
    const points = Array.from({ length: places.length - 2 }, (_, id) => id + 1);
    const items = points.map((point) => ({
      x: x[point],
      y: y[point],
      weight: nodes.weight[partner[point] === NONE ? route[places[point]] : nodes.size],
    }));
    const instance = instanceOf(nodes.startWeight, items);
    const ids = points.map((point) => point - 1);
    this.graph = new Graph(instance, true);
    const order = (this.presentOrder = this.graph.orderOf(ids));
    this.graph.fixLegs(
      points.filter((point) => partner[point] === point + 1).map((point) => [order[point], order[point + 1]]),
      timeOf(instance, ids),
    );
  }

  /** The whole route, given a valid order of `graph` that keeps its fixed legs. */
  routeWith(order: Int32Array): Int32Array {
    const points = [0, ...this.graph.routeOf(order).map((id) => id + 1), this.graph.end];
    return this.region.routeWith(Int32Array.from(points));
  }
}
