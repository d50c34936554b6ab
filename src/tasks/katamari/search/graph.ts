import type { Instance } from '../instance.js';
import { Nodes } from './nodes.js';

/** Up to this many nodes, a table of distances stays in the processor's cache and beats a square root. */
const LARGEST_TABLE = 400;
const NEAREST = 6;
const NEAREST_WITHOUT_WEIGHTS = 10;
const NEAREST_ALIKE = 5;
/** With the free end. */
const MOST_NEIGHBOURS = 1 + Math.max(NEAREST + NEAREST_ALIKE, NEAREST_WITHOUT_WEIGHTS);
/** Objects are alike if their ranks by weight differ by at most this share of all objects. */
const ALIKE_RANKS = 1 / 8;

/** A test's nodes, with their distances and each one's near neighbours. */
export class Graph extends Nodes {
  /** Node `v` has `neighbours[firstNeighbour[v]]` up to the next node's first, nearest first. */
  readonly firstNeighbour: Int32Array;
  readonly neighbours: Int32Array;
  readonly neighbourDistance: Float64Array;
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

    this.firstNeighbour = new Int32Array(end + 2);
    this.neighbours = new Int32Array(end * MOST_NEIGHBOURS);
    this.neighbourDistance = new Float64Array(end * MOST_NEIGHBOURS);
    for (let node = 0; node < end; node++) this.findNeighbours(node);
    this.firstNeighbour[end + 1] = this.firstNeighbour[end];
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
    const first = this.firstNeighbour[node] + 1;
    const nearest = this.neighbourDistance.subarray(
      first,
      Math.min(first + 3, this.firstNeighbour[node + 1]),
    );
    return nearest.reduce((sum, distance) => sum + distance, 0) / nearest.length;
  }

  /** A route sweeps the plane once for each band of weights, so the nearest objects alone would not do. */
  private findNeighbours(node: number): void {
    this.firstNeighbour[node + 1] = this.firstNeighbour[node];
    this.addNeighbour(node, this.end);
    this.addNearest(node, this.hasWeightRule ? NEAREST : NEAREST_WITHOUT_WEIGHTS, this.size);
    if (this.hasWeightRule) this.addNearest(node, NEAREST_ALIKE, Math.floor(this.size * ALIKE_RANKS));
  }

  /** Adds the nearest nodes among those at most `ranks` lighter or heavier. */
  private addNearest(node: number, wanted: number, ranks: number): void {
    const { tree } = this;
    const count = tree.findNearest(node, wanted, Math.max(node - ranks, 0), node + ranks);
    for (let index = 0; index < count; index++) this.addNeighbour(node, tree.found[index]);
  }

  private addNeighbour(node: number, neighbour: number): void {
    const { firstNeighbour, neighbours, neighbourDistance } = this;
    const first = firstNeighbour[node];
    for (let at = first; at < firstNeighbour[node + 1]; at++) if (neighbours[at] === neighbour) return;
    const distance = this.distance(node, neighbour);
    let at = firstNeighbour[node + 1]++;
    for (; at > first && neighbourDistance[at - 1] > distance; at--) {
      neighbours[at] = neighbours[at - 1];
      neighbourDistance[at] = neighbourDistance[at - 1];
    }
    neighbours[at] = neighbour;
    neighbourDistance[at] = distance;
  }
}
