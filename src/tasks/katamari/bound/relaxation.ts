import type { Highs, Model } from 'highs';
import type { Budget } from '../../../search/budget.js';
import { blossomCuts, type Cut, NEGLIGIBLE, subtourCuts, type UsedEdge } from './cuts.js';

export interface Edge {
  from: number;
  to: number;
  cost: number;
}

export interface Solution {
  cost: number;
  /** The edges in use, each with its column. */
  edges: (UsedEdge & { column: number })[];
}

/** About how many annealing moves one solve costs, for each node. */
const STEPS_PER_NODE = 200;

/** The linear relaxation of a closed tour over some of the edges, tightened by cuts. Its first edge is forced. */
export class Relaxation {
  readonly edges: Edge[] = [];
  readonly cuts: Cut[] = [];
  private readonly model: Model;
  private readonly columnsAt: number[][];

  constructor(
    private readonly highs: Highs,
    private readonly nodeCount: number,
    edges: Edge[],
    cuts: Cut[],
  ) {
    this.model = highs.createModel();
    this.model.options.set({ output_flag: false, presolve: 'off' });
    this.columnsAt = Array.from({ length: nodeCount }, () => []);
    for (let node = 0; node < nodeCount; node++) this.model.addRow(2, 2, { indices: [], values: [] });
    this.addEdges(edges);
    this.addCuts(cuts);
    this.restrict(0, 1, 1);
  }

  addEdges(edges: Edge[]): void {
    for (const edge of edges) {
      const indices = [edge.from, edge.to];
      const values = [1, 1];
      this.cuts.forEach(({ sets }, index) => {
        const holders = sets.filter((set) => set.includes(edge.from) && set.includes(edge.to)).length;
        if (holders === 0) return;
        indices.push(this.nodeCount + index);
        values.push(holders);
      });
      this.model.addCol(edge.cost, 0, 1, { indices, values });
      this.columnsAt[edge.from].push(this.edges.push(edge) - 1);
    }
  }

  restrict(column: number, least: 0 | 1, most: 0 | 1): void {
    this.model.changeColBounds(column, least, most);
  }

  /** Null if no relaxed tour is left. */
  solve(budget: Budget): Solution | null {
    const { modelStatus } = this.model.run();
    budget.spend(STEPS_PER_NODE * this.nodeCount);
    const { optimal, infeasible } = this.highs.constants.modelStatus;
    if (modelStatus === infeasible) return null;
    if (modelStatus !== optimal) throw new SolverDoubt(`HiGHS ended with status ${modelStatus}`);
    const { colValue } = this.model.getSolution();
    const columns = [...colValue.keys()].filter((column) => colValue[column] > NEGLIGIBLE);
    const edges = columns.map((column) => ({ ...this.edges[column], use: colValue[column], column }));
    return { cost: this.model.getObjectiveValue(), edges };
  }

  /** Adds cuts that the solution violates, and returns whether it found any. */
  tighten({ edges }: Solution): boolean {
    const found = [...subtourCuts(this.nodeCount, edges), ...blossomCuts(this.nodeCount, edges)];
    this.addCuts([...new Map(found.map((cut) => [JSON.stringify(cut.sets), cut])).values()]);
    return found.length > 0;
  }

  /** The last solution's multipliers. A cut's is never positive. */
  duals(): { ofNode: Float64Array; ofCut: Float64Array } {
    const { rowDual } = this.model.getSolution();
    const ofCut = rowDual.subarray(this.nodeCount).map((dual) => Math.min(dual, 0));
    return { ofNode: rowDual.subarray(0, this.nodeCount), ofCut };
  }

  /** WebAssembly memory is not collected. */
  dispose(): void {
    this.model.dispose();
  }

  private addCuts(cuts: Cut[]): void {
    for (const cut of cuts) {
      const row = new Map<number, number>();
      for (const set of cut.sets) {
        const inside = new Set(set);
        for (const column of set.flatMap((node) => this.columnsAt[node])) {
          if (inside.has(this.edges[column].to)) row.set(column, (row.get(column) ?? 0) + 1);
        }
      }
      this.model.addRow(-Infinity, cut.most, { indices: [...row.keys()], values: [...row.values()] });
      this.cuts.push(cut);
    }
  }
}

/** The solver gave no clear result, so nothing more can be proved from it. */
export class SolverDoubt extends Error {}
