// A task's own move may be all that says which items bear on each other. If it flips the one flag that it draws, each
// item can be priced by setting that draw, and its neighbours are the items whose flips change its price.
import type { Budget } from '../../../base/budget.js';
import { isList } from '../../shapes/arguments.js';
import type { Landscape, Move } from '../../landscape.js';
import { identity, type Numbers } from '../../shapes/order.js';
import { Graph } from '../../terms/pairs/graph.js';
import { PresetRandom } from '../../walk/sweep.js';
import type { LabelPrices } from './field.js';

/** So many items are flipped to see what the move does. */
const PROBES = 20;
/** With more neighbours than this for each item, nothing is local. */
const MOST_NEIGHBOURS = 16;

export class FlipPrices implements LabelPrices {
  readonly limits: Int32Array;
  graphs: Graph[] = [];
  /** The item that the move has chosen, and not yet flipped. */
  private chosen = -1;

  private constructor(
    readonly labels: Numbers,
    private readonly move: Move,
    private readonly random: PresetRandom,
    private readonly sign: number,
  ) {
    this.limits = new Int32Array(labels.length).fill(2);
  }

  /** Undefined unless the state is flags, and the task's only move flips one. The prices change this very state. */
  static of<State>(landscape: Landscape<State>, state: State): FlipPrices | undefined {
    if (!isList(state) || !Array.from(state).every((flag) => flag === 0 || flag === 1)) return undefined;
    const random = new PresetRandom('flips');
    const [move, ...others] = Object.values(landscape.moves(state, random));
    if (others.length > 0 || !('delta' in move)) return undefined;
    const prices = new FlipPrices(state as Numbers, move, random, landscape.sign);
    return Array.from({ length: PROBES }, () => random.below(state.length)).every((item) =>
      prices.flipsOnly(item),
    )
      ? prices
      : undefined;
  }

  price(item: number): number {
    const { random } = this;
    random.digits = (item + 0.5) / this.limits.length;
    random.presetDraws = 1;
    this.chosen = item;
    const change = this.move.delta();
    return Number.isFinite(change) ? this.sign * change : NaN;
  }

  relabel(item: number): void {
    if (item === this.chosen || !Number.isNaN(this.price(item))) this.move.apply();
    this.chosen = -1;
  }

  /** Leaves the state as it was, if the answer is yes. */
  private flipsOnly(item: number): boolean {
    const before = Array.from(this.labels);
    const hasOnly = (changed: number): boolean =>
      before.every((flag, at) => this.labels[at] === (at === changed ? 1 - flag : flag));
    return [item, -1].every((changed) => {
      if (Number.isNaN(this.price(item))) return false;
      this.relabel(item);
      return hasOnly(changed);
    });
  }
}

/** About how many prices `graphOf` asks for. */
export function pricesToLearn(size: number): number {
  return 2 * size * Math.sqrt(size);
}

/** For each item, the groups that change its price when they are flipped. Undefined if those are many. */
function groupsFelt(prices: FlipPrices, groups: number[][], budget: Budget): number[][] | undefined {
  const before = Float64Array.from(prices.limits, (_, item) => prices.price(item));
  const felt = Array.from(before, (): number[] => []);
  let count = 0;
  for (const [group, items] of groups.entries()) {
    for (const item of items) prices.relabel(item);
    for (let item = 0; item < before.length; item++) {
      if (prices.price(item) === before[item]) continue;
      felt[item].push(group);
      count++;
    }
    for (const item of items) prices.relabel(item);
    budget.poll();
    if (count > MOST_NEIGHBOURS * before.length || budget.isStopped) return undefined;
  }
  return felt;
}

/**
 * Lays the items out in a square at random, and flips each row and each column. An item's neighbours lie where the rows
 * and columns that it feels cross. A few may be missed, which only makes some parts smaller than they should be.
 */
export function graphOf(prices: FlipPrices, budget: Budget): Graph | undefined {
  const { length: size } = prices.labels;
  const side = Math.ceil(Math.sqrt(size));
  const order = [...new PresetRandom('square').shuffle(identity(size))];
  const rows = Array.from({ length: side }, (_, row) => order.slice(row * side, (row + 1) * side));
  const columns = rows.map((_, column) => rows.flatMap((items) => items.at(column) ?? []));
  const byRow = groupsFelt(prices, rows, budget);
  const byColumn = byRow && groupsFelt(prices, columns, budget);
  if (!byColumn) return undefined;
  const edges = order.flatMap((item) => {
    const before = prices.price(item);
    const crossings = byRow[item].flatMap((row) =>
      byColumn[item].flatMap((column) => rows[row].at(column) ?? []),
    );
    budget.poll();
    return crossings.flatMap((other) => {
      prices.relabel(other);
      const isFelt = prices.price(item) !== before;
      prices.relabel(other);
      return isFelt && other !== item ? { item, other } : [];
    });
  });
  const [from, to] = [
    Int32Array.from(edges, ({ item }) => item),
    Int32Array.from(edges, ({ other }) => other),
  ];
  return new Graph(
    size,
    { size: edges.length, from, to, weights: new Float64Array(edges.length).fill(1) },
    false,
  );
}
