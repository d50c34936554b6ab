import type { Random } from '../../base/random.js';
import type { Cycle } from './cycle.js';
import { NONE } from './problem.js';

/** Splits the legs in which two tours differ into closed walks that take a leg of each in turn: AB-cycles. */
export class AlternatingCycles {
  /** Filled by `next`. The leg from an even index to the next is the host's, and the last node repeats the first. */
  readonly found: Int32Array;
  /** Four numbers a node: the host's unused legs there, and then the donor's. A lone one comes first. */
  private readonly unused: Int32Array;
  private readonly starts: Int32Array;
  private startCount = 0;
  private readonly walk: Int32Array;
  private walkEnd = 0;
  /** Two numbers a node: its even index in the walk, and its odd one. */
  private readonly indexInWalk: Int32Array;

  constructor(
    count: number,
    private readonly random: Random,
  ) {
    this.found = new Int32Array(2 * count + 2);
    this.walk = new Int32Array(2 * count + 2);
    this.unused = new Int32Array(4 * count);
    this.starts = new Int32Array(count);
    this.indexInWalk = new Int32Array(2 * count).fill(NONE);
  }

  /** Returns at how many nodes the tours differ. O(n). */
  compare({ links: host }: Cycle, { links: donor }: Cycle): number {
    const { unused, starts } = this;
    this.shortenWalk(0);
    let startCount = 0;
    for (let node = 0; node < starts.length; node++) {
      const a = host[2 * node];
      const b = host[2 * node + 1];
      const c = donor[2 * node];
      const d = donor[2 * node + 1];
      if (a + b === c + d && (a === c || a === d)) continue;
      starts[startCount++] = node;
      const isAShared = a === c || a === d;
      const isBShared = b === c || b === d;
      unused[4 * node] = isAShared ? b : a;
      unused[4 * node + 1] = isAShared || isBShared ? NONE : b;
      unused[4 * node + 2] = c === a || c === b ? d : c;
      unused[4 * node + 3] = isAShared || isBShared ? NONE : d;
    }
    return (this.startCount = startCount);
  }

  /** Finds another at random. Returns its number of legs, or 0 if none is left. */
  next(): number {
    const { walk, indexInWalk } = this;
    if (this.walkEnd <= 1 && !this.startWalk()) return 0;
    for (;;) {
      const index = this.walkEnd;
      const node = this.takeLeg(walk[index - 1], (index - 1) & 1);
      const earlier = indexInWalk[2 * node + (index & 1)];
      walk[index] = node;
      if (earlier !== NONE) return this.cutOff(earlier, index);
      indexInWalk[2 * node + (index & 1)] = this.walkEnd++;
    }
  }

  private startWalk(): boolean {
    const { starts } = this;
    this.shortenWalk(0);
    while (this.startCount > 0) {
      const index = this.random.below(this.startCount);
      const node = starts[index];
      if (this.unused[4 * node] !== NONE) {
        this.walk[0] = node;
        this.indexInWalk[2 * node] = this.walkEnd++;
        return true;
      }
      starts[index] = starts[--this.startCount];
    }
    return false;
  }

  /** `parent` is 0 for the host and 1 for the donor. Returns the leg's other end. */
  private takeLeg(from: number, parent: number): number {
    const at = 4 * from + 2 * parent;
    const to = this.unused[this.unused[at + 1] === NONE ? at : at + (this.random.bits() & 1)];
    this.markUsed(at, to);
    this.markUsed(4 * to + 2 * parent, from);
    return to;
  }

  private markUsed(at: number, other: number): void {
    const { unused } = this;
    if (unused[at] === other) unused[at] = unused[at + 1];
    unused[at + 1] = NONE;
  }

  private cutOff(first: number, last: number): number {
    const { found, walk } = this;
    const legs = last - first;
    const shift = first & 1;
    for (let index = 0; index < legs; index++) found[index] = walk[first + shift + index];
    found[legs] = found[0];
    this.shortenWalk(first + 1);
    return legs;
  }

  private shortenWalk(end: number): void {
    for (let index = end; index < this.walkEnd; index++)
      this.indexInWalk[2 * this.walk[index] + (index & 1)] = NONE;
    this.walkEnd = end;
  }
}
