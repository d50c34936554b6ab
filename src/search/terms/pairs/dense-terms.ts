import type { Graph } from './graph.js';
import { PairTerms } from './pair-terms.js';
import type { PairTable } from './table.js';

/** From this share of all pairs, one pass over all items is quicker than a pass over the edges of each of two. */
const LEAST_DENSITY = 0.3;

/** The weights and the matrix of one direction, each by rows. */
interface Side {
  weights: Float64Array;
  values: Float64Array;
}

export function isDense({ graph, matrix }: PairTable): boolean {
  return matrix.size > 2 && graph.others.length >= LEAST_DENSITY * graph.size ** 2;
}

function inRows({ size, starts, others }: Graph, bySlot: Float64Array): Float64Array {
  const weights = new Float64Array(size * size);
  for (let item = 0; item < size; item++)
    for (let slot = starts[item]; slot < starts[item + 1]; slot++)
      weights[item * size + others[slot]] = bySlot[slot];
  return weights;
}

/** Terms between most pairs of items. A swap is priced and made in one pass, from the differences of two rows. */
export class DenseTerms extends PairTerms {
  private readonly sides: Side[];
  private readonly weightChanges = new Float64Array(this.graph.size);

  constructor(table: PairTable, labels: Int32Array, sign: number) {
    super(table, labels, sign);
    const { graph, matrix, transposed } = table;
    this.sides = [{ weights: inRows(graph, graph.outward), values: matrix.values }];
    if (graph.inward && transposed)
      this.sides.push({ weights: inRows(graph, graph.inward), values: transposed.values });
  }

  override swap(item: number, other: number): void {
    const { labels, cache } = this;
    const label = labels[item];
    this.priceSwap(item, other);
    this.sum.add(this.tried);
    for (let at = 0; cache && at < this.sides.length; at++)
      this.updateCache(cache, this.sides[at], item, other);
    labels[item] = labels[other];
    labels[other] = label;
    this.changes++;
  }

  protected override changeOfBoth(item: number, other: number): number {
    if (this.cache) return super.changeOfBoth(item, other);
    const { labels, sides } = this;
    const { loops } = this.graph;
    const { diagonal } = this.table.matrix;
    let change = (loops[item] - loops[other]) * (diagonal[labels[other]] - diagonal[labels[item]]);
    for (let at = 0; at < sides.length; at++) change += this.changeOnSide(sides[at], item, other);
    this.prices++;
    return change;
  }

  private changeOnSide({ weights, values }: Side, item: number, other: number): number {
    const { labels } = this;
    const { size } = this.graph;
    const row = item * size;
    const otherRow = other * size;
    const taken = labels[other] * this.table.matrix.size;
    const given = labels[item] * this.table.matrix.size;
    let change = 0;
    for (let third = 0; third < size; third++) {
      const label = labels[third];
      change +=
        (weights[row + third] - weights[otherRow + third]) * (values[taken + label] - values[given + label]);
    }
    return change;
  }

  private updateCache(cache: Float64Array, { weights, values }: Side, item: number, other: number): void {
    const { labels, weightChanges } = this;
    const { size } = this.graph;
    const labelCount = this.table.matrix.size;
    for (let third = 0; third < size; third++)
      weightChanges[third] = weights[item * size + third] - weights[other * size + third];
    for (let label = 0; label < labelCount; label++) {
      const difference =
        values[labels[other] * labelCount + label] - values[labels[item] * labelCount + label];
      if (difference === 0) continue;
      for (let third = 0, at = label * size; third < size; third++)
        cache[at++] += difference * weightChanges[third];
    }
  }
}
