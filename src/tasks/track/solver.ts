import type { Tree } from './tree.js';

export interface Track {
  length: number;
  junctions: number[];
}

const NONE = -1;
const LONGEST_INSERTION_SORT = 24;

/**
 * Lays as many tracks of a least length as fit. Each node takes one chain of roads from each child, closes as many
 * tracks with them as it can, and passes up the longest chain that it can spare: a chain passed up can add at most
 * one track, so giving one up for it never pays.
 */
class Layer {
  /** The length of the chain that each node passes up, with the road to its parent. */
  readonly chain: Float64Array;
  /** At the children's own indexes, their chains in rising order. */
  private readonly sorted: Float64Array;
  private least = 0;
  /** Of the last node joined: where its long chains begin in `sorted`, and which chain it passed up. */
  firstLong = 0;
  spare = NONE;

  constructor(private readonly tree: Tree) {
    this.chain = new Float64Array(tree.road.length);
    this.sorted = new Float64Array(tree.road.length);
  }

  /** O(n log n). `onJoined` is called after each node that has children. */
  countTracks(least: number, onJoined?: (node: number) => void): number {
    const { chain, sorted } = this;
    const { road, firstChild } = this.tree;
    this.least = least;
    let tracks = 0;
    for (let node = road.length - 1; node >= 0; node--) {
      chain[node] = road[node];
      if (firstChild[node] < firstChild[node + 1]) {
        tracks += this.join(firstChild[node], firstChild[node + 1]);
        if (this.spare !== NONE) chain[node] += sorted[this.spare];
        onJoined?.(node);
      }
      sorted[node] = chain[node];
    }
    return tracks;
  }

  /** Pairs the longest short chain with the shortest that suits it, and so on, leaving out `skipped`. */
  pairUp(first: number, skipped: number, onPair?: (low: number, high: number) => void): number {
    const { sorted, least } = this;
    let pairs = 0;
    for (let low = first, high = this.firstLong - 1; low < high;) {
      if (high === skipped) high--;
      else if (low === skipped || sorted[low] + sorted[high] < least) low++;
      else {
        onPair?.(low, high);
        pairs++;
        low++;
        high--;
      }
    }
    return pairs;
  }

  private join(first: number, end: number): number {
    this.sortChains(first, end);
    let firstLong = end;
    while (firstLong > first && this.sorted[firstLong - 1] >= this.least) firstLong--;
    this.firstLong = firstLong;
    const pairs = this.pairUp(first, NONE);
    this.spare = 2 * pairs === firstLong - first ? NONE : this.longestSpare(first, pairs);
    return end - firstLong + pairs;
  }

  /** If a chain can be spared, so can any shorter one. */
  private longestSpare(first: number, pairs: number): number {
    let low = first;
    let high = this.firstLong - 1;
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if (this.pairUp(first, middle) === pairs) low = middle;
      else high = middle - 1;
    }
    return low;
  }

  private sortChains(first: number, end: number): void {
    const { sorted } = this;
    if (end - first > LONGEST_INSERTION_SORT) {
      sorted.subarray(first, end).sort();
      return;
    }
    for (let next = first + 1; next < end; next++) {
      const length = sorted[next];
      let at = next;
      for (; at > first && sorted[at - 1] > length; at--) sorted[at] = sorted[at - 1];
      sorted[at] = length;
    }
  }
}

/** The most that the shortest track can measure, by binary search. O(n log n log(total length)). */
export function longestShortestTrack(tree: Tree): number {
  const layer = new Layer(tree);
  let low = 1;
  let high = Math.floor(tree.road.reduce((sum, length) => sum + length) / tree.trackCount);
  while (low < high) {
    const middle = Math.ceil((low + high) / 2);
    if (layer.countTracks(middle) >= tree.trackCount) low = middle;
    else high = middle - 1;
  }
  return low;
}

/** The tracks asked for, each of the given length at least. */
export function layTracks(tree: Tree, least: number): Track[] {
  const { junction, firstChild } = tree;
  const layer = new Layer(tree);
  const { chain } = layer;
  const chainGoesOn = new Int32Array(junction.length).fill(NONE);
  const tracks: Track[] = [];
  const chainFrom = (child: number): number[] => {
    const junctions: number[] = [];
    for (let node = child; node !== NONE; node = chainGoesOn[node]) junctions.push(junction[node]);
    return junctions;
  };

  layer.countTracks(least, (node) => {
    const first = firstChild[node];
    const children = Array.from({ length: firstChild[node + 1] - first }, (_, index) => first + index);
    children.sort((left, right) => chain[left] - chain[right]);
    const close = (one: number, other: number): void => {
      const length = chain[one] + (other === NONE ? 0 : chain[other]);
      tracks.push({ length, junctions: [...chainFrom(one).reverse(), junction[node], ...chainFrom(other)] });
    };
    for (const child of children.slice(layer.firstLong - first)) close(child, NONE);
    layer.pairUp(first, layer.spare, (low, high) => close(children[low - first], children[high - first]));
    if (layer.spare !== NONE) chainGoesOn[node] = children[layer.spare - first];
  });
  return tracks.slice(0, tree.trackCount);
}
