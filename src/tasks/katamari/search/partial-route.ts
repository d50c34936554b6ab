import type { Random } from '../../../base/random.js';
import type { Graph } from './graph.js';

/** Each insertion scans the route. More places than this in all would hold up the search for one child. */
const MOST_PLACES_SCANNED = 10_000_000;

/** A route put together from pieces, and then completed by cheapest insertion of the objects it lacks. */
export class PartialRoute {
  readonly order: Int32Array;
  /** 1 for each node that is in the route, or is to be passed over when copying. */
  private readonly isTaken: Uint8Array;
  count = 0;
  private readonly leg: Float64Array;
  private readonly missing: Int32Array;
  private missingCount = 0;

  constructor(
    private readonly graph: Graph,
    private readonly random: Random,
  ) {
    this.order = new Int32Array(graph.count);
    this.isTaken = new Uint8Array(graph.count);
    this.leg = new Float64Array(graph.count);
    this.missing = new Int32Array(graph.count);
  }

  clear(): void {
    this.isTaken.fill(0);
    this.count = 0;
  }

  /** Appends the nodes not yet taken from places `from` to `to` of a route, stepping by 1 or -1. */
  copy(route: Int32Array, from: number, to: number, step: number): void {
    const { order, isTaken } = this;
    let { count } = this;
    for (let place = from; place !== to + step; place += step) {
      const node = route[place];
      if (isTaken[node] === 1) continue;
      isTaken[node] = 1;
      order[count++] = node;
    }
    this.count = count;
  }

  /** Sets whether the nodes at places `from` to `to` of a route count as taken. */
  mark(route: Int32Array, from: number, to: number, isTaken: 0 | 1): void {
    for (let place = from; place <= to; place++) this.isTaken[route[place]] = isTaken;
  }

  /**
   * The route must already run from the origin to the free end. The result may still break the weight rule. Returns false if
   * too much is missing.
   */
  complete(): boolean {
    const { graph, order, missing, random } = this;
    this.isTaken.fill(0);
    this.mark(order, 0, this.count - 1, 1);
    this.missingCount = 0;
    for (let node = 1; node < graph.end; node++)
      if (this.isTaken[node] === 0) missing[this.missingCount++] = node;
    if (this.missingCount === 0) return true;
    if (this.missingCount * graph.size > MOST_PLACES_SCANNED) return false;
    for (let place = 1; place < this.count; place++)
      this.leg[place - 1] = graph.distance(order[place - 1], order[place]);

    if (random.below(2) === 0) random.shuffle(missing, this.missingCount);
    const isCautious = random.below(2) === 0;
    for (let index = 0; index < this.missingCount; index++) {
      this.insert(missing[index], this.cheapestCut(index, isCautious));
    }
    return true;
  }

  /**
   * The cheapest cut after the ball can take a missing object and before it first needs that object's weight.
   * Lighter objects still missing are assumed to come in time; with `isCautious`, only for the first of the two.
   */
  private cheapestCut(index: number, isCautious: boolean): number {
    const { graph, order, leg, missing } = this;
    const { weight } = graph;
    const node = missing[index];
    const lastCut = this.count - 2;
    let pending = 0;
    for (let later = index + 1; later < this.missingCount; later++) {
      if (weight[missing[later]] < weight[node]) pending += weight[missing[later]];
    }
    let ball = graph.startWeight + pending;
    let cut = 0;
    while (cut < lastCut && ball <= 2 * weight[node]) ball += weight[order[++cut]];
    if (isCautious) ball -= pending;

    let cheapest = cut;
    let leastDetour = Infinity;
    for (let arriving = graph.distance(node, order[cut]); cut <= lastCut; cut++) {
      const next = order[cut + 1];
      const leaving = graph.distance(node, next);
      if (arriving + leaving - leg[cut] < leastDetour) {
        leastDetour = arriving + leaving - leg[cut];
        cheapest = cut;
      }
      if (ball <= 2 * weight[next] && weight[next] > weight[node]) break;
      ball += weight[next];
      arriving = leaving;
    }
    return cheapest;
  }

  private insert(node: number, cut: number): void {
    const { graph, order, leg } = this;
    order.copyWithin(cut + 2, cut + 1, this.count);
    leg.copyWithin(cut + 2, cut + 1, this.count++);
    order[cut + 1] = node;
    leg[cut] = graph.distance(order[cut], node);
    leg[cut + 1] = graph.distance(node, order[cut + 2]);
  }
}
