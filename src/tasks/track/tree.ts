import type { NumberReader } from '../../text/number-reader.js';

export const LIMITS = { junctions: 5_000_000, length: 1e9 };

/**
 * The roads as a tree whose nodes are numbered breadth first from 0. A node's children follow one another and
 * come after it, so a loop from the last node down does what recursion would, at any depth.
 */
export interface Tree {
  trackCount: number;
  /** The input's number for each node. */
  junction: Int32Array;
  /** The length of the road to each node's parent. */
  road: Float64Array;
  /** The children of `node` are `firstChild[node]` up to `firstChild[node + 1]`. */
  firstChild: Int32Array;
}

/** Union-find with path halving. */
function leaderOf(leader: Int32Array, junction: number): number {
  let at = junction;
  while (leader[at] !== at) at = leader[at] = leader[leader[at]];
  return at;
}

export function readTree(reader: NumberReader): Tree {
  const size = reader.integer('the number of junctions', 1, LIMITS.junctions);
  const trackCount = reader.integer('the number of tracks', 1, Number.MAX_SAFE_INTEGER);
  if (trackCount >= size)
    reader.fail(`this asks for more tracks (${trackCount}) than there are roads (${size - 1})`);

  // Road r has the ends 2r and 2r + 1, and the ends at a junction form a linked list.
  const junctionAt = new Int32Array(2 * (size - 1));
  const nextEnd = new Int32Array(junctionAt.length);
  const firstEnd = new Int32Array(size + 1).fill(-1);
  const lengths = new Float64Array(size - 1);
  const leader = new Int32Array(size + 1);
  for (let junction = 1; junction <= size; junction++) leader[junction] = junction;
  for (let end = 0; end < junctionAt.length; end++) {
    const junction = (junctionAt[end] = reader.integer('a junction', 1, size));
    nextEnd[end] = firstEnd[junction];
    firstEnd[junction] = end;
    if (end % 2 === 0) continue;
    const one = leaderOf(leader, junctionAt[end - 1]);
    const other = leaderOf(leader, junction);
    if (one === other)
      reader.fail(
        `the roads are not a tree: the one from ${junctionAt[end - 1]} to ${junction} closes a cycle`,
      );
    leader[other] = one;
    lengths[end >> 1] = reader.integer("a road's length", 1, LIMITS.length);
  }

  const junction = new Int32Array(size).fill(1);
  const road = new Float64Array(size);
  const firstChild = new Int32Array(size + 1).fill(size);
  const isReached = new Uint8Array(size + 1);
  for (let node = 0, reached = 1; node < size; node++) {
    isReached[junction[node]] = 1;
    firstChild[node] = reached;
    for (let end = firstEnd[junction[node]]; end >= 0; end = nextEnd[end]) {
      if (isReached[junctionAt[end ^ 1]] === 1) continue;
      junction[reached] = junctionAt[end ^ 1];
      road[reached++] = lengths[end >> 1];
    }
  }
  return { trackCount, junction, road, firstChild };
}
