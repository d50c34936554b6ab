import type { Metric } from './problem.js';

/** Each node's neighbours with their distances, nearest first. */
export class NeighbourLists {
  /** Node `v` has those from `first[v]` up to `first[v + 1]`. */
  readonly first: Int32Array;
  readonly node: Int32Array;
  readonly distance: Float64Array;

  /** Leaves out repeats, the node itself and its `partner`. Ties keep the order that `listOf` gave. */
  constructor(metric: Metric, listOf: (node: number) => ArrayLike<number>, partner?: Int32Array) {
    const nodes: number[] = [];
    const distances: number[] = [];
    this.first = new Int32Array(metric.count + 1);
    for (let node = 0; node < metric.count; this.first[++node] = nodes.length) {
      const first = nodes.length;
      const list = listOf(node);
      for (let index = 0; index < list.length; index++) {
        const other = list[index];
        if (other === node || other === partner?.[node] || nodes.includes(other, first)) continue;
        const distance = metric.distance(node, other);
        let at = nodes.length;
        for (; at > first && distances[at - 1] > distance; at--) {
          nodes[at] = nodes[at - 1];
          distances[at] = distances[at - 1];
        }
        nodes[at] = other;
        distances[at] = distance;
      }
    }
    this.node = new Int32Array(nodes);
    this.distance = new Float64Array(distances);
  }
}
