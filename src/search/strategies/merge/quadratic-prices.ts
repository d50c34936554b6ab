import type { Adjacency, LabelPrices } from './field.js';

/** Of items with two labels, whose cost is a sum over pairs of them. */
export class QuadraticPrices implements LabelPrices {
  readonly graphs: Adjacency[];

  constructor(
    readonly labels: Int32Array,
    readonly limits: Int32Array,
    /** What flipping each item adds. */
    private readonly rises: Float64Array,
    private readonly graph: Adjacency,
    /** For each slot: what the rise of the neighbour gains, if both items go from label 0 to 1. */
    private readonly couplings: Float64Array,
  ) {
    this.graphs = [graph];
  }

  price(item: number): number {
    return this.rises[item];
  }

  relabel(item: number, label: number): void {
    const { labels, rises, couplings } = this;
    const { starts, others } = this.graph;
    labels[item] = label;
    rises[item] = -rises[item];
    for (let slot = starts[item], end = starts[item + 1]; slot < end; slot++) {
      const other = others[slot];
      rises[other] += (2 * (labels[other] ^ label) - 1) * couplings[slot];
    }
  }
}
