import type { Cycle } from './cycle.js';

/** Legs counted for each node, to higher nodes. More cost memory; any beyond these count as unique. */
const SLOTS = 16;

/** How many members of a population have each leg. Their entropy measures how much the members differ. */
export class LegCounts {
  private readonly other: Int32Array;
  private readonly count: Int32Array;
  /** What a leg adds to the entropy, by its count. */
  private readonly entropy: Float64Array;

  constructor(members: Cycle[]) {
    const nodes = members[0].order.length;
    this.other = new Int32Array(nodes * SLOTS);
    this.count = new Int32Array(nodes * SLOTS);
    this.entropy = Float64Array.from({ length: members.length + 2 }, (_, count) =>
      count === 0 ? 0 : -count * Math.log(count / members.length),
    );
    for (const member of members) this.changeAll(member, 1);
  }

  changeAll({ order }: Cycle, by: number): void {
    for (let place = 0; place < order.length; place++)
      this.change(order[place], order[(place + 1) % order.length], by);
  }

  /** Counts a leg once more or once less, by 1 or -1. Returns the rise in entropy. */
  change(from: number, to: number, by: number): number {
    const { other, count, entropy } = this;
    const first = Math.min(from, to) * SLOTS;
    const higher = Math.max(from, to);
    let slot = first;
    while (slot < first + SLOTS && other[slot] !== higher) slot++;
    if (slot === first + SLOTS) {
      slot = first;
      while (slot < first + SLOTS && count[slot] > 0) slot++;
    }
    if (slot === first + SLOTS || count[slot] + by < 0) return by * entropy[1];
    other[slot] = higher;
    count[slot] += by;
    return entropy[count[slot]] - entropy[count[slot] - by];
  }
}
