import type { Highs } from 'highs';
import type { Budget } from '../../../base/budget.js';
import type { Random } from '../../../base/random.js';
import type { Graph } from '../search/graph.js';
import { ORIGIN } from '../search/nodes.js';
import { type Cluster, clustersOf } from './clusters.js';
import { type Quantity, Relaxation, type Solution, UnclearResult } from './relaxation.js';
import { type Cut, type Edge, NEGLIGIBLE } from './support.js';

export const LARGEST_PROVABLE = 600;
/** Costs are scaled so that the path costs this much, which puts the solver's tolerances far under RELATIVE_GAP. */
const PATH_COST = 1e6;
/** What is proved: no path is shorter by more than this share. */
const RELATIVE_GAP = 1e-10;
const BRANCH_CANDIDATES = 6;
const CUT_ROUNDS_PER_BRANCH = 5;

interface Pricing {
  bound: number;
  priced: (Edge & { reducedCost: number })[];
}

let loading: Promise<Highs> | undefined;

function loadHighs(): Promise<Highs> {
  // The package's types describe its CommonJS build, where the loader sits one level deeper.
  return (loading ??= import('highs').then((module) =>
    (module.default as unknown as () => Promise<Highs>)(),
  ));
}

/**
 * Branch and cut for the shortest path from the origin, seen as a closed tour with a forced edge from the free
 * end back to the origin. Cuts stay valid in every branch, which a MIP solver without lazy constraints could not
 * use: it would start its tree again for each subtour that it met.
 */
class Proof {
  /** No path is shorter. */
  lowerBound = 0;
  isProved = false;
  private readonly scale: number;
  private bestCost = PATH_COST;

  constructor(
    private readonly highs: Highs,
    private readonly graph: Graph,
    /** The best path known, which the proof may improve. */
    public order: Int32Array,
    private readonly random: Random,
    private readonly budget: Budget,
  ) {
    this.scale = PATH_COST / graph.lengthOf(order);
  }

  run(): void {
    const { edges, cuts } = this.withRelaxation(this.firstEdges(), [], [], (root) => this.solveRoot(root));
    this.isProved = this.lowerBound * this.scale >= this.cutoff;
    if (this.isProved || this.budget.isSpent) return;
    const clusters = clustersOf(edges, this.graph.end);
    this.isProved = this.withRelaxation(edges, cuts, clusters, (tree) => this.branch(tree));
  }

  /** Only a cost under this counts as an improvement. */
  private get cutoff(): number {
    return this.bestCost * (1 - RELATIVE_GAP);
  }

  private withRelaxation<Result>(
    edges: Edge[],
    cuts: Cut[],
    clusters: Cluster[],
    use: (relaxation: Relaxation) => Result,
  ): Result {
    const forcedFirst = [this.edge(ORIGIN, this.graph.end), ...edges.filter((edge) => !this.isForced(edge))];
    const relaxation = new Relaxation(this.highs, this.graph.count, { edges: forcedFirst, cuts, clusters });
    try {
      return use(relaxation);
    } finally {
      relaxation.dispose();
    }
  }

  private edge(one: number, other: number): Edge {
    const cost = this.graph.distance(one, other) * this.scale;
    return { from: Math.min(one, other), to: Math.max(one, other), cost };
  }

  private isForced({ from, to }: Edge): boolean {
    return from === ORIGIN && to === this.graph.end;
  }

  private keyOf({ from, to }: Edge): number {
    return from * this.graph.count + to;
  }

  /** The edges to start from: those between neighbours, and the known path's, which make the program feasible. */
  private firstEdges(): Edge[] {
    const { first, node: near } = this.graph.neighbours;
    const edges = [...this.order.subarray(0, -1)].flatMap((node, place) =>
      [this.order[place + 1], ...near.subarray(first[node], first[node + 1])].map((other) =>
        this.edge(node, other),
      ),
    );
    return [...new Map(edges.map((edge) => [this.keyOf(edge), edge])).values()];
  }

  /** Adds cuts and edges until neither helps. Returns the edges that a shorter path could use, and the tight cuts. */
  private solveRoot(root: Relaxation): { edges: Edge[]; cuts: Cut[] } {
    for (;;) {
      const solution = root.solve(Infinity, this.budget);
      if (!solution) throw new UnclearResult('the known path was ruled out');
      if (!this.budget.isSpent && root.tighten(solution, this.random)) continue;

      const { ofNode, ofCut } = root.duals();
      const { bound, priced } = this.priceAllEdges(root.cuts, ofNode, ofCut);
      this.lowerBound = Math.max(this.lowerBound, bound / this.scale);
      const present = new Set(root.edges.map((edge) => this.keyOf(edge)));
      const wanted = priced.filter(
        (edge) => edge.reducedCost < -NEGLIGIBLE && !present.has(this.keyOf(edge)),
      );
      if (wanted.length === 0 || this.budget.isSpent)
        return { edges: priced, cuts: root.cuts.filter((_, index) => ofCut[index] < 0) };
      root.addEdges(
        wanted.sort((left, right) => left.reducedCost - right.reducedCost).slice(0, this.graph.count),
      );
    }
  }

