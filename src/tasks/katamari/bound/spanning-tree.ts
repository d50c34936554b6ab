import type { Budget } from '../../../base/budget.js';
import { DisjointSets } from '../../disjoint-sets.js';
import type { PointCells } from './point-cells.js';

const MIXED = -1;
/** About this many looks at a cell or a point take as long as one step of the search. */
const LOOKS_PER_STEP = 8;
/** Fewer would notice the budget's end sooner, and read the clock more often. */
const LOOKS_PER_SPEND = 40_000;

/**
 * The exact minimum spanning tree of the complete graph in which an edge costs its length plus the penalties of
 * both ends. Borůvka's algorithm joins each component to its nearest, and a k-d tree that knows each cell's least
 * penalty rules out most pairs. About O(n log n), and O(n^2 log n) if the penalties make most edges tie.
 */
export class SpanningTree {
  /** The ends of the edges of the last tree found. */
  readonly from: Int32Array;
  readonly to: Int32Array;
  /** The tree before it, at first a chain. Its edges are good guesses, which rule out cells early. */
  private readonly oldFrom: Int32Array;
  private readonly oldTo: Int32Array;
  private edgeCount = 0;

  private readonly sets: DisjointSets;
  private readonly componentOf: Int32Array;
  /** The cheapest edge seen out of each component. */
  private readonly bestCost: Float64Array;
  private readonly bestFrom: Int32Array;
  private readonly bestTo: Int32Array;

  private readonly leastPenalty: Float64Array;
  /** The component that holds all of a cell's points, or MIXED. */
  private readonly cellComponent: Int32Array;
  private readonly stack: Int32Array;
  private looks = 0;

  /** The caller may change `penalties` between trees. */
  constructor(
    private readonly cells: PointCells,
    private readonly penalties: Float64Array,
  ) {
    const { pointCount, cellCount } = cells;
    this.from = new Int32Array(pointCount - 1).map((_, edge) => edge);
    this.to = this.from.map((point) => point + 1);
    this.oldFrom = this.from.slice();
    this.oldTo = this.to.slice();
    this.sets = new DisjointSets(pointCount);
    this.componentOf = new Int32Array(pointCount);
    this.bestCost = new Float64Array(pointCount);
    this.bestFrom = new Int32Array(pointCount);
    this.bestTo = new Int32Array(pointCount);
    this.leastPenalty = new Float64Array(cellCount);
    this.cellComponent = new Int32Array(cellCount);
    this.stack = new Int32Array(cellCount);
  }

  /** Finds the tree for the present penalties. Returns false, and leaves no tree, if the budget ends first. */
  find(budget: Budget): boolean {
    const { cellCount, pointCount, secondHalf } = this.cells;
    this.oldFrom.set(this.from);
    this.oldTo.set(this.to);
    this.sets.separateAll();
    this.findLeastPenalties();
    for (this.edgeCount = 0; this.edgeCount < pointCount - 1; this.joinComponents()) {
      this.labelComponents();
      this.offerOldEdges();
      this.looks += 2 * pointCount;
      for (let cell = 0; cell < cellCount; cell++) {
        if (secondHalf[cell] === 0) this.searchFrom(cell);
        if (this.looks < LOOKS_PER_SPEND) continue;
        this.spendLooks(budget);
        if (budget.isSpent) return false;
      }
    }
    this.spendLooks(budget);
    return true;
  }

  private spendLooks(budget: Budget): void {
    budget.spend(Math.ceil(this.looks / LOOKS_PER_STEP));
    this.looks = 0;
  }

  private findLeastPenalties(): void {
    const { leastPenalty, penalties } = this;
    const { cellCount, secondHalf, start, end } = this.cells;
    for (let cell = cellCount - 1; cell >= 0; cell--) {
      let least = Infinity;
      if (secondHalf[cell] > 0) least = Math.min(leastPenalty[cell + 1], leastPenalty[secondHalf[cell]]);
      else
        for (let point = start[cell]; point < end[cell]; point++) least = Math.min(least, penalties[point]);
      leastPenalty[cell] = least;
    }
  }

