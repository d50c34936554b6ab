import type { Highs, Model } from 'highs';
import type { Budget } from '../../../base/budget.js';
import type { Random } from '../../../base/random.js';
import type { Cluster } from './clusters.js';
import { combCuts } from './combs.js';
import { subtourCuts } from './subtours.js';
import { type Cut, type Edge, NEGLIGIBLE, type UsedEdge } from './support.js';

/** Something that is a whole number in every tour: the use of an edge, or the number of edges within a cluster. */
export interface Quantity {
  readonly kind: 'column' | 'row';
  readonly index: number;
  /** Roughly what one unit more or less costs. */
  readonly cost: number;
  least: number;
  most: number;
}

export interface Solution {
  cost: number;
  edges: UsedEdge[];
  /** The quantities that are not whole. */
  fractional: { quantity: Quantity; value: number }[];
}

/** The solver gave no clear result, so nothing more can be proved from it. */
export class UnclearResult extends Error {}

/** About how many annealing moves one solve costs, for each node. */
const STEPS_PER_NODE = 200;
const COMB_ATTEMPTS = 3;
/** A cut that has had slack for this many rounds in a row is dropped, since it only slows the solver. */
const IDLE_ROUNDS = 8;

/**
 * The linear relaxation of a closed tour over some of the edges, of which the first is forced. Its rows are the
 * nodes' degrees, then the clusters, then the cuts.
 */
export class Relaxation {
  readonly edges: Edge[] = [];
  cuts: (Cut & { idleRounds: number })[] = [];
  private readonly model: Model;
  private readonly columnsAt: number[][];
  private readonly quantities: Quantity[] = [];
  private readonly firstCutRow: number;

  constructor(
    private readonly highs: Highs,
    private readonly nodeCount: number,
    { edges, cuts, clusters }: { edges: Edge[]; cuts: Cut[]; clusters: Cluster[] },
  ) {
    this.model = highs.createModel();
    this.model.options.set({ output_flag: false, presolve: 'off' });
    this.columnsAt = Array.from({ length: nodeCount }, () => []);
    this.firstCutRow = nodeCount + clusters.length;
    for (let node = 0; node < nodeCount; node++) this.addRow([], 2, 2);
    this.addEdges(edges);
    this.restrict(this.quantities[0], 1, 1);
    clusters.forEach(({ nodes, cost }, index) => {
      this.addRow([nodes], 0, nodes.length - 1);
      this.quantities.push({ kind: 'row', index: nodeCount + index, cost, least: 0, most: nodes.length - 1 });
    });
    this.addCuts(cuts);
  }

  /** Leaves the clusters' rows as they are, so it must not be called once there are any. */
  addEdges(edges: Edge[]): void {
    for (const edge of edges) {
      const indices = [edge.from, edge.to];
      const values = [1, 1];
      this.cuts.forEach(({ sets }, index) => {
        const holders = sets.filter((set) => set.includes(edge.from) && set.includes(edge.to)).length;
        if (holders === 0) return;
        indices.push(this.firstCutRow + index);
        values.push(holders);
      });
      this.model.addCol(edge.cost, 0, 1, { indices, values });
      const index = this.edges.push(edge) - 1;
      this.columnsAt[edge.from].push(index);
      this.quantities.push({ kind: 'column', index, cost: edge.cost, least: 0, most: 1 });
    }
  }

  /** Calls `use` with a quantity held in a narrower range. */
  within<Result>(quantity: Quantity, [least, most]: number[], use: () => Result): Result {
    const before = { ...quantity };
    this.restrict(quantity, least, most);
    const result = use();
    this.restrict(quantity, before.least, before.most);
    return result;
  }

  /** Solves the linear program. Infinity if it is infeasible. */
  leastCost(budget: Budget): number {
    const { modelStatus } = this.model.run();
    budget.spend(STEPS_PER_NODE * this.nodeCount);
    const { optimal, infeasible } = this.highs.constants.modelStatus;
    if (modelStatus === infeasible) return Infinity;
    if (modelStatus !== optimal) throw new UnclearResult(`HiGHS ended with status ${modelStatus}`);
    return this.model.getObjectiveValue();
  }

  /** The cheapest relaxed tour, or null unless that costs less than `cutoff`. */
  solve(cutoff: number, budget: Budget): Solution | null {
    const cost = this.leastCost(budget);
    if (cost >= cutoff) return null;
    const { colValue, rowValue } = this.model.getSolution();
    const edges = [...colValue.keys()]
      .filter((column) => colValue[column] > NEGLIGIBLE)
      .map((column) => ({ from: this.edges[column].from, to: this.edges[column].to, use: colValue[column] }));
    const fractional = this.quantities
      .map((quantity) => ({
        quantity,
        value: (quantity.kind === 'row' ? rowValue : colValue)[quantity.index],
      }))
      .filter(({ value }) => Math.abs(value - Math.round(value)) > NEGLIGIBLE);
    return { cost, edges, fractional };
  }

  /** Adds cuts that the last solution violates, and returns whether it found any. */
  tighten({ edges }: Solution, random: Random): boolean {
    const support = { groups: Array.from({ length: this.nodeCount }, (_, node) => [node]), edges };
    let found = subtourCuts(support);
    for (let attempt = 0; attempt < COMB_ATTEMPTS && found.length === 0; attempt++)
      found = combCuts(support, random);
    if (found.length === 0) return false;
    this.dropIdleCuts();
    this.addCuts([...new Map(found.map((cut) => [JSON.stringify(cut.sets), cut])).values()]);
    return true;
  }

  /** The last solution's multipliers. A cut's is never positive. */
  duals(): { ofNode: Float64Array; ofCut: Float64Array } {
    const { rowDual } = this.model.getSolution();
    const ofCut = rowDual.subarray(this.firstCutRow).map((dual) => Math.min(dual, 0));
    return { ofNode: rowDual.subarray(0, this.nodeCount), ofCut };
  }

  /** WebAssembly memory is not collected. */
  dispose(): void {
    this.model.dispose();
  }

  private restrict(quantity: Quantity, least: number, most: number): void {
    quantity.least = least;
    quantity.most = most;
    if (quantity.kind === 'row') this.model.changeRowBounds(quantity.index, least, most);
    else this.model.changeColBounds(quantity.index, least, most);
  }

  private dropIdleCuts(): void {
    const { rowValue } = this.model.getSolution();
    const indices: number[] = [];
    this.cuts = this.cuts.filter((cut, index) => {
      const row = this.firstCutRow + index;
      cut.idleRounds = rowValue[row] < cut.most - NEGLIGIBLE ? cut.idleRounds + 1 : 0;
      if (cut.idleRounds >= IDLE_ROUNDS) indices.push(row);
      return cut.idleRounds < IDLE_ROUNDS;
    });
    if (indices.length > 0) this.model.deleteRows({ kind: 'set', indices });
  }

  private addCuts(cuts: Cut[]): void {
    for (const cut of cuts) {
      this.addRow(cut.sets, -Infinity, cut.most);
      this.cuts.push({ ...cut, idleRounds: 0 });
    }
  }

  /** Adds a row that counts the edges within each of the sets, and bounds the sum. */
  private addRow(sets: number[][], least: number, most: number): void {
    const row = new Map<number, number>();
    for (const set of sets) {
      const inside = new Set(set);
      for (const column of set.flatMap((node) => this.columnsAt[node])) {
        if (inside.has(this.edges[column].to)) row.set(column, (row.get(column) ?? 0) + 1);
      }
    }
    this.model.addRow(least, most, { indices: [...row.keys()], values: [...row.values()] });
  }
}
