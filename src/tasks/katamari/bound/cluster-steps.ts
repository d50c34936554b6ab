import { DisjointSets } from '../../disjoint-sets.js';
import type { PointCells } from './point-cells.js';
import type { SpanningTree } from './spanning-tree.js';

/** The weight of the last direction in the next. More damps zigzags, and is slower to turn. */
const MOMENTUM = 0.6;
/** A cluster whose penalties are too low draws edges from thousands of points. The cap keeps its next step sane. */
const MOST_SURPLUS = 3;

export type Step = (penalties: Float64Array, pointSurplus: Int32Array, stepSize: number) => void;

/**
 * Subgradient steps, scaled to the points' layout. A far cluster needs all its penalties moved by about its distance
 * from the rest, and each of them tuned by the spacing within it, so no single step size will do. Here each cluster
 * of single linkage, down to single points, moves as a whole by its own surplus times its own isolation.
 *
 * The tree must be one found with no penalties. O(n log n), and then O(n) for each step.
 */
export function clusterSteps(cells: PointCells, { from, to }: SpanningTree): Step {
  const count = 2 * cells.pointCount - 1;
  /** The points are the first clusters, and each later one joins two before it. The last holds all. */
  const parent = new Int32Array(count);
  /** The length of the edge that joins a cluster to another, less that of the edge that formed it. */
  const isolation = new Float64Array(count);
  const lengths = new Float64Array(from.length).map((_, edge) => cells.distance(from[edge], to[edge]));
  const byLength = from.map((_, edge) => edge).sort((left, right) => lengths[left] - lengths[right]);
  const sets = new DisjointSets(count);
  const formedAt = new Float64Array(count);
  byLength.forEach((edge, rank) => {
    const joined = cells.pointCount + rank;
    formedAt[joined] = lengths[edge];
    for (let side = 0; side < 2; side++) {
      const part = sets.rootOf(side === 0 ? from[edge] : to[edge]);
      parent[part] = joined;
      isolation[part] = lengths[edge] - formedAt[part];
      sets.join(part, joined);
    }
  });

  const root = count - 1;
  const direction = new Float64Array(count);
  const surplus = new Int32Array(count);
  const shift = new Float64Array(count);
  return (penalties, pointSurplus, stepSize) => {
    surplus.fill(0).set(pointSurplus);
    for (let cluster = 0; cluster < root; cluster++) {
      surplus[parent[cluster]] += surplus[cluster];
      const capped = Math.max(-MOST_SURPLUS, Math.min(surplus[cluster], MOST_SURPLUS));
      direction[cluster] = MOMENTUM * direction[cluster] + (1 - MOMENTUM) * capped;
    }
    for (let cluster = root - 1; cluster >= 0; cluster--)
      shift[cluster] = shift[parent[cluster]] + stepSize * isolation[cluster] * direction[cluster];
    for (let point = 0; point < penalties.length; point++) penalties[point] += shift[point];
  };
}
