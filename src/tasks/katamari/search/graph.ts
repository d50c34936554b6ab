import { NeighbourLists } from '../../../search/tour/neighbour-lists.js';
import type { Instance } from '../instance.js';
import { Nodes } from './nodes.js';

/** Up to this many nodes, a table of distances stays in the processor's cache and beats a square root. */
const LARGEST_TABLE = 400;
const NEAREST = 6;
const NEAREST_WITHOUT_WEIGHTS = 10;
const NEAREST_ALIKE = 5;
/** Objects are alike if their ranks by weight differ by at most this share of all objects. */
const ALIKE_RANKS = 1 / 8;

/** A test's nodes, with their distances and each one's near neighbours. */
export class Graph extends Nodes {
  /** Of all nodes. */
  readonly count = this.end + 1;
  readonly neighbours: NeighbourLists;
  /** The other end of each node's fixed leg, or the node itself. */
  readonly partner: Int32Array;
  /** A fixed leg is so far below 0 that no move drops it. This is what all of them take off a route's length. */
  fixedLegsRebate = 0;
  private fixedLeg = 0;
  private readonly hasTable: boolean = false;
  private readonly table: Float64Array;

  constructor(instance: Instance, hasWeightRule: boolean) {
    super(instance, hasWeightRule);
    const { end } = this;
    this.partner = new Int32Array(end + 1).map((_, node) => node);
    const tabled = end < LARGEST_TABLE ? end + 1 : 0;
    this.table = new Float64Array(tabled ** 2);
    for (let from = 0; from < tabled; from++) {
      for (let to = 0; to < tabled; to++) this.table[from * tabled + to] = this.distance(from, to);
    }
    this.hasTable = tabled > 0;
    this.neighbours = new NeighbourLists(this, (node) => this.neighboursOf(node));
  }

  distance(from: number, to: number): number {
    if (this.hasTable) return this.table[from * (this.end + 1) + to];
    if (from === this.end || to === this.end) return 0;
    if (this.fixedLeg !== 0 && this.partner[from] === to && from !== to) return this.fixedLeg;
    const dx = this.x[from] - this.x[to];
    const dy = this.y[from] - this.y[to];
    return Math.sqrt(dx * dx + dy * dy);
  }

  /** Makes every good route keep these legs, which then count as 0. `length` is that of a route that has them all. */
  fixLegs(legs: [number, number][], length: number): void {
    this.fixedLeg = -2 * length - 1;
    this.fixedLegsRebate = -this.fixedLeg * legs.length;
    for (const [from, to] of legs) {
      this.partner[from] = to;
      this.partner[to] = from;
      if (!this.hasTable) continue;
      this.table[from * (this.end + 1) + to] = this.table[to * (this.end + 1) + from] = this.fixedLeg;
    }
  }

  /** The mean distance to a node's three nearest: about what a visit to it adds to a route. */
  isolation(node: number): number {
    const { first, distance } = this.neighbours;
    const nearest = distance.subarray(first[node] + 1, Math.min(first[node] + 4, first[node + 1]));
    return nearest.reduce((sum, each) => sum + each, 0) / nearest.length;
  }

  /** A route sweeps the plane once for each band of weights, so the nearest objects alone would not do. */
  private neighboursOf(node: number): number[] {
    const { tree, size, end, hasWeightRule } = this;
    if (node === end) return [];
    const list = [end];
    const addNearest = (wanted: number, ranks: number): void => {
      const count = tree.findNearest(node, wanted, Math.max(node - ranks, 0), node + ranks);
      for (let index = 0; index < count; index++) list.push(tree.found[index]);
    };
    addNearest(hasWeightRule ? NEAREST : NEAREST_WITHOUT_WEIGHTS, size);
    if (hasWeightRule) addNearest(NEAREST_ALIKE, Math.floor(size * ALIKE_RANKS));
    return list;
  }
}
