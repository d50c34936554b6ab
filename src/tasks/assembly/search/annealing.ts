import type { IndexSet } from '../../../base/index-set.js';
import type { Random } from '../../../base/random.js';
import { anneal, tolerance, type Walk } from '../../../search/anneal.js';
import type { Arrangement } from './arrangement.js';
import type { Method } from './method.js';

/** More read the clock less often, and make the cooling coarser. */
const MOVES_PER_SWEEP = 1024;
/** In places of a column's sorted order. Farther exchanges change more, and are accepted less often. */
const FARTHEST_NEIGHBOUR = 20;
/** Exchanged in one move. More give finer adjustments, and slower moves. */
const MOST_COLUMNS = 6;

/** Anneals exchanges within columns. The cost is concave in each row's excess, so that excess gathers in few rows. */
class ExchangeWalk implements Walk {
  /** The greatest rise in cost that the present move may make. */
  private allowance = 0;
  private readonly over: IndexSet;

  constructor(
    private readonly arrangement: Arrangement,
    private readonly target: number,
    private readonly random: Random,
  ) {
    this.over = arrangement.rowsOver(target);
  }

  sweep(temperature: number): number {
    const { over, random } = this;
    const { rows, columns } = this.arrangement.normalized;
    let moves = 0;
    for (; moves < MOVES_PER_SWEEP && over.size > 0; moves++) {
      const bits = random.bits();
      this.allowance = temperature * tolerance(bits);
      const row = bits & 1 ? over.pick(random) : random.below(rows);
      const column = random.below(columns);
      if (bits & 2) this.exchangeWithNeighbour(row, column, bits & 4 ? 0 : random.bits());
      else this.exchangeForBestFit(row, column);
    }
    return moves;
  }

  /**
   * Exchanges with the row that holds a value a few places away in the column's sorted order: that column, or
   * those of a random mask. Such rows tend to be alike, so a few columns together give a fine adjustment.
   */
  private exchangeWithNeighbour(row: number, column: number, mask: number): void {
    const { item, holder } = this.arrangement;
    const { rows, columns } = this.arrangement.normalized;
    const bits = this.random.bits();
    const distance = 1 + ((((bits >>> 8) & 255) * ((bits >>> 16) & 255) * FARTHEST_NEIGHBOUR) >>> 16);
    const near = item[row * columns + column] + (bits & 1 ? distance : -distance);
    if (near < column * rows || near >= (column + 1) * rows) return;
    this.tryExchange(row, holder[near], column, mask & ((1 << Math.min(columns, MOST_COLUMNS)) - 1) || 1);
  }

  /** Takes the largest value with which the row meets the target. */
  private exchangeForBestFit(row: number, column: number): void {
    const { arrangement } = this;
    const first = column * arrangement.normalized.rows;
    const room = this.target - arrangement.load[row] + arrangement.valueAt(row, column);
    const fitting = Math.max(arrangement.normalized.largestWithin(column, room), first);
    this.tryExchange(row, arrangement.holder[fitting], column, 1);
  }

  /** Bit b of `mask` stands for the b-th column from `column` on, wrapping round. */
  private tryExchange(row: number, other: number, column: number, mask: number): void {
    const { arrangement, target } = this;
    const { load } = arrangement;
    const { columns } = arrangement.normalized;
    let rise = 0;
    for (let left = mask, at = column; left !== 0; left >>>= 1, at = (at + 1) % columns) {
      if (left & 1) rise += arrangement.valueAt(other, at) - arrangement.valueAt(row, at);
    }
    const after = this.costOf(load[row] + rise) + this.costOf(load[other] - rise);
    const delta = after - this.costOf(load[row]) - this.costOf(load[other]);
    if (other === row || delta > this.allowance) return;
    for (let left = mask, at = column; left !== 0; left >>>= 1, at = (at + 1) % columns) {
      if (left & 1) arrangement.exchange(at, row, other);
    }
    this.over.set(row, load[row] > target);
    this.over.set(other, load[other] > target);
  }

  private costOf(load: number): number {
    return Math.sqrt(Math.max(load - this.target, 0));
  }
}

export const annealing: Method = {
  name: 'annealing',
  weight: () => 1,
  attempt(arrangement, target, random, budget) {
    // No one temperature suits all data, so each attempt draws its own.
    const hot = (arrangement.peak - target) ** 0.25 * 2 ** (3 * random.fraction() - 3);
    anneal(new ExchangeWalk(arrangement, target, random), { hot, cold: hot / 4 }, budget);
  },
};
