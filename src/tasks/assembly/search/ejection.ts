import { tolerance } from '../../../search/anneal.js';
import type { Budget } from '../../../search/budget.js';
import type { Random } from '../../../search/random.js';
import { Core } from './core.js';
import type { Method } from './method.js';
import type { Plan } from './plan.js';
import { RowSet } from './row-set.js';

const DRAWS_PER_SWEEP = 512;
/** The loose rows should hold about this share of all the slack, so that the last of them fit easily. */
const LOOSE_SLACK_SHARE = 0.2;
const TEMPERATURE_STEP = 1.02;

/**
 * A walk over partial plans. Settled rows meet the target, wasting as little as they can; the values of the few
 * loose rows are free to combine in any way. A step draws loose values for all columns but one, looks the last up
 * by value, and loosens the row that held it. So a step finds a snug row among many combinations, where an
 * exchange between two full rows would have to suit both at once.
 */
class EjectionWalk {
  private readonly core: Core;
  private readonly loose: RowSet;
  /** The row that gives each column's value to the row being drawn. */
  private readonly giver: Int32Array;
  /** What the loose rows may waste between them. Once it is under 0 they cannot all fit. */
  private looseSlack = 0;
  private allSlack = 0;
  private temperature = 0;

  constructor(
    private readonly plan: Plan,
    private readonly target: number,
    private readonly random: Random,
  ) {
    const { stock, load } = plan;
    this.core = new Core(stock);
    this.loose = new RowSet(stock.rows);
    this.giver = new Int32Array(stock.columns);
    this.setAsideEasyRows();
    const { first, size, total } = this.core;
    this.allSlack = target * size - total;
    this.temperature = this.allSlack / size;
    for (let item = first[0]; item < first[0] + size; item++) {
      if (load[plan.holder[item]] > target) this.loosen(plan.holder[item]);
    }
  }

  /** `patience` is the number of draws between two rows being loosened to keep the walk going. */
  run(patience: number, budget: Budget): void {
    const { loose } = this;
    const stepsPerSweep = (DRAWS_PER_SWEEP * this.giver.length) >> 1;
    for (let untilKick = 0; loose.size > 0 && !budget.isSpent; budget.spend(stepsPerSweep)) {
      for (let draw = 0; draw < DRAWS_PER_SWEEP && loose.size > 0; draw++) {
        if (loose.size === 1 && this.looseSlack >= 0) return;
        if (loose.size === 1 || --untilKick < 0) {
          this.loosen(this.wastefulRow());
          untilKick = patience;
        }
        this.draw();
      }
      const isTooTight = this.looseSlack < LOOSE_SLACK_SHARE * this.allSlack;
      const temperature = isTooTight
        ? this.temperature / TEMPERATURE_STEP
        : this.temperature * TEMPERATURE_STEP;
      const meanSlack = this.allSlack / this.core.size;
      this.temperature = Math.min(Math.max(temperature, meanSlack / 4), meanSlack * 4);
    }
  }

  /** A value that fits even beside the largest of all other columns should take them: nothing can be better. */
  private setAsideEasyRows(): void {
    const { core, plan } = this;
    while (core.size > 1) {
      const odd = core.widestColumn();
      if (core.outerLoad(odd, 'least') > this.target) return;
      const row = plan.holder[core.first[odd]];
      for (let column = 0; column < core.first.length; column++) {
        plan.exchange(column, row, plan.holder[core.outerItem(column, odd, 'least')]);
      }
      core.removeOuterRow(odd, 'least');
    }
  }

  /** The lighter of two random rows. */
  private wastefulRow(): number {
    const { plan, core, random } = this;
    const one = plan.holder[core.first[0] + random.below(core.size)];
    const other = plan.holder[core.first[0] + random.below(core.size)];
    return plan.load[one] < plan.load[other] ? one : other;
  }

  private loosen(row: number): void {
    if (this.loose.has(row)) return;
    this.loose.set(row, true);
    this.looseSlack += this.target - this.plan.load[row];
  }

  private draw(): void {
    const { plan, loose, giver, random, core } = this;
    const { stock } = plan;
    const open = random.below(giver.length);
    let room = this.target;
    for (let column = 0; column < giver.length; column++) {
      if (column === open) continue;
      giver[column] = loose.members[random.below(loose.size)];
      room -= plan.valueAt(giver[column], column);
    }
    const first = core.first[open];
    let item = stock.largestWithin(room, first, first + core.size);
    if (item < first) return;
    const waste = room - stock.value[item];
    if (item > first && stock.value[item - 1] === stock.value[item]) item = this.amongEquals(item, open);
    const holder = plan.holder[item];
    // Shrinking the loose set may spend that row's share of the slack; an eviction wins back the evicted row's waste.
    const isLoose = loose.has(holder);
    const credit = isLoose
      ? Math.max(this.looseSlack, 0) / (loose.size * loose.size)
      : this.target - plan.load[holder];
    if (waste > credit + this.temperature * tolerance(random.bits())) return;
    giver[open] = holder;
    this.settle();
  }

  /** One of the items with the same value as the last of them: a loose one if there is one, else any. */
  private amongEquals(last: number, column: number): number {
    const { plan, loose } = this;
    const { value, columns } = plan.stock;
    for (let index = Math.min(loose.size, 16) - 1; index >= 0; index--) {
      const item = plan.item[loose.members[index] * columns + column];
      if (value[item] === value[last]) return item;
    }
    const below = plan.stock.largestWithin(value[last] - 1, this.core.first[column], last);
    return last - this.random.below(last - below);
  }

  /** Gathers the drawn values in one loose row, which settles. */
  private settle(): void {
    const { plan, giver, loose } = this;
    for (let column = 0; column < giver.length; column++) this.loosen(giver[column]);
    const row = giver[0];
    for (let column = 1; column < giver.length; column++) plan.exchange(column, row, giver[column]);
    loose.set(row, false);
    this.looseSlack -= this.target - plan.load[row];
  }
}

export const ejection: Method = {
  name: 'ejection',
  promise: ({ columns }) => (columns <= 16 ? 4 : 0.25),
  attempt(plan, target, random, budget) {
    new EjectionWalk(plan, target, random).run(Math.round(10 ** (2.5 + 2.5 * random.fraction())), budget);
  },
};
