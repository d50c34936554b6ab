import type { Instance, Route } from '../instance.js';
import { KdTree } from '../../../search/kd-tree.js';

export const ORIGIN = 0;

/**
 * A test's objects in arrays. Node 0 is the origin, nodes 1 to `size` are the edible objects from the lightest up,
 * and the last node is a free end at distance 0 from all, which spares moves a special case.
 */
export class Nodes {
  readonly size: number;
  readonly end: number;
  readonly x: Float64Array;
  readonly y: Float64Array;
  /** All zero if the weight rule is off. */
  readonly weight: Float64Array;
  readonly startWeight: number;
  /** A ball heavier than this can absorb anything. */
  readonly safeWeight: number;
  /** Of all nodes but the free end. */
  readonly tree: KdTree;

  constructor(
    readonly instance: Instance,
    readonly hasWeightRule: boolean,
  ) {
    this.size = instance.edible.length;
    this.end = this.size + 1;
    this.x = new Float64Array(this.end + 1);
    this.y = new Float64Array(this.end + 1);
    this.weight = new Float64Array(this.end + 1);
    instance.edible.forEach((id, rank) => {
      const { x, y, weight } = instance.items[id];
      this.x[rank + 1] = x;
      this.y[rank + 1] = y;
      this.weight[rank + 1] = hasWeightRule ? weight : 0;
    });
    this.startWeight = instance.startWeight;
    this.safeWeight = 2 * this.weight[this.size];
    this.tree = new KdTree(this.x, this.y, this.end);
  }

  /** The distance to the farthest object: no path is shorter. */
  get radius(): number {
    const { x, y } = this;
    return Math.sqrt(x.reduce((most, _, node) => Math.max(most, x[node] * x[node] + y[node] * y[node]), 0));
  }

  /** The length of an order of all nodes. */
  lengthOf(order: Int32Array): number {
    const { x, y } = this;
    let length = 0;
    for (let place = 1; place < this.end; place++) {
      length += Math.sqrt(
        (x[order[place]] - x[order[place - 1]]) ** 2 + (y[order[place]] - y[order[place - 1]]) ** 2,
      );
    }
    return length;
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
}
