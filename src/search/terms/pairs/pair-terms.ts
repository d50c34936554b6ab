import type { Objective } from '../incremental/accounts.js';
import { ExactSum } from '../statement/exact-sum.js';
import type { TermFamily } from '../statement/families.js';
import { countTerms } from '../statement/judge.js';
import type { Graph } from './graph.js';
import type { LabelMatrix } from './label-matrix.js';
import type { PairTable } from './table.js';

/** A cache may hold this many prices. */
const LARGEST_CACHE = 2 ** 24;
/** Fractions in the cache drift, so all is counted afresh after this many changes for each item. */
const CHANGES_PER_RECOUNT = 200;
/** The cache is turned on when it would save this many times its cost, and off when it saves less than it costs. */
const CACHE_MARGIN = 1.5;
/** How far the kept sum may stray between recounts, as a share of the sizes of all that it adds up. */
const MOST_DRIFT = 1e-9;

/**
 * Keeps a table's sum for one labelling. A change is priced from the item's edges, or from a cache of what each item
 * would add under each label. The cache must be updated at each change, so it pays only while most tries are refused.
 */
export class PairTerms implements Objective {
  readonly family: TermFamily;
  /** What the last try would add to the sum. */
  tried = 0;
  protected readonly graph: Graph;
  /** A rule's weights change, so it has its own. */
  protected readonly outward: Float64Array;
  protected readonly inward: Float64Array | undefined;
  protected sum = new ExactSum();
  /** By label and then item, less something that all of an item's labels share. */
  protected cache: Float64Array | undefined;
  private readonly differences: Float64Array;
  /** Since the cache was last weighed up, and since the last recount. */
  protected prices = 0;
  protected changes = 0;
  private uncounted = 0;

  /** `price` times the sum is its part of the guide. */
  constructor(
    readonly table: PairTable,
    protected readonly labels: Int32Array,
    public price: number,
  ) {
    const { graph, matrix, family } = table;
    this.family = family;
    this.graph = graph;
    this.outward = family.kind === 'rule' ? graph.outward.slice() : graph.outward;
    this.inward = family.kind === 'rule' ? graph.inward?.slice() : graph.inward;
    this.differences = new Float64Array(matrix.size);
    this.recount(this.updateCost <= CACHE_MARGIN * 2);
  }

  get value(): number {
    return this.sum.value;
  }

  /** About how many prices from the edges cost as much as one update of the cache. */
  private get updateCost(): number {
    const { size, columns } = this.table.matrix;
    return size * this.graph.size > LARGEST_CACHE ? Infinity : Math.min(size, (2 * columns.length) / size);
  }

  guide(): number {
    return this.price * this.value;
  }

  priceRelabel(item: number, label: number): number {
    return this.price * (this.tried = this.changeOf(item, label));
  }

  priceSwap(item: number, other: number): number {
    const { labels, inward } = this;
    const own = labels[item];
    const its = labels[other];
    let change = this.changeOfBoth(item, other);
    const slot = this.graph.slotOf(item, other);
    if (slot >= 0) {
      // Each of the two was priced as if the other stayed.
      const { size, values } = this.table.matrix;
      const crossed = values[own * size + its] + values[its * size + own];
      const weight = this.outward[slot] + (inward ? inward[slot] : 0);
      change += weight * (crossed - values[own * size + own] - values[its * size + its]);
    }
    return this.price * (this.tried = change);
  }

  relabel(item: number, label: number): void {
    const { cache, inward, labels } = this;
    const { matrix, transposed } = this.table;
    this.sum.add(this.changeOf(item, label));
    if (cache) this.tellNeighbours(cache, item, label, matrix, this.outward);
    if (cache && inward && transposed) this.tellNeighbours(cache, item, label, transposed, inward);
    labels[item] = label;
    this.changes++;
  }

  swap(item: number, other: number): void {
    const label = this.labels[item];
    this.relabel(item, this.labels[other]);
    this.relabel(other, label);
  }

  /** Takes on the labels of an answer that was changed unseen. Returns the rise in its part of the guide. */
  follow(labels: ArrayLike<number>): number {
    let rise = 0;
    for (let item = 0; item < labels.length; item++) {
      if (labels[item] === this.labels[item]) continue;
      rise += this.priceRelabel(item, labels[item]);
      this.relabel(item, labels[item]);
    }
    return rise;
  }

  /** To be called now and then. */
  maintain(): void {
    const { prices, changes, graph } = this;
    if (prices < graph.size * this.table.matrix.size) return;
    const isCached = prices > (this.cache ? 1 : CACHE_MARGIN) * (changes + 1) * this.updateCost;
    this.uncounted += changes;
    this.prices = this.changes = 0;
    if (isCached !== !!this.cache || this.uncounted > CHANGES_PER_RECOUNT * graph.size)
      this.recount(isCached);
  }

