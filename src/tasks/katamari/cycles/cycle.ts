import type { Points } from './points.js';

/** A closed tour through all points, both as a sequence and as links. */
export class Cycle {
  readonly order: Int32Array;
  readonly place: Int32Array;
  /** The two nodes beside node `v` are at `2 v` and `2 v + 1`, in either order. */
  readonly links: Int32Array;
  length = 0;

  constructor(points: Points, order: Int32Array) {
    this.order = order.slice();
    this.place = new Int32Array(order.length);
    this.links = new Int32Array(2 * order.length);
    for (let place = 0, before = order[order.length - 1]; place < order.length; before = order[place++]) {
      const node = order[place];
      this.place[node] = place;
      this.links[2 * node] = before;
      this.links[2 * before + 1] = node;
      this.length += points.distance(before, node);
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

  /** Rewrites the sequence from the links, so that it runs from node 0 to the last node, which must be linked. */
  followLinks(): void {
    const { order, place, links } = this;
    for (let at = 0, before = order.length - 1, node = 0; at < order.length; at++) {
      order[at] = node;
      place[node] = at;
      const next = links[2 * node] ^ links[2 * node + 1] ^ before;
      before = node;
      node = next;
    }
  }
}
