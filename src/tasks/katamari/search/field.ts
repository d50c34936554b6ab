import Flatbush from 'flatbush';
import type { Instance, Route } from '../instance.js';

export const ORIGIN = 0;
/** Up to this many nodes, a table of distances stays in the processor's cache and beats a square root. */
const LARGEST_TABLE = 400;
const NEAREST = 6;
const NEAREST_WITHOUT_WEIGHTS = 10;
const NEAREST_ALIKE = 5;
/** Objects are alike if their ranks by weight differ by at most this share of all objects. */
const ALIKE_RANKS = 1 / 8;

/**
 * A test laid out for search. Node 0 is the origin, nodes 1 to `size` are the edible objects from the lightest
 * up, and the last node is a free end at distance 0 from all, which spares moves a special case.
 */
export class Field {
  readonly size: number;
  readonly end: number;
  readonly x: Float64Array;
  readonly y: Float64Array;
  /** All zero if the weight rule is off. */
  readonly weight: Float64Array;
  readonly startWeight: number;
  /** A ball heavier than this can absorb anything. */
  readonly safeWeight: number;
  /** Node `v` has `neighbours[firstNeighbour[v]]` up to the next node's first, nearest first. */
  readonly firstNeighbour: Int32Array;
  readonly neighbours: Int32Array;
  readonly neighbourDistance: Float64Array;
  private readonly hasTable: boolean = false;
  private readonly table: Float64Array;

  constructor(
    readonly instance: Instance,
    readonly hasWeightRule: boolean,
  ) {
    const rest = { x: 0, y: 0, weight: 0 };
    const nodes = [rest, ...instance.edible.map((id) => instance.items[id]), rest];
    this.size = instance.edible.length;
    this.end = this.size + 1;
    this.x = Float64Array.from(nodes, (node) => node.x);
    this.y = Float64Array.from(nodes, (node) => node.y);
    this.weight = Float64Array.from(nodes, (node) => (hasWeightRule ? node.weight : 0));
    this.startWeight = instance.startWeight;
    this.safeWeight = 2 * this.weight[this.size];

    const tabled = nodes.length <= LARGEST_TABLE ? nodes.length : 0;
    this.table = Float64Array.from({ length: tabled ** 2 }, (_, at) =>
      this.distance(Math.floor(at / tabled), at % tabled),
    );
    this.hasTable = tabled > 0;

    const lists = this.findNeighbours();
    this.firstNeighbour = new Int32Array(nodes.length + 1);
    lists.forEach((list, node) => (this.firstNeighbour[node + 1] = this.firstNeighbour[node] + list.length));
    this.neighbours = Int32Array.from(lists.flat());
    this.neighbourDistance = Float64Array.from(
      lists.flatMap((list, node) => list.map((to) => this.distance(node, to))),
    );
  }

  distance(from: number, to: number): number {
    if (this.hasTable) return this.table[from * (this.end + 1) + to];
    if (from === this.end || to === this.end) return 0;
    const dx = this.x[from] - this.x[to];
    const dy = this.y[from] - this.y[to];
    return Math.sqrt(dx * dx + dy * dy);
  }

  /** The mean distance to a node's three nearest: about what a visit to it adds to a route. */
  isolation(node: number): number {
    const first = this.firstNeighbour[node] + 1;
    const nearest = this.neighbourDistance.subarray(
      first,
      Math.min(first + 3, this.firstNeighbour[node + 1]),
    );
    return nearest.reduce((sum, distance) => sum + distance, 0) / nearest.length;
  }

  /** A route as nodes, from the origin to the free end. */
  orderOf(route: Route): Int32Array {
    const nodeOf = new Int32Array(this.instance.items.length);
    this.instance.edible.forEach((id, rank) => (nodeOf[id] = rank + 1));
    return Int32Array.from([ORIGIN, ...route.map((id) => nodeOf[id]), this.end]);
  }

  routeOf(order: Int32Array): Route {
    return Array.from(order.subarray(1, this.end), (node) => this.instance.edible[node - 1]);
  }

  /** A route sweeps the plane once for each band of weights, so the nearest objects alone would not do. */
  private findNeighbours(): number[][] {
    const { x, y, end } = this;
    const index = new Flatbush(end);
    for (let node = 0; node < end; node++) index.add(x[node], y[node]);
    index.finish();
    const lists = Array.from({ length: end }, (_, node) => {
      const nearest = (count: number, ranks: number): number[] =>
        index.neighbors(
          x[node],
          y[node],
          count,
          Infinity,
          (to) => to !== node && Math.abs(to - node) <= ranks,
        );
      const found = this.hasWeightRule
        ? [...nearest(NEAREST, Infinity), ...nearest(NEAREST_ALIKE, this.size * ALIKE_RANKS)]
        : nearest(NEAREST_WITHOUT_WEIGHTS, Infinity);
      return [...new Set([end, ...found])].sort(
        (left, right) => this.distance(node, left) - this.distance(node, right),
      );
    });
    return [...lists, []];
  }
}
