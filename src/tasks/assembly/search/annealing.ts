import { anneal, tolerance, type Walk } from '../../../search/anneal.js';
import type { Random } from '../../../search/random.js';
import type { Method } from './method.js';
import type { Plan } from './plan.js';
import { type RowSet, rowsOver } from './row-set.js';

const MOVES_PER_SWEEP = 1024;
const FARTHEST_NEIGHBOUR = 16;

/** Anneals exchanges within columns. The cost is concave in each row's excess, so that excess gathers in few rows. */
export class ExchangeWalk implements Walk {
  /** The sum of the square roots of the rows' excesses, kept by adding up the moves' deltas. */
  cost = 0;
  private allowance = 0;
  private readonly over: RowSet;

  constructor(
    private readonly plan: Plan,
    private readonly target: number,
    private readonly random: Random,
  ) {
    this.over = rowsOver(plan.load, target);
    this.cost = plan.load.reduce((sum, load) => sum + this.costOf(load), 0);
  }

  sweep(temperature: number): number {
    const { over, random } = this;
    const { rows, columns } = this.plan.stock;
    let moves = 0;
    for (; moves < MOVES_PER_SWEEP && over.size > 0; moves++) {
      const bits = random.bits();
      this.allowance = temperature * tolerance(bits);
      const row = bits & 1 ? over.members[random.below(over.size)] : random.below(rows);
      const column = random.below(columns);
      if (bits & 2) this.exchangeWithNeighbour(row, column);
      else this.exchangeForBestFit(row, column);
    }
    return moves;
  }

  /** Takes a value a few places away in the column's sorted order. */
  private exchangeWithNeighbour(row: number, column: number): void {
    const { item, stock } = this.plan;
    const bits = this.random.bits();
    const distance = 1 + ((((bits >>> 8) & 255) * ((bits >>> 16) & 255) * FARTHEST_NEIGHBOUR) >>> 16);
    const wanted = item[row * stock.columns + column] + (bits & 1 ? distance : -distance);
    if (wanted >= column * stock.rows && wanted < (column + 1) * stock.rows)
      this.tryTaking(row, column, wanted);
  }

  /** Takes the largest value with which the row meets the target. */
  private exchangeForBestFit(row: number, column: number): void {
    const { plan } = this;
    const first = column * plan.stock.rows;
    const room = this.target - plan.load[row] + plan.valueAt(row, column);
    this.tryTaking(
      row,
      column,
      Math.max(plan.stock.largestWithin(room, first, first + plan.stock.rows), first),
    );
  }

  private tryTaking(row: number, column: number, wanted: number): void {
    const { plan, target } = this;
    const { load } = plan;
    const other = plan.holder[wanted];
    const rise = plan.stock.value[wanted] - plan.valueAt(row, column);
    const delta =
      this.costOf(load[row] + rise) +
      this.costOf(load[other] - rise) -
      this.costOf(load[row]) -
      this.costOf(load[other]);
    if (other === row || delta > this.allowance) return;
    plan.exchange(column, row, other);
    this.cost += delta;
    this.over.set(row, load[row] > target);
    this.over.set(other, load[other] > target);
  }

  private costOf(load: number): number {
    return Math.sqrt(Math.max(load - this.target, 0));
  }
}

export const annealing: Method = {
  name: 'annealing',
  promise: () => 1,
  attempt(plan, target, random, budget) {
    // No one temperature suits all data, so each attempt draws its own, round the cost of the worst row.
    const hot = Math.sqrt(plan.peak - target) * 2 ** (4 * random.fraction() - 3);
    anneal(new ExchangeWalk(plan, target, random), { hot, cold: hot / 4 }, budget);
  },
};
