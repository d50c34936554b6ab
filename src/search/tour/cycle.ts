import type { Metric } from './problem.js';

/** A closed tour through all nodes, both as a sequence and as links. */
export class Cycle {
  readonly order: Int32Array;
  readonly place: Int32Array;
  /** The two nodes beside node `v` are at `2 v` and `2 v + 1`, in either order. */
  readonly links: Int32Array;
  length = 0;

  constructor(metric: Metric, order: Int32Array) {
    this.order = order.slice();
    this.place = new Int32Array(order.length);
    this.links = new Int32Array(2 * order.length);
    for (let place = 0, before = order[order.length - 1]; place < order.length; before = order[place++]) {
      const node = order[place];
      this.place[node] = place;
      this.links[2 * node] = before;
      this.links[2 * before + 1] = node;
      this.length += metric.distance(before, node);
    }
  }

  /** A change in length under this may be only rounding. */
  get rounding(): number {
    return Math.max(this.length, 1) * 1e-11;
  }

  hasLeg(from: number, to: number): boolean {
    return this.links[2 * from] === to || this.links[2 * from + 1] === to;
  }

  /** The node that follows `node` on the way from `before`. */
  beyond(before: number, node: number): number {
    return this.links[2 * node] ^ this.links[2 * node + 1] ^ before;
  }

  /** Rewrites the sequence from the links, so that it starts at node 0, and ends at the last node if that is linked to it. */
  followLinks(): void {
    const { order, place, links } = this;
    const last = this.hasLeg(0, order.length - 1) ? order.length - 1 : links[0];
    for (let at = 0, before = last, node = 0; at < order.length; at++) {
      order[at] = node;
      place[node] = at;
      const next = this.beyond(before, node);
      before = node;
      node = next;
    }
  }
}
