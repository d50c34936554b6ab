const LONGEST_INSERTION_SORT = 24;

/**
 * Keeps a sorted copy of each node's children's chains. Few chains change from one step of the binary search to the
 * next, so a node with many children sorts only those, and merges them in.
 */
export class SortedChains {
  /** At the children's own indexes, their chains in rising order. */
  readonly sorted: Float64Array;
  /** The chains as they were last sorted. */
  private readonly known: Float64Array;
  private readonly leaving: Float64Array;
  private readonly arriving: Float64Array;

  constructor(private readonly chain: Float64Array) {
    this.sorted = new Float64Array(chain.length);
    this.known = new Float64Array(chain.length);
    this.leaving = new Float64Array(chain.length);
    this.arriving = new Float64Array(chain.length);
  }

  /** For the children `first` up to `end`. */
  update(first: number, end: number): void {
    if (end - first <= LONGEST_INSERTION_SORT) return this.sortByInsertion(first, end);
    const { chain, known, leaving, arriving } = this;
    let changes = 0;
    for (let child = first; child < end; child++) {
      if (chain[child] === known[child]) continue;
      leaving[changes] = known[child];
      arriving[changes++] = known[child] = chain[child];
    }
    if (changes === 0) return;
    if (2 * changes < end - first) return this.merge(first, end, changes);
    this.sorted.set(chain.subarray(first, end), first);
    this.sorted.subarray(first, end).sort();
  }

  private merge(first: number, end: number, changes: number): void {
    const { sorted } = this;
    const leaving = this.leaving.subarray(0, changes).sort();
    const arriving = this.arriving.subarray(0, changes).sort();
    let kept = first;
    for (let at = first, gone = 0; at < end; at++) {
      if (gone < changes && sorted[at] === leaving[gone]) gone++;
      else sorted[kept++] = sorted[at];
    }
    for (let to = end - 1, left = changes; left > 0; to--)
      sorted[to] = kept > first && sorted[kept - 1] > arriving[left - 1] ? sorted[--kept] : arriving[--left];
  }

  private sortByInsertion(first: number, end: number): void {
    const { chain, sorted } = this;
    for (let child = first; child < end; child++) {
      const length = chain[child];
      let at = child;
      for (; at > first && sorted[at - 1] > length; at--) sorted[at] = sorted[at - 1];
      sorted[at] = length;
    }
  }
}