  /** Finds every edge's reduced cost, and a bound that by weak duality holds whatever the solver's accuracy. */
  private priceAllEdges(cuts: Cut[], ofNode: Float64Array, ofCut: Float64Array): Pricing {
    const nodeCount = this.graph.count;
    const cutTerms = new Float64Array(nodeCount * nodeCount);
    let bound = ofNode.reduce((sum, dual) => sum + 2 * dual, 0);
    cuts.forEach(({ sets, most }, index) => {
      if (ofCut[index] === 0) return;
      bound += most * ofCut[index];
      for (const set of sets)
        for (const from of set) for (const to of set) cutTerms[from * nodeCount + to] -= ofCut[index];
    });

    const priced = [];
    for (let from = 0; from < nodeCount; from++) {
      for (let to = from + 1; to < nodeCount; to++) {
        const edge = this.edge(from, to);
        const reducedCost = edge.cost - ofNode[from] - ofNode[to] + cutTerms[this.keyOf(edge)];
        if (reducedCost < 0 || this.isForced(edge)) bound += reducedCost;
        priced.push({ from, to, cost: edge.cost, reducedCost });
      }
    }
    return { bound, priced: priced.filter(({ reducedCost }) => bound + reducedCost < this.cutoff) };
  }

  /** Searches all below the present branch, depth first. Returns whether it finished. */
  private branch(tree: Relaxation): boolean {
    for (let round = 0; !this.budget.isSpent; round++) {
      const solution = tree.solve(this.cutoff, this.budget);
      if (!solution) return true;
      const isWhole = solution.fractional.length === 0;
      if ((round < CUT_ROUNDS_PER_BRANCH || isWhole) && tree.tighten(solution, this.random)) continue;
      if (isWhole) {
        this.takeAsBest(solution);
        return true;
      }
      const { quantity, ranges } = this.strongestSplit(tree, solution);
      return ranges.every((range) => tree.within(quantity, range, () => this.branch(tree)));
    }
    return false;
  }

  /** Strong branching: of a few costly quantities far from whole, picks the one whose two branches cost most. */
  private strongestSplit(
    tree: Relaxation,
    { fractional, cost }: Solution,
  ): { quantity: Quantity; ranges: number[][] } {
    const splits = fractional
      .map(({ quantity, value }) => ({
        quantity,
        ranges: [
          [Math.ceil(value), quantity.most],
          [quantity.least, Math.floor(value)],
        ],
        priority: (value % 1) * (1 - (value % 1)) * (1 + quantity.cost),
      }))
      .sort((left, right) => right.priority - left.priority)
      .slice(0, BRANCH_CANDIDATES);
    const strengths = splits.map(({ quantity, ranges }) => {
      const costs = ranges.map((range) => tree.within(quantity, range, () => tree.leastCost(this.budget)));
      return costs.reduce(
        (product, raised) => product * (Math.min(raised, this.cutoff) - cost + NEGLIGIBLE),
        1,
      );
    });
    return splits[strengths.indexOf(Math.max(...strengths))];
  }

  /** Takes a whole solution with no subtour as the best path. */
  private takeAsBest({ edges, cost }: Solution): void {
    // Each node keeps the xor of its two neighbours, so that the one before it gives the one after.
    const bothNeighbours = new Int32Array(this.graph.count);
    for (const { from, to } of edges) {
      bothNeighbours[from] ^= to;
      bothNeighbours[to] ^= from;
    }
    const order = new Int32Array(this.graph.count);
    for (let place = 1; place < order.length; place++) {
      order[place] = bothNeighbours[order[place - 1]] ^ (place === 1 ? this.graph.end : order[place - 2]);
    }
    this.order = order;
    this.bestCost = cost;
  }
}

/** Tries to prove that no path is shorter than `order`, whose length must not be 0. The graph has no weight rule. */
export async function proveShortest(
  graph: Graph,
  order: Int32Array,
  random: Random,
  budget: Budget,
): Promise<Proof> {
  const proof = new Proof(await loadHighs(), graph, order, random, budget);
  try {
    proof.run();
  } catch (error) {
    if (!(error instanceof UnclearResult)) throw error;
  }
  return proof;
}
