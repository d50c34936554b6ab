import { components, type Edge } from './support.js';

export interface Cluster {
  nodes: number[];
  /** The cost of the cheapest edge out of it. */
  cost: number;
}

/** More clusters give more to branch on, and add dense rows that slow every solve. */
const MOST_CLUSTERS = 40;
/** A cluster is isolated if its cheapest edge out costs this many times the longest edge of its spanning tree. */
const SEPARATION = 1.05;

/**
 * The most isolated clusters of single linkage, each also with the free end added. How often a tour enters a
 * cluster is a far better thing to branch on than any one of the many like edges into it.
 */
export function clustersOf(edges: Edge[], end: number): Cluster[] {
  const byCost = edges.filter(({ to }) => to !== end).sort((left, right) => left.cost - right.cost);
  const clusterOf = Array.from({ length: end }, (_, node): Cluster => ({ nodes: [node], cost: Infinity }));
  const isolated: Cluster[] = [];
  components(end, byCost, (nodes, { from, to, cost }) => {
    // Until it is joined to another, a cluster's cost is that of the edge that formed it.
    for (const part of [clusterOf[from], clusterOf[to]])
      if (cost > SEPARATION * part.cost) isolated.push({ ...part, cost });
    const joined = { nodes: [...nodes], cost };
    for (const node of nodes) clusterOf[node] = joined;
  });
  return isolated
    .sort((left, right) => right.cost - left.cost)
    .slice(0, MOST_CLUSTERS)
    .flatMap((cluster) => [cluster, { ...cluster, nodes: [...cluster.nodes, end] }]);
}
