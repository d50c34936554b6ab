import type { Part } from '../parts/part.js';
import { PairDomain } from '../statement/domains.js';
import type { Family, TermFamily } from '../statement/families.js';
import type { Frame } from '../statement/frame.js';
import { type EdgeList, Graph } from './graph.js';
import { LabelMatrix } from './label-matrix.js';
import { quadraticOf } from './quadratic.js';

/** With more labels than this, the matrix would take too long to fill. */
const MOST_LABELS = 2048;

/** A family as a sum over edges: each gives its weight times the matrix's entry for the labels at its ends. */
export interface PairTable {
  family: TermFamily;
  part: Part;
  graph: Graph;
  matrix: LabelMatrix;
  /** For the graph's inward weights. Undefined if the matrix is symmetric. */
  transposed: LabelMatrix | undefined;
  /** What no change of labels alters. */
  constant: number;
}

function tableOf(family: TermFamily, part: Part, edges: EdgeList, matrix: LabelMatrix): PairTable {
  const transposed = matrix.transposed();
  const graph = new Graph(part.size, edges, !!transposed);
  const table = { family, part, graph, matrix, transposed, constant: 0 };
  const isSameBothWays = graph.inward?.every((weight, slot) => weight === graph.outward[slot]);
  if (!transposed || !isSameBothWays || family.kind === 'rule') return table;
  // Each edge has its reverse, so the mean of the two directions gives the same sum in half the work.
  const mean = matrix.values.map((value, at) => (value + transposed.values[at]) / 2);
  return tableOf(family, part, edges, new LabelMatrix(matrix.size, mean));
}

/** The table of a family over `pairs`, unless it reads more than its two labels. */
function declaredTable(frame: Frame, family: TermFamily, domain: PairDomain): PairTable | undefined {
  const { cells, parts } = frame.statement;
  const part = parts.find(({ labels }) => labels?.read === domain.labelOf);
  const count = part?.labels?.count ?? Infinity;
  const isRule = family.kind === 'rule';
  const isOdd = (from: number, edge: number): boolean => from === domain.to[edge] || domain.weights[edge] < 1;
  if (!part || count > MOST_LABELS || (isRule && domain.from.some(isOdd))) return undefined;
  const term = family.term as (one: number, other: number) => number;
  const values = frame.attempt(family, () =>
    new Float64Array(count ** 2).map((_, at) => term(Math.floor(at / count), at % count)),
  );
  if (cells.reads > 0 || !values?.every(Number.isFinite)) return undefined;
  return tableOf(family, part, domain, new LabelMatrix(count, values));
}

function foundTable(frame: Frame, family: TermFamily): PairTable | undefined {
  const found = family.kind === 'sum' ? quadraticOf(frame, family) : undefined;
  if (!found) return undefined;
  const { part, edges, constant } = found;
  return { ...tableOf(family, part, edges, new LabelMatrix(2, Float64Array.of(0, 0, 0, 1))), constant };
}

/** The tables of the families that can have one. The frame is of any answer, and is spoilt. */
export function tablesOf(frame: Frame): Map<Family, PairTable> {
  const tables = new Map<Family, PairTable>();
  for (const family of frame.statement.families) {
    if (!('domain' in family) || family.size === 0) continue;
    const { domain } = family;
    const table =
      domain instanceof PairDomain ? declaredTable(frame, family, domain) : foundTable(frame, family);
    if (table) tables.set(family, table);
  }
  return tables;
}
