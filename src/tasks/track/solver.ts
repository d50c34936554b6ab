import { SortedChains } from './sorted-chains.js';
import type { Tree } from './tree.js';

export interface Track {
  length: number;
  junctions: number[];
}

const NONE = -1;

/**
 * Lays as many tracks of a least length as fit. Each node takes one chain of roads from each child, closes as many
 * tracks with them as it can, and passes up the longest chain that it can spare: a chain passed up can add at most
 * one track, so giving one up for it never pays.
 */
class TrackBuilder {
  /** The length of the chain that each node passes up, with the road to its parent. */
  readonly chain: Float64Array;
  private readonly children: SortedChains;
  private readonly sorted: Float64Array;
  private least = 0;
  /** Any least length from above `longestShort` up to `shortestLong` would have laid the same tracks. */
  longestShort = 0;
  shortestLong = Infinity;
  /** Of the last node joined: where its long chains begin in `sorted`, and which chain it passed up. */
  firstLong = 0;
  spare = NONE;

  constructor(private readonly tree: Tree) {
    this.chain = new Float64Array(tree.road);
    this.children = new SortedChains(this.chain);
    this.sorted = this.children.sorted;
  }

  /** O(n log n). `onJoined` is called after each node that has children. */
  countTracks(least: number, onJoined?: (node: number) => void): number {
    const { chain, sorted } = this;
    const { road, firstChild } = this.tree;
    this.least = least;
    this.longestShort = 0;
    this.shortestLong = Infinity;
    let tracks = 0;
    for (let node = road.length - 1; node >= 0; node--) {
      if (firstChild[node] === firstChild[node + 1]) continue;
      tracks += this.join(firstChild[node], firstChild[node + 1]);
      chain[node] = road[node] + (this.spare === NONE ? 0 : sorted[this.spare]);
      onJoined?.(node);
    }
    return tracks;
  }

  /** Pairs the longest short chain with the shortest that suits it, and so on, leaving out `skipped`. */
  pairUp(first: number, skipped: number, onPair?: (low: number, high: number) => void): number {
    const { sorted } = this;
    let pairs = 0;
    for (let low = first, high = this.firstLong - 1; low < high;) {
      if (high === skipped) high--;
      else if (low === skipped || !this.isLong(sorted[low] + sorted[high])) low++;
      else {
        onPair?.(low, high);
        pairs++;
        low++;
        high--;
      }
    }
    return pairs;
  }

  private isLong(length: number): boolean {
    if (length < this.least) {
      if (length > this.longestShort) this.longestShort = length;
      return false;
    }
    if (length < this.shortestLong) this.shortestLong = length;
    return true;
  }

  private join(first: number, end: number): number {
    this.children.update(first, end);
    let firstLong = end;
    while (firstLong > first && this.isLong(this.sorted[firstLong - 1])) firstLong--;
    this.firstLong = firstLong;
    const pairs = this.pairUp(first, NONE);
    this.spare = 2 * pairs === firstLong - first ? NONE : this.longestSpare(pairs);
    return end - firstLong + pairs;
  }

  /**
   * The pairs can be made of the longest `2 pairs + 1` short chains, less the spare one, joined from the outside in.
   * Sparing the middle chain gives pairs of equal rank; sparing a longer one shifts the inner pairs down by one.
   */
  private longestSpare(pairs: number): number {
    const { sorted } = this;
    const middle = this.firstLong - 1 - pairs;
    for (let step = pairs; step > 0; step--)
      if (!this.isLong(sorted[middle - step] + sorted[middle + step])) return middle - step;
    let shifted = 0;
    while (shifted < pairs && this.isLong(sorted[middle - shifted - 1] + sorted[middle + shifted])) shifted++;
    return middle + shifted;
  }
}

/** The most that the shortest track can measure, by binary search. O(n log n log(total length)). */
export function longestShortestTrack(tree: Tree): number {
  const builder = new TrackBuilder(tree);
  let low = 1;
  let high = Math.floor(tree.totalLength / tree.trackCount);
  while (low < high) {
    const middle = Math.ceil((low + high) / 2);
    if (builder.countTracks(middle) >= tree.trackCount) low = builder.shortestLong;
    else high = builder.longestShort;
  }
  return low;
}

/** The tracks asked for, each of the given length at least. */
export function layTracks(tree: Tree, least: number): Track[] {
  const { junction, firstChild } = tree;
  const builder = new TrackBuilder(tree);
  const { chain } = builder;
  const chainGoesOn = new Int32Array(junction.length).fill(NONE);
  const tracks: Track[] = [];
  const chainFrom = (child: number): number[] => {
    const junctions: number[] = [];
    for (let node = child; node !== NONE; node = chainGoesOn[node]) junctions.push(junction[node]);
    return junctions;
  };

  builder.countTracks(least, (node) => {
    const first = firstChild[node];
    const children = Array.from({ length: firstChild[node + 1] - first }, (_, index) => first + index);
    children.sort((left, right) => chain[left] - chain[right]);
    const close = (one: number, other: number): void => {
      const length = chain[one] + (other === NONE ? 0 : chain[other]);
      tracks.push({ length, junctions: [...chainFrom(one).reverse(), junction[node], ...chainFrom(other)] });
    };
    for (const child of children.slice(builder.firstLong - first)) close(child, NONE);
    builder.pairUp(first, builder.spare, (low, high) => close(children[low - first], children[high - first]));
    if (builder.spare !== NONE) chainGoesOn[node] = children[builder.spare - first];
  });
  return tracks.slice(0, tree.trackCount);
}