  /** Whether the family's own functions now give another sum. The readers must show these labels. */
  differs(): boolean {
    const { constant, matrix } = this.table;
    const sizeOf = (values?: Float64Array): number =>
      values?.reduce((sum, one) => sum + Math.abs(one), 0) ?? 0;
    const { value } = countTerms(this.family);
    if (value === this.value) return false;
    const largest = matrix.values.reduce((most, one) => Math.max(most, Math.abs(one)), 0);
    const scale =
      Math.abs(constant) + largest * (sizeOf(this.graph.loops) + sizeOf(this.outward) + sizeOf(this.inward));
    return Math.abs(value - this.value) > MOST_DRIFT * scale;
  }

  /** Adds to the weights of the edge from `item` in a slot, as `item` alone sees it. */
  protected reweigh(item: number, slot: number, outward: number, inward: number): void {
    const { matrix, transposed } = this.table;
    this.outward[slot] += outward;
    if (this.inward) this.inward[slot] += inward;
    this.addToCache(item, slot, matrix, outward);
    if (transposed) this.addToCache(item, slot, transposed, inward);
  }

  /** What each of two items would add by taking the other's label, if the other stayed. */
  protected changeOfBoth(item: number, other: number): number {
    return this.changeOf(item, this.labels[other]) + this.changeOf(other, this.labels[item]);
  }

  private changeOf(item: number, label: number): number {
    const { cache } = this;
    const { size } = this.graph;
    this.prices++;
    return cache
      ? cache[label * size + item] - cache[this.labels[item] * size + item]
      : this.changeByEdges(item, label);
  }

  private changeByEdges(item: number, label: number): number {
    const { matrix, transposed } = this.table;
    const loop = this.graph.loops[item] * (matrix.diagonal[label] - matrix.diagonal[this.labels[item]]);
    const inward = this.inward && transposed ? this.changeAlong(item, label, transposed, this.inward) : 0;
    return loop + inward + this.changeAlong(item, label, matrix, this.outward);
  }

  private changeAlong(
    item: number,
    label: number,
    { size, values }: LabelMatrix,
    weights: Float64Array,
  ): number {
    const { labels } = this;
    const { starts, others } = this.graph;
    const row = label * size;
    const oldRow = labels[item] * size;
    let change = 0;
    for (let slot = starts[item], end = starts[item + 1]; slot < end; slot++) {
      const column = labels[others[slot]];
      change += weights[slot] * (values[row + column] - values[oldRow + column]);
    }
    return change;
  }

  /** Updates the neighbours' prices for each label at which the item's old and new rows differ. */
  private tellNeighbours(
    cache: Float64Array,
    item: number,
    label: number,
    { starts, columns, excesses }: LabelMatrix,
    weights: Float64Array,
  ): void {
    const { differences } = this;
    const old = this.labels[item];
    for (let at = starts[old]; at < starts[old + 1]; at++) differences[columns[at]] = -excesses[at];
    for (let at = starts[label]; at < starts[label + 1]; at++) differences[columns[at]] += excesses[at];
    for (let at = starts[old]; at < starts[old + 1]; at++) this.spread(cache, item, columns[at], weights);
    for (let at = starts[label]; at < starts[label + 1]; at++) this.spread(cache, item, columns[at], weights);
  }

  /** Adds one label's difference to the neighbours' prices, and clears it. */
  private spread(cache: Float64Array, item: number, label: number, weights: Float64Array): void {
    const difference = this.differences[label];
    if (difference === 0) return;
    this.differences[label] = 0;
    const { starts, others, size } = this.graph;
    const row = label * size;
    for (let slot = starts[item], end = starts[item + 1]; slot < end; slot++)
      cache[row + others[slot]] += difference * weights[slot];
  }

  private addToCache(item: number, slot: number, matrix: LabelMatrix, weight: number): void {
    const { cache, graph } = this;
    const { starts, columns, excesses } = matrix;
    const label = this.labels[item];
    for (let at = starts[label]; cache && at < starts[label + 1]; at++)
      cache[columns[at] * graph.size + graph.others[slot]] += weight * excesses[at];
  }

  private recount(isCached: boolean): void {
    const { labels, outward, inward } = this;
    const { starts, others, size } = this.graph;
    const { matrix, transposed, constant } = this.table;
    this.cache = isCached ? (this.cache?.fill(0) ?? new Float64Array(size * matrix.size)) : undefined;
    this.uncounted = 0;
    const sum = (this.sum = new ExactSum());
    sum.add(constant);
    for (let item = 0; item < size; item++) {
      const loop = this.graph.loops[item];
      sum.add(loop * matrix.diagonal[labels[item]]);
      for (let label = 0; this.cache && loop !== 0 && label < matrix.size; label++)
        this.cache[label * size + item] += loop * matrix.diagonal[label];
      for (let slot = starts[item]; slot < starts[item + 1]; slot++) {
        // Without inward weights, both ends hold the whole of an edge.
        if (inward ?? item < others[slot])
          sum.add(outward[slot] * matrix.values[labels[item] * matrix.size + labels[others[slot]]]);
        this.addToCache(item, slot, matrix, outward[slot]);
        if (inward && transposed) this.addToCache(item, slot, transposed, inward[slot]);
      }
    }
  }
}
