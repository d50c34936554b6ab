import type { Network } from './roads.js';
import { rootTree } from './rooting.js';

/**
 * The roads as a tree whose nodes are numbered breadth first from 0. A node's children follow one another and
 * come after it, so a loop from the last node down does what recursion would, at any depth.
 */
export interface Tree {
  trackCount: number;
  totalLength: number;
  /** The input's number for each node. */
  junction: Int32Array;
  /** The length of the road to each node's parent. */
  road: Int32Array;
  /** The children of `node` are `firstChild[node]` up to `firstChild[node + 1]`. */
  firstChild: Int32Array;
}

export function treeOf({ trackCount, roads }: Network): Tree {
  const { junction, parent, road } = rootTree(roads);
  const size = junction.length;
  const eldestChild = new Int32Array(size);
  const nextSibling = new Int32Array(size);
  for (let node = 1; node < size; node++) {
    nextSibling[node] = eldestChild[parent[node]];
    eldestChild[parent[node]] = node;
  }
  const order = new Int32Array(size);
  const firstChild = new Int32Array(size + 1).fill(size);
  for (let node = 0, reached = 1; node < size; node++) {
    firstChild[node] = reached;
    for (let child = eldestChild[order[node]]; child > 0; child = nextSibling[child])
      order[reached++] = child;
  }
  // The lists of children are done with, and at this size fresh memory is slow to get.
  const tree = { trackCount, totalLength: 0, junction: eldestChild, road: nextSibling, firstChild };
  for (let node = 0; node < size; node++) {
    tree.junction[node] = junction[order[node]];
    tree.totalLength += tree.road[node] = road[order[node]];
  }
  return tree;
}
