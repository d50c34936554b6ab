import { tolerance } from '../../../search/anneal.js';
import type { Budget } from '../../../search/budget.js';
import type { Random } from '../../../search/random.js';
import { Core } from './core.js';
import { Hardness } from './hardness.js';
import type { Method } from './method.js';
import type { Plan } from './plan.js';
import { RowSet } from './row-set.js';

const DRAWS_PER_SWEEP = 512;
/** The loose rows should hold about this share of all the slack, so that the last of them fit easily. */
const LOOSE_SLACK_SHARE = 0.2;
const TEMPERATURE_STEP = 1.02;
/** The temperature stays within this factor of a row's share of the slack. */
const TEMPERATURE_RANGE = 4;
/** A kick comes once each combination of loose values has been drawn about this often, if not sooner. */
const DRAWS_PER_COMBINATION = 300;
const LOOSE_ROWS_SCANNED = 16;
/** A kick takes time in the square of the columns, and beyond this many would hold up the search. */
const MOST_COLUMNS = 500;

/**
 * A walk over partial plans. Settled rows meet the target, wasting as little as they can; the values of the few
 * loose rows are free to combine in any way. A step draws loose values for all columns but one, looks the last up
 * by value, and loosens the row that held it. So a step finds a snug row among many combinations, where an
 * exchange between two full rows would have to suit both at once.
 */
class EjectionWalk {
  private readonly core: Core;
  private readonly loose: RowSet;
  private readonly hardness: Hardness;
  /** The row that gives each column's value to the row being drawn. */
  private readonly giver: Int32Array;
  private readonly allSlack: number;
  /** What the loose rows may waste between them. Under 0, they cannot all fit. */
  private looseSlack = 0;
  /** How much more than the evicted row a new row may waste. */
  private temperature = 0;

  constructor(
    private readonly plan: Plan,
    private readonly target: number,
    private readonly random: Random,
  ) {
    const { stock, load, holder } = plan;
    this.core = new Core(stock);
    this.loose = new RowSet(stock.rows);
    this.hardness = new Hardness(plan, this.core, this.loose, random);
    this.giver = new Int32Array(stock.columns);
    this.setAsideEasyRows();
    const { first, size, total } = this.core;
    this.allSlack = target * size - total;
    this.temperature = this.allSlack / size;
    for (const row of holder.subarray(first[0], first[0] + size)) if (load[row] > target) this.loosen(row);
  }

  /** `patience` is the most draws between two kicks. */
  run(patience: number, budget: Budget): void {
    const { loose, giver } = this;
    for (let sinceKick = 0; !this.isDone && !budget.isSpent; sinceKick += DRAWS_PER_SWEEP) {
      if (sinceKick > Math.min(DRAWS_PER_COMBINATION * loose.size ** giver.length, patience)) {
        this.kick();
        sinceKick = 0;
      }
      this.sweep();
      this.adaptTemperature();
      budget.spend((DRAWS_PER_SWEEP * giver.length) >> 1);
    }
  }

  private get isDone(): boolean {
    return this.loose.size === 0 || (this.loose.size === 1 && this.looseSlack >= 0);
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

  private sweep(): void {
    for (let draw = 0; draw < DRAWS_PER_SWEEP && !this.isDone; draw++) {
      if (this.loose.size === 1) this.loosenWastefulRow();
      this.draw();
    }
  }

  private adaptTemperature(): void {
    const meanSlack = this.allSlack / this.core.size;
    const step =
      this.looseSlack < LOOSE_SLACK_SHARE * this.allSlack ? 1 / TEMPERATURE_STEP : TEMPERATURE_STEP;
    this.temperature = Math.min(
      Math.max(this.temperature * step, meanSlack / TEMPERATURE_RANGE),
      meanSlack * TEMPERATURE_RANGE,
    );
  }

  /** Settles the hardest loose value, whatever rows that loosens. */
  private kick(): void {
    const { hardness } = this;
    const givers = hardness.rowFor(hardness.noteLooseItems(), this.target, 2 * this.temperature + 0.2);
    if (givers) this.settle(givers);
    else this.loosenWastefulRow();
  }

  /** The lighter of two random rows. */
  private loosenWastefulRow(): void {
    const { plan, core, random } = this;
    const one = plan.holder[core.first[0] + random.below(core.size)];
    const other = plan.holder[core.first[0] + random.below(core.size)];
    this.loosen(plan.load[one] < plan.load[other] ? one : other);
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
    const item = core.largestWithin(open, room);
    if (item < first) return;
    const holder =
      plan.holder[
        item > first && stock.value[item - 1] === stock.value[item] ? this.amongEquals(item, open) : item
      ];
    giver[open] = holder;
    // Shrinking the loose set may spend a little of its slack; an eviction wins back what the evicted row wasted.
    const isLoose = loose.has(holder);
    const credit = isLoose ? Math.max(this.looseSlack, 0) / loose.size ** 2 : this.target - plan.load[holder];
    if (room - stock.value[item] > credit + this.temperature * tolerance(random.bits())) return;
    if (isLoose || this.hardness.allowsEviction(giver, open)) this.settle(giver);
  }

  /** One of the items with the same value as the last of them: a loose one if there is one, else any. */
  private amongEquals(last: number, column: number): number {
    const { plan, loose } = this;
    const { value, columns } = plan.stock;
    for (let index = Math.min(loose.size, LOOSE_ROWS_SCANNED) - 1; index >= 0; index--) {
      const item = plan.item[loose.members[index] * columns + column];
      if (value[item] === value[last]) return item;
    }
    const below = Math.max(this.core.largestWithin(column, value[last] - 1), this.core.first[column] - 1);
    return last - this.random.below(last - below);
  }

  private loosen(row: number): void {
    if (this.loose.has(row)) return;
    this.loose.set(row, true);
    this.looseSlack += this.target - this.plan.load[row];
  }

  /** Gathers a value from each giver in one row, which settles. The other givers are left loose. */
  private settle(givers: Int32Array): void {
    const { plan } = this;
    for (let column = 0; column < givers.length; column++) this.loosen(givers[column]);
    const row = givers[0];
    for (let column = 1; column < givers.length; column++) plan.exchange(column, row, givers[column]);
    this.loose.set(row, false);
    this.looseSlack -= this.target - plan.load[row];
  }
}

function ejectionWith(name: string, patience: number): Method {
  return {
    name,
    promise: ({ columns }) => (columns <= 16 ? 4 : columns <= MOST_COLUMNS ? 0.2 : 0),
    attempt(plan, target, random, budget) {
      new EjectionWalk(plan, target, random).run(patience, budget);
    },
  };
}

/** For even data, where kicks only undo the walk's work. */
export const ejection = ejectionWith('ejection', 1_000_000);
/** For skewed data, whose extremes settle only by force. */
export const forcefulEjection = ejectionWith('forceful ejection', 30_000);
