/** Node 0 is junction 1, and each other node comes after its parent. */
export interface RootedTree {
  junction: Int32Array;
  parent: Int32Array;
  /** The length of the road to the parent. */
  road: Int32Array;
}

// A junction's fields lie side by side, since a large tree's time goes on cache misses.
const FIELDS = 4;
const DEGREE = 0;
/** The exclusive or of these fields over a junction's remaining roads, so at a leaf they are its one road's. */
const NEIGHBOUR = 1;
const LENGTH = 2;
const NODE = 3;

function changeRoad(
  fields: Int32Array,
  from: number,
  to: number,
  length: number,
  degreeChange: number,
): void {
  fields[FIELDS * from + DEGREE] += degreeChange;
  fields[FIELDS * from + NEIGHBOUR] ^= to;
  fields[FIELDS * from + LENGTH] ^= length;
}

/**
 * Roots a tree by taking off leaves, which needs no lists of neighbours. `roads` holds two junctions and a length for
 * each road. O(n).
 */
export function rootTree(roads: Int32Array): RootedTree {
  const size = roads.length / 3 + 1;
  const fields = new Int32Array(FIELDS * (size + 1));
  for (let at = 0; at < roads.length; at += 3) {
    changeRoad(fields, roads[at], roads[at + 1], roads[at + 2], 1);
    changeRoad(fields, roads[at + 1], roads[at], roads[at + 2], 1);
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
      changeRoad(fields, parent[left], leaf, road[left], -1);
    }
  }
  for (let node = 1; node < size; node++) parent[node] = fields[FIELDS * parent[node] + NODE];
  return { junction, parent, road };
}
