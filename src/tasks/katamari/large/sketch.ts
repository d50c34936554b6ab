import { instanceOf } from '../instance.js';
import { Graph } from '../search/graph.js';
import type { Nodes } from '../search/nodes.js';

/** More objects make a truer sketch, and a slower search of it. */
const MOST_OBJECTS = 390;
/** A cluster's radius, as a share of the test's. More merges more, and hides more of the way within a cluster. */
const CLUSTER_RADIUS = 0.03;

/** A small test that stands for a large one with its clusters merged. Its valid routes are valid for the large one. */
export interface Sketch {
  graph: Graph;
  /** For each of its objects, the nodes of the large test that it stands for. */
  members: number[][];
}

/** Groups of objects that lie close together and weigh about the same, lightest first. Null if there are too many. */
function clustersOf({ x, y, weight, size, radius }: Nodes): number[][] | null {
  const clusters: number[][] = [];
  const reach = (CLUSTER_RADIUS * radius) ** 2;
  for (let node = 1; node <= size && clusters.length <= MOST_OBJECTS; node++) {
    const cluster = clusters.findLast(
      ([first]) =>
        weight[node] <= 2 * weight[first] && (x[node] - x[first]) ** 2 + (y[node] - y[first]) ** 2 <= reach,
    );
    if (cluster) cluster.push(node);
    else clusters.push([node]);
  }
  return clusters.length <= MOST_OBJECTS ? clusters : null;
}

/** Splits a cluster into ever heavier parts, such that a ball that can absorb the first can go on to absorb all. */
function partsOf({ x, weight }: Nodes, cluster: number[]): number[][] {
  const parts: number[][] = [];
  let ball = 2 * weight[cluster[0]];
  let room = 0;
  for (const node of cluster.toSorted((left, right) => weight[left] - weight[right] || x[left] - x[right])) {
    if (weight[node] > room) {
      parts.push([]);
      room = ball / 2;
    }
    parts[parts.length - 1].push(node);
    room -= weight[node];
    ball += weight[node];
  }
  return parts;
}

function sumOver(group: number[], values: Float64Array): number {
  return group.reduce((sum, node) => sum + values[node], 0);
}

/** Null if the test is not made of a few clusters. */
export function sketchOf(nodes: Nodes): Sketch | null {
  const members = clustersOf(nodes)?.flatMap((cluster) => partsOf(nodes, cluster));
  if (!members || members.length > MOST_OBJECTS) return null;
  const items = members.map((group) => ({
    x: sumOver(group, nodes.x) / group.length,
    y: sumOver(group, nodes.y) / group.length,
    weight: sumOver(group, nodes.weight),
  }));
  const instance = instanceOf(nodes.startWeight, items);
  return instance.edible.length === items.length ? { graph: new Graph(instance, true), members } : null;
}
