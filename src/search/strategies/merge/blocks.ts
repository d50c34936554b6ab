// A block is some items with two labels that are flipped as one. Blocks make a smaller problem of the same kind, in which
// label 0 keeps a block as it is, and label 1 flips it.
import { IndexSet } from '../../../base/index-set.js';
import type { Random } from '../../../base/random.js';
import { addNeighbours, type LabelPrices } from './field.js';
import { QuadraticPrices } from './quadratic-prices.js';

/** For an item that is in no block, and so stays as it is. */
const NO_BLOCK = -1;

/** A block's items are those from `starts[block]` up to `starts[block + 1]`. */
export interface Blocks {
  items: Int32Array;
  starts: number[];
}

/** Up to `most` free items around a random one, each as a block of its own. */
export function windowOf({ graphs, limits }: LabelPrices, most: number, random: Random): Blocks {
  const { length: size } = limits;
  const reached = new IndexSet(size);
  const first = random.below(size);
  for (let at = 0, tried = 0; reached.size < Math.min(most, size);) {
    if (at < reached.size) addNeighbours(graphs, reached.members[at++], reached, () => true);
    else reached.add((first + tried++) % size);
  }
  const items = reached.members.slice(0, reached.size).filter((item) => limits[item] > 1);
  // In their own order, neighbours mostly lie close in memory.
  return { items: items.sort(), starts: Array.from({ length: items.length + 1 }, (_, block) => block) };
}

/** Joins the free neighbours that have the same key. */
export function blocksByKey({ graphs, limits }: LabelPrices, keys: Int32Array): Blocks {
  const reached = new IndexSet(keys.length);
  const starts = [0];
  let key = 0;
  const isAlike = (item: number): boolean => keys[item] === key && limits[item] > 1;
  for (let first = 0; first < keys.length; first++) {
    if (reached.has(first) || limits[first] < 2) continue;
    key = keys[first];
    reached.add(first);
    for (let at = reached.size - 1; at < reached.size; at++)
      addNeighbours(graphs, reached.members[at], reached, isAlike);
    starts.push(reached.size);
  }
  return { items: reached.members.slice(0, reached.size), starts };
}

/** Measures what flipping each block costs, and how that changes the cost of flipping each other. */
class Probe {
  private readonly blockOf: Int32Array;
  /** Each item's price while no block is flipped. */
  private readonly before: Float64Array;
  private readonly rim: IndexSet;
  /** Of the block last measured: the blocks beside it, and its coupling to each, by block. */
  readonly beside: IndexSet;
  readonly couplings: Float64Array;

  constructor(
    private readonly prices: LabelPrices,
    private readonly blocks: Blocks,
  ) {
    const { items, starts } = blocks;
    const { length: size } = prices.labels;
    this.blockOf = new Int32Array(size).fill(NO_BLOCK);
    this.before = new Float64Array(size);
    this.rim = new IndexSet(size);
    this.beside = new IndexSet(starts.length);
    this.couplings = new Float64Array(starts.length);
    for (let at = 0, block = 0; at < items.length; at++) {
      if (at === starts[block + 1]) block++;
      this.blockOf[items[at]] = block;
      this.before[items[at]] = this.priceOf(items[at]);
    }
  }

  /** Returns the block's rise, or NaN if it may not be flipped. */
  measure(block: number): number {
    const { prices, blockOf, rim, beside, couplings } = this;
    const { items, starts } = this.blocks;
    const isOutside = (item: number): boolean => blockOf[item] !== block && blockOf[item] !== NO_BLOCK;
    let rise = 0;
    let made = starts[block];
    rim.clear();
    for (; made < starts[block + 1]; made++) {
      rise += this.priceOf(items[made]);
      if (Number.isNaN(rise)) break;
      this.flip(items[made]);
      addNeighbours(prices.graphs, items[made], rim, isOutside);
    }
    beside.clear();
    for (let at = 0; at < rim.size; at++) {
      const item = rim.members[at];
      if (!beside.has(blockOf[item])) couplings[blockOf[item]] = 0;
      beside.add(blockOf[item]);
      couplings[blockOf[item]] += this.priceOf(item) - this.before[item] || 0;
    }
    while (made-- > starts[block]) this.flip(items[made]);
    return rise;
  }

  private priceOf(item: number): number {
    return this.prices.price(item, 1 - this.prices.labels[item]);
  }

  private flip(item: number): void {
    this.prices.relabel(item, 1 - this.prices.labels[item]);
  }
}

/**
 * The problem whose items are the blocks. Its prices are exact if those given are sums over pairs, and else a guess.
 * A block that bears on no other, and gains nothing by itself, is fixed.
 */
export function contracted(prices: LabelPrices, blocks: Blocks): QuadraticPrices {
  const size = blocks.starts.length - 1;
  const probe = new Probe(prices, blocks);
  const [rises, limits, starts] = [new Float64Array(size), new Int32Array(size), new Int32Array(size + 1)];
  const others: number[] = [];
  const couplings: number[] = [];
  for (let block = 0; block < size; block++) {
    const rise = (rises[block] = probe.measure(block));
    for (let at = 0; at < probe.beside.size; at++) {
      const other = probe.beside.members[at];
      if (probe.couplings[other] === 0) continue;
      others.push(other);
      couplings.push(probe.couplings[other]);
    }
    starts[block + 1] = others.length;
    limits[block] = rise < 0 || (rise >= 0 && others.length > starts[block]) ? 2 : 1;
  }
  const graph = { size, starts, others: Int32Array.from(others) };
  return new QuadraticPrices(new Int32Array(size), limits, rises, graph, Float64Array.from(couplings));
}

/** The labels, with each block flipped whose own label is 1. */
export function expanded({ labels }: LabelPrices, { items, starts }: Blocks, flips: Int32Array): Int32Array {
  const result = new Int32Array(labels);
  flips.forEach((flip, block) => {
    for (let at = starts[block]; at < starts[block + 1]; at++) result[items[at]] ^= flip;
  });
  return result;
}
