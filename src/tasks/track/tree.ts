export interface Network {
  trackCount: number;
  /** Two junctions and a length for each road. They form a tree. */
  roads: Int32Array;
}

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

// A junction's fields lie side by side, since a large tree's time goes on cache misses.
const FIELDS = 4;
const DEGREE = 0;
/** The exclusive or of these fields over a junction's remaining roads, so at a leaf they are its one road's. */
const NEIGHBOUR = 1;
const LENGTH = 2;
const NODE = 3;

/**
 * Roots a tree by taking off leaves, which needs no lists of neighbours. Node 0 is junction 1, and each other node
 * comes after its parent. O(n).
 */
function rootTree(roads: Int32Array): Record<'junction' | 'parent' | 'road', Int32Array> {
  const size = roads.length / 3 + 1;
  const fields = new Int32Array(FIELDS * (size + 1));
  const changeRoad = (from: number, to: number, length: number, degreeChange: number): void => {
    fields[FIELDS * from + DEGREE] += degreeChange;
    fields[FIELDS * from + NEIGHBOUR] ^= to;
    fields[FIELDS * from + LENGTH] ^= length;
  };
  for (let at = 0; at < roads.length; at += 3) {
    changeRoad(roads[at], roads[at + 1], roads[at + 2], 1);
    changeRoad(roads[at + 1], roads[at], roads[at + 2], 1);
  }
  const junction = new Int32Array(size).fill(1);
  const parent = new Int32Array(size);
  const road = new Int32Array(size);
  let left = size - 1;
  for (let start = 2; start <= size; start++) {
    for (let leaf = start; leaf !== 1 && fields[FIELDS * leaf + DEGREE] === 1; leaf = parent[left--]) {
      junction[left] = leaf;
      parent[left] = fields[FIELDS * leaf + NEIGHBOUR];
      road[left] = fields[FIELDS * leaf + LENGTH];
      fields[FIELDS * leaf + DEGREE] = 0;
      fields[FIELDS * leaf + NODE] = left;
      changeRoad(parent[left], leaf, road[left], -1);
    }
  }
  for (let node = 1; node < size; node++) parent[node] = fields[FIELDS * parent[node] + NODE];
  return { junction, parent, road };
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
