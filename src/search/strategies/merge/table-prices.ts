import { sumBy } from '../../../base/collections.js';
import { addEdge, emptyEdges, Graph } from '../../terms/pairs/graph.js';
import { PairTerms } from '../../terms/pairs/pair-terms.js';
import type { PairTable } from '../../terms/pairs/table.js';
import type { LabelPrices } from './field.js';
import { QuadraticPrices } from './quadratic-prices.js';

/** Of a model whose whole cost lies in tables of pairs. */
class TablePrices implements LabelPrices {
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

/** One graph for all tables of two labels. An edge weighs what flipping one end from 0 adds to the same flip of the other. */
function couplingsOf(tables: PairTable[], sign: number): Graph {
  const edges = emptyEdges(sumBy(tables, ({ graph }) => graph.others.length / 2));
  for (const { graph, matrix } of tables) {
    const { size, starts, others, outward, inward } = graph;
    const bend = sign * (matrix.values[0] - matrix.values[1] - matrix.values[2] + matrix.values[3]);
    for (let item = 0; item < size; item++)
      for (let slot = starts[item]; slot < starts[item + 1]; slot++)
        if (others[slot] > item)
          addEdge(edges, item, others[slot], bend * (outward[slot] + (inward?.[slot] ?? 0)));
  }
  return new Graph(tables[0].graph.size, edges, false);
}

/** With two labels each item has one price, which can be kept up to date. That is three times as quick. */
export function pricesOfTables(tables: PairTable[], labels: Int32Array, sign: number): LabelPrices {
  const general = new TablePrices(tables, labels, sign);
  if (tables[0].matrix.size !== 2) return general;
  const rises = Float64Array.from(labels, (label, item) => general.price(item, 1 - label));
  const graph = couplingsOf(tables, sign);
  return new QuadraticPrices(labels, general.limits, rises, graph, graph.outward);
}
