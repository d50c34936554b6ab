import type { Cycle } from './cycle.js';
import { type Metric, NONE } from './problem.js';

export const DROP = -1;
export const ADD = 1;

/**
 * Trial changes to a cycle's links. Its sequence stays as it was until `commit`, so the subtours that k changed legs
 * leave are found in O(k log k), from the segments between the cuts.
 */
export class Rewiring {
  /** Three numbers for each change: the leg's ends, and DROP or ADD. */
  readonly changes: Int32Array;
  changesEnd = 0;
  /** By how much the changes shorten the cycle. */
  gain = 0;
  /** Filled by `findSubtours`: how many nodes each has, and one of them. */
  readonly subtourSize: Int32Array;
  readonly subtourNode: Int32Array;

  /** Segment `s` runs from the place after `cuts[s - 1]` to `cuts[s]`. Segment 0 wraps round. */
  private readonly cuts: Int32Array;
  private cutCount = 0;
  private readonly subtourOfSegment: Int32Array;

  constructor(
    private readonly metric: Metric,
    public cycle: Cycle,
  ) {
    const { count } = metric;
    // Every leg may be replaced, and then each of up to count / 3 subtours joined with four changes.
    this.changes = new Int32Array(3 * 4 * count);
    this.cuts = new Int32Array(count);
    this.subtourOfSegment = new Int32Array(count);
    this.subtourSize = new Int32Array(count);
    this.subtourNode = new Int32Array(count);
  }

  /** A node has two links, so a leg must be dropped there before another is added. */
  change(from: number, to: number, kind: number): void {
    this.relink(from, to, kind);
    this.changes[this.changesEnd++] = from;
    this.changes[this.changesEnd++] = to;
    this.changes[this.changesEnd++] = kind;
    this.gain -= kind * this.metric.distance(from, to);
  }

  undo(): void {
    const { changes } = this;
    for (let at = this.changesEnd - 3; at >= 0; at -= 3)
      this.relink(changes[at], changes[at + 1], -changes[at + 2]);
    this.changesEnd = this.gain = 0;
  }

  /** The links must form one tour. O(n). */
  commit(): void {
    this.cycle.followLinks();
    this.cycle.length -= this.gain;
    this.changesEnd = this.gain = 0;
  }

  /** Returns how many there are. So far, only the cycle's own legs may have been dropped, and none put back. */
  findSubtours(): number {
    this.sortCuts();
    this.subtourOfSegment.fill(NONE, 0, this.cutCount);
    let count = 0;
    for (let segment = 0; segment < this.cutCount; segment++) {
      if (this.subtourOfSegment[segment] === NONE) this.traceSubtour(segment, count++);
    }
    return count;
  }

  subtourOf(node: number): number {
    return this.subtourOfSegment[this.segmentOf(node)];
  }

  /** Records that one subtour has been joined to another, which leaves it empty. */
  noteJoined(subtour: number, other: number): void {
    const { subtourOfSegment, subtourSize } = this;
    for (let segment = 0; segment < this.cutCount; segment++) {
      if (subtourOfSegment[segment] === subtour) subtourOfSegment[segment] = other;
    }
    subtourSize[other] += subtourSize[subtour];
    subtourSize[subtour] = 0;
  }

  private relink(from: number, to: number, kind: number): void {
    const { links } = this.cycle;
    if (kind === ADD) {
      links[links[2 * from] === NONE ? 2 * from : 2 * from + 1] = to;
      links[links[2 * to] === NONE ? 2 * to : 2 * to + 1] = from;
    } else {
      links[links[2 * from] === to ? 2 * from : 2 * from + 1] = NONE;
      links[links[2 * to] === from ? 2 * to : 2 * to + 1] = NONE;
    }
  }

  private sortCuts(): void {
    const { changes, cuts } = this;
    const { place } = this.cycle;
    this.cutCount = 0;
    for (let at = 0; at < this.changesEnd; at += 3) {
      if (changes[at + 2] === ADD) continue;
      const low = Math.min(place[changes[at]], place[changes[at + 1]]);
      const high = Math.max(place[changes[at]], place[changes[at + 1]]);
      cuts[this.cutCount++] = high === low + 1 ? low : high;
    }
    cuts.subarray(0, this.cutCount).sort();
  }

  private segmentOf(node: number): number {
    const place = this.cycle.place[node];
    let low = 0;
    for (let high = this.cutCount; low < high;) {
      const middle = (low + high) >> 1;
      if (this.cuts[middle] < place) low = middle + 1;
      else high = middle;
    }
    return low === this.cutCount ? 0 : low;
  }

  private traceSubtour(firstSegment: number, subtour: number): void {
    const { cuts, cycle, subtourOfSegment } = this;
    const { order } = cycle;
    const count = order.length;
    let node = order[cuts[firstSegment]];
    let before = cycle.links[2 * node];
    this.subtourNode[subtour] = node;
    this.subtourSize[subtour] = 0;
    for (let segment = firstSegment; subtourOfSegment[segment] === NONE; segment = this.segmentOf(node)) {
      const first = (cuts[segment === 0 ? this.cutCount - 1 : segment - 1] + 1) % count;
      const last = cuts[segment];
      subtourOfSegment[segment] = subtour;
      this.subtourSize[subtour] += ((last - first + count) % count) + 1;
      const isForwards = node === order[first];
      const exit = order[isForwards ? last : first];
      if (first !== last) before = order[(isForwards ? last - 1 + count : first + 1) % count];
      node = cycle.beyond(before, exit);
      before = exit;
    }
  }
}
