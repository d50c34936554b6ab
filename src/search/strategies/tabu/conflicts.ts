import { IndexSet } from '../../../base/index-set.js';
import type { Graph } from '../../terms/pairs/graph.js';
import type { LabelMatrix } from '../../terms/pairs/label-matrix.js';
import type { PairTable } from '../../terms/pairs/table.js';

const NONE = -1;
/** No broken rule weighs under 1, so a smaller sum is only rounding. */
const LEAST_BREACH = 0.5;

/** The rules of one table, in one direction. */
interface Side {
  graph: Graph;
  matrix: LabelMatrix;
  weights: Float64Array;
}

function sidesOf({ graph, matrix, transposed }: PairTable): Side[] {
  const outward = { graph, matrix, weights: graph.outward };
  return graph.inward && transposed
    ? [outward, { graph, matrix: transposed, weights: graph.inward }]
    : [outward];
}

/** By how much each item would break rules over pairs, under each of a few labels. Each of those has a column. */
export class Conflicts {
  /** A row for each item, less what all of its columns share. */
  readonly table: Float64Array;
  /** By item, and by label. */
  readonly columns: Int32Array;
  readonly columnOf: Int32Array;
  /** The items in broken rules. */
  readonly suspects: IndexSet;
  private readonly shared: Float64Array;
  private readonly sides: Side[];
  private sum = 0;

  /** `labelAt` gives each column's label, and holds all of `labels`. */
  constructor(
    tables: PairTable[],
    readonly labelAt: Int32Array,
    labels: Int32Array,
  ) {
    const { length: size } = labels;
    this.sides = tables.flatMap(sidesOf);
    this.columnOf = new Int32Array(tables[0].matrix.size).fill(NONE);
    labelAt.forEach((label, column) => (this.columnOf[label] = column));
    this.columns = labels.map((label) => this.columnOf[label]);
    this.table = new Float64Array(size * labelAt.length);
    this.shared = new Float64Array(size);
    this.suspects = new IndexSet(size);
    for (const side of this.sides) labels.forEach((label, item) => this.tellNeighbours(side, item, label, 1));
    for (let item = 0; item < size; item++) this.sum += this.breachOf(item) / 2;
  }

  /** By how much all the rules are broken. */
  get breach(): number {
    return this.suspects.size > 0 ? this.sum : 0;
  }

  move(item: number, column: number): void {
    const { columns, labelAt, sides } = this;
    const old = columns[item];
    this.sum -= this.breachOf(item);
    columns[item] = column;
    this.sum += this.breachOf(item);
    this.review(item);
    for (let at = 0; at < sides.length; at++) {
      this.tellNeighbours(sides[at], item, labelAt[old], -1);
      this.tellNeighbours(sides[at], item, labelAt[column], 1);
    }
  }

  private breachOf(item: number): number {
    return this.shared[item] + this.table[item * this.labelAt.length + this.columns[item]];
  }

  private review(item: number): void {
    this.suspects.set(item, this.breachOf(item) > LEAST_BREACH);
  }

  /** Adds what an item with this label does to its neighbours, times `factor`. */
  private tellNeighbours(side: Side, item: number, label: number, factor: number): void {
    const { starts, columns, excesses, usuals } = side.matrix;
    if (usuals[label] !== 0) this.addToShared(side, item, factor * usuals[label]);
    for (let at = starts[label]; at < starts[label + 1]; at++) {
      const column = this.columnOf[columns[at]];
      if (column !== NONE) this.addToColumn(side, item, column, factor * excesses[at]);
    }
  }

  private addToShared({ graph: { starts, others }, weights }: Side, item: number, amount: number): void {
    for (let slot = starts[item]; slot < starts[item + 1]; slot++) {
      this.shared[others[slot]] += amount * weights[slot];
      this.review(others[slot]);
    }
  }

  private addToColumn(
    { graph: { starts, others }, weights }: Side,
    item: number,
    column: number,
    amount: number,
  ): void {
    const { table, columns } = this;
    const width = this.labelAt.length;
    for (let slot = starts[item], end = starts[item + 1]; slot < end; slot++) {
      const other = others[slot];
      table[other * width + column] += amount * weights[slot];
      if (columns[other] === column) this.review(other);
    }
  }
}
