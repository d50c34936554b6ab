/** With up to this many items, the edge between two is looked up in a matrix, and not among an item's edges. */
const MOST_ITEMS_IN_MATRIX = 1024;

export interface EdgeList {
  size: number;
  from: Int32Array;
  to: Int32Array;
  weights: Float64Array;
}

export function addEdge(edges: EdgeList, from: number, to: number, weight: number): void {
  if (edges.size === edges.from.length) {
    const { from, to, weights } = edges;
    Object.assign(edges, emptyEdges(2 * edges.size + 1), { size: edges.size });
    edges.from.set(from);
    edges.to.set(to);
    edges.weights.set(weights);
  }
  edges.from[edges.size] = from;
  edges.to[edges.size] = to;
  edges.weights[edges.size++] = weight;
}

export function emptyEdges(room: number): EdgeList {
  return { size: 0, from: new Int32Array(room), to: new Int32Array(room), weights: new Float64Array(room) };
}

/** Weighted edges by item. Each item has one slot for each of its neighbours, in which all edges between them add up. */
export class Graph {
  /** An item's slots are those from `starts[item]` up to `starts[item + 1]`. */
  readonly starts: Int32Array;
  readonly others: Int32Array;
  /** The weight from the item to its neighbour. Without `inward`, it holds both directions. */
  readonly outward: Float64Array;
  readonly inward: Float64Array | undefined;
  /** The weight of the edges from each item to itself, which have no slot. */
  readonly loops: Float64Array;
  private readonly matrix: Int32Array | undefined;

  constructor(
    readonly size: number,
    edges: EdgeList,
    isDirected: boolean,
  ) {
    const { firsts, ends } = endsByItem(size, edges);
    const others = new Int32Array(ends.length);
    const outward = new Float64Array(ends.length);
    const inward = isDirected ? new Float64Array(ends.length) : outward;
    const starts = (this.starts = new Int32Array(size + 1));
    const slotOf = new Int32Array(size).fill(-1);
    const loops = (this.loops = new Float64Array(size));
    let slots = 0;
    for (let item = 0; item < size; item++) {
      for (let at = firsts[item]; at < firsts[item + 1]; at++) {
        const edge = ends[at];
        const other = edges.from[edge] + edges.to[edge] - item;
        if (other === item) {
          loops[item] += edges.weights[edge] / 2;
          continue;
        }
        if (slotOf[other] < starts[item]) others[(slotOf[other] = slots++)] = other;
        (edges.from[edge] === item ? outward : inward)[slotOf[other]] += edges.weights[edge];
      }
      starts[item + 1] = slots;
    }
    this.others = others.slice(0, slots);
    this.outward = outward.slice(0, slots);
    this.inward = isDirected ? inward.slice(0, slots) : undefined;
    if (size > MOST_ITEMS_IN_MATRIX) return;
    this.matrix = new Int32Array(size * size).fill(-1);
    for (let item = 0; item < size; item++)
      for (let slot = starts[item]; slot < starts[item + 1]; slot++)
        this.matrix[item * size + others[slot]] = slot;
  }

  /** -1 if the two are not neighbours. */
  slotOf(item: number, other: number): number {
    const { matrix, starts, others } = this;
    if (matrix) return matrix[item * this.size + other];
    for (let slot = starts[item]; slot < starts[item + 1]; slot++) if (others[slot] === other) return slot;
    return -1;
  }
}

/** Each edge twice, sorted by the item at that end. */
function endsByItem(
  size: number,
  { size: count, from, to }: EdgeList,
): Record<'firsts' | 'ends', Int32Array> {
  const firsts = new Int32Array(size + 1);
  for (let edge = 0; edge < count; edge++) {
    firsts[from[edge]]++;
    firsts[to[edge]]++;
  }
  for (let item = 0; item < size; item++) firsts[item + 1] += firsts[item];
  const ends = new Int32Array(2 * count);
  for (let edge = count - 1; edge >= 0; edge--) ends[--firsts[from[edge]]] = ends[--firsts[to[edge]]] = edge;
  return { firsts, ends };
}