  private labelComponents(): void {
    const { componentOf, cellComponent, sets } = this;
    const { cellCount, pointCount, secondHalf, start, end } = this.cells;
    for (let point = 0; point < pointCount; point++) componentOf[point] = sets.rootOf(point);
    for (let cell = cellCount - 1; cell >= 0; cell--) {
      const first = componentOf[start[cell]];
      let isWhole = true;
      if (secondHalf[cell] > 0)
        isWhole = cellComponent[cell + 1] === first && cellComponent[secondHalf[cell]] === first;
      else
        for (let point = start[cell]; isWhole && point < end[cell]; point++)
          isWhole = componentOf[point] === first;
      cellComponent[cell] = isWhole ? first : MIXED;
    }
  }

  private offerOldEdges(): void {
    const { oldFrom, oldTo, componentOf, penalties, cells } = this;
    this.bestCost.fill(Infinity);
    for (let edge = 0; edge < oldFrom.length; edge++) {
      const from = oldFrom[edge];
      const to = oldTo[edge];
      if (componentOf[from] === componentOf[to]) continue;
      const cost = cells.distance(from, to) + penalties[from] + penalties[to];
      this.offer(from, to, cost);
      this.offer(to, from, cost);
    }
  }

  private offer(from: number, to: number, cost: number): void {
    const component = this.componentOf[from];
    if (cost >= this.bestCost[component]) return;
    this.bestCost[component] = cost;
    this.bestFrom[component] = from;
    this.bestTo[component] = to;
  }

  /** Offers every edge from a leaf's points that beats the best of its component. */
  private searchFrom(leaf: number): void {
    const { cells, stack, cellComponent, leastPenalty } = this;
    const { secondHalf } = cells;
    const component = cellComponent[leaf];
    let reach = this.searchPair(leaf, leaf);
    let depth = 0;
    // The cells beside the way down to the leaf hold all other points, and the nearest come off the stack first.
    for (let cell = 0; cell !== leaf;) {
      const second = secondHalf[cell];
      stack[depth++] = leaf < second ? second : cell + 1;
      cell = leaf < second ? cell + 1 : second;
    }
    while (depth > 0) {
      const cell = stack[--depth];
      this.looks++;
      if (component !== MIXED && cellComponent[cell] === component) continue;
      const longest = reach - leastPenalty[cell];
      if (longest <= 0 || cells.squareBetween(leaf, cell) >= longest * longest) continue;
      if (secondHalf[cell] === 0) {
        reach = this.searchPair(leaf, cell);
      } else {
        stack[depth++] = leaf < cell ? secondHalf[cell] : cell + 1;
        stack[depth++] = leaf < cell ? cell + 1 : secondHalf[cell];
      }
    }
  }

  /** Offers the edges from one leaf to another. Returns what a length plus far penalty must now beat to matter. */
  private searchPair(leaf: number, other: number): number {
    const { cells, componentOf, bestCost, penalties } = this;
    const { start, end } = cells;
    const otherComponent = this.cellComponent[other];
    const otherPenalty = this.leastPenalty[other];
    let reach = -Infinity;
    let looks = end[leaf] - start[leaf];
    for (let from = start[leaf]; from < end[leaf]; from++) {
      const component = componentOf[from];
      const longest = bestCost[component] - penalties[from] - otherPenalty;
      if (
        component !== otherComponent &&
        longest > 0 &&
        cells.squareToCell(from, other) < longest * longest
      ) {
        looks += end[other] - start[other];
        for (let to = start[other]; to < end[other]; to++) {
          if (componentOf[to] !== component)
            this.offer(from, to, cells.distance(from, to) + penalties[from] + penalties[to]);
        }
      }
      const left = bestCost[component] - penalties[from];
      if (left > reach) reach = left;
    }
    this.looks += looks;
    return reach;
  }

  /** The best edges close a cycle only where they tie, so it does not matter which of those is left out. */
  private joinComponents(): void {
    const { componentOf, bestFrom, bestTo, sets } = this;
    for (let point = 0; point < componentOf.length; point++) {
      if (componentOf[point] !== point || !sets.join(point, bestTo[point])) continue;
      this.from[this.edgeCount] = bestFrom[point];
      this.to[this.edgeCount++] = bestTo[point];
    }
  }
}
