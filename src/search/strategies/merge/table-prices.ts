import type { Graph } from '../../terms/pairs/graph.js';
import { PairTerms } from '../../terms/pairs/pair-terms.js';
import type { PairTable } from '../../terms/pairs/table.js';
import type { LabelPrices } from './field.js';

/** Of a model whose whole cost lies in tables of pairs. */
export class TablePrices implements LabelPrices {
  readonly limits: Int32Array;
  readonly graphs: Graph[];
  private readonly terms: PairTerms[];

  constructor(
    tables: PairTable[],
    readonly labels: Int32Array,
    sign: number,
  ) {
    const { shape } = tables[0].part;
    const labelling = shape.kind === 'labels' ? shape.labelling : undefined;
    this.terms = tables.map((table) => new PairTerms(table, labels.slice(), sign));
    this.graphs = tables.map(({ graph }) => graph);
    this.limits = labels.map((_, item) =>
      !labelling ? 2 : labelling.isFree(item) ? labelling.limits[item] : 1,
    );
  }

  price(item: number, label: number): number {
    const { terms } = this;
    let rise = 0;
    for (let at = 0; at < terms.length; at++) rise += terms[at].priceRelabel(item, label);
    return rise;
  }

  relabel(item: number, label: number): void {
    const { terms } = this;
    for (let at = 0; at < terms.length; at++) terms[at].relabel(item, label);
    this.labels[item] = label;
  }

  maintain(): void {
    for (const terms of this.terms) terms.maintain();
  }
}

/** The same with two labels, where each item's one price can be kept up to date. That is three times as quick. */
export class TwoLabelPrices implements LabelPrices {
  readonly labels: Int32Array;
  readonly limits: Int32Array;
  readonly graphs: Graph[];
  private readonly rises: Float64Array;
  /** For each graph's slot: what the rise of the neighbour gains, if both items go from label 0 to 1. */
  private readonly couplings: Float64Array[];

  constructor(tables: PairTable[], labels: Int32Array, sign: number) {
    const general = new TablePrices(tables, labels, sign);
    ({ labels: this.labels, limits: this.limits, graphs: this.graphs } = general);
    this.rises = Float64Array.from(labels, (label, item) => general.price(item, 1 - label));
    this.couplings = tables.map(({ graph: { outward, inward }, matrix: { values } }) => {
      const bend = sign * (values[0] - values[1] - values[2] + values[3]);
      return outward.map((weight, slot) => bend * (weight + (inward?.[slot] ?? 0)));
    });
  }

  price(item: number): number {
    return this.rises[item];
  }

  relabel(item: number, label: number): void {
    const { labels, rises, graphs, couplings } = this;
    labels[item] = label;
    rises[item] = -rises[item];
    for (let at = 0; at < graphs.length; at++) {
      const { starts, others } = graphs[at];
      const coupling = couplings[at];
      for (let slot = starts[item], end = starts[item + 1]; slot < end; slot++)
        rises[others[slot]] += (2 * (labels[others[slot]] ^ label) - 1) * coupling[slot];
    }
  }
}
