import type { Budget } from '../../../base/budget.js';
import { IndexSet } from '../../../base/index-set.js';
import { clamp } from '../../../base/numbers.js';
import type { Random } from '../../../base/random.js';
import { tolerance } from '../../../search/anneal.js';
import type { Arrangement } from './arrangement.js';
import { Hardness } from './hardness.js';
import type { Method } from './method.js';
import { RemainingValues } from './remaining-values.js';

/** More read the clock less often, and adapt the temperature more slowly. */
const DRAWS_PER_SWEEP = 512;
/** The loose rows' share of all the slack. With more the last of them fit sooner, but settled rows must waste less. */
const LOOSE_SLACK_SHARE = 0.2;
/** A larger factor reaches that share sooner, and overshoots it further. */
const TEMPERATURE_STEP = 1.02;
/** The temperature stays within this factor of a row's mean slack. A wider range adapts more, but may freeze. */
const TEMPERATURE_RANGE = 4;
/** Draws of each combination of loose values before a kick. Fewer leave a dead end sooner, but undo more work. */
const DRAWS_PER_COMBINATION = 300;
/** Searched for an equal value, which spares an ejection. More find one more often, and slow each draw. */
const LOOSE_ROWS_SCANNED = 16;
/** A kick takes time in the square of the columns, and beyond this many would hold up the search. */
const MOST_COLUMNS = 500;

/**
 * An ejection chain over partial arrangements. A row is settled if it meets the target and is kept as it is; the other
 * few are loose, and their values may combine in any way. A step draws loose values for all columns but one, and finds
 * the greatest value of the last that fits. They become a settled row, and the row that held that value is ejected: it
 * turns loose. So a step has only one row to fit, where an exchange between two full rows must fit both.
 */
class EjectionWalk {
  private readonly remaining: RemainingValues;
  private readonly loose: IndexSet;
  private readonly hardness: Hardness;
  /** For each column, the row that holds the value drawn. */
  private readonly sourceRow: Int32Array;
  private readonly allSlack: number;
  /** What the loose rows may waste between them. Under 0, they cannot all fit. */
  private looseSlack = 0;
  /** How much more than the ejected row a new row may waste. */
  private temperature = 0;

  constructor(
    private readonly arrangement: Arrangement,
    private readonly target: number,
    private readonly random: Random,
  ) {
    const { normalized, load, holder } = arrangement;
    this.remaining = new RemainingValues(normalized);
    this.loose = new IndexSet(normalized.rows);
    this.hardness = new Hardness(arrangement, this.remaining, this.loose, random);
    this.sourceRow = new Int32Array(normalized.columns);
    this.removeEasyRows();
    const { first, size, total } = this.remaining;
    this.allSlack = target * size - total;
    this.temperature = this.allSlack / size;
    for (const row of holder.subarray(first[0], first[0] + size)) if (load[row] > target) this.loosen(row);
  }

  run(mostDrawsPerKick: number, budget: Budget): void {
    const { loose, sourceRow } = this;
    for (let sinceKick = 0; !this.isDone && !budget.isSpent; sinceKick += DRAWS_PER_SWEEP) {
      if (sinceKick > Math.min(DRAWS_PER_COMBINATION * loose.size ** sourceRow.length, mostDrawsPerKick)) {
        this.kick();
        sinceKick = 0;
      }
      this.sweep();
      this.adaptTemperature();
      budget.spend((DRAWS_PER_SWEEP * sourceRow.length) >> 1);
    }
  }

  private get isDone(): boolean {
    return this.loose.size === 0 || (this.loose.size === 1 && this.looseSlack >= 0);
  }

  /** A value that fits even beside the largest of all other columns should take them: nothing can be better. */
  private removeEasyRows(): void {
    const { remaining, arrangement } = this;
    while (remaining.size > 1) {
      const own = remaining.widestColumn();
      if (remaining.outerLoad(own, 'least') > this.target) return;
      const row = arrangement.holder[remaining.first[own]];
      for (let column = 0; column < remaining.first.length; column++) {
        arrangement.exchange(column, row, arrangement.holder[remaining.outerItem(column, own, 'least')]);
      }
      remaining.removeOuterRow(own, 'least');
    }
  }

  private sweep(): void {
    for (let draw = 0; draw < DRAWS_PER_SWEEP && !this.isDone; draw++) {
      if (this.loose.size === 1) this.loosenWastefulRow();
      this.draw();
    }
  }

  private adaptTemperature(): void {
    const meanSlack = this.allSlack / this.remaining.size;
    const step =
      this.looseSlack < LOOSE_SLACK_SHARE * this.allSlack ? 1 / TEMPERATURE_STEP : TEMPERATURE_STEP;
    const wanted = this.temperature * step;
    this.temperature = clamp(wanted, meanSlack / TEMPERATURE_RANGE, meanSlack * TEMPERATURE_RANGE);
  }

  /** Settles the hardest loose value, whatever rows that loosens. */
  private kick(): void {
    const { hardness } = this;
    const sourceRows = hardness.rowFor(hardness.noteLooseItems(), this.target, 2 * this.temperature + 0.2);
    if (sourceRows) this.settle(sourceRows);
    else this.loosenWastefulRow();
  }

  /** The lighter of two random rows. */
  private loosenWastefulRow(): void {
    const { arrangement, remaining, random } = this;
    const one = arrangement.holder[remaining.first[0] + random.below(remaining.size)];
    const other = arrangement.holder[remaining.first[0] + random.below(remaining.size)];
    this.loosen(arrangement.load[one] < arrangement.load[other] ? one : other);
  }

  private draw(): void {
    const { arrangement, loose, sourceRow, random, remaining } = this;
    const { normalized } = arrangement;
    const open = random.below(sourceRow.length);
    let room = this.target;
    for (let column = 0; column < sourceRow.length; column++) {
      if (column === open) continue;
      sourceRow[column] = loose.pick(random);
      room -= arrangement.valueAt(sourceRow[column], column);
    }
    const first = remaining.first[open];
    const item = remaining.largestWithin(open, room);
    if (item < first) return;
    const hasEquals = item > first && normalized.value[item - 1] === normalized.value[item];
    const holder = arrangement.holder[hasEquals ? this.amongEquals(item, open) : item];
    sourceRow[open] = holder;
    // With no ejection, the new row may waste a little of the loose rows' slack. With one, what the ejected row wasted.
    const isLoose = loose.has(holder);
    const freeWaste = isLoose
      ? Math.max(this.looseSlack, 0) / loose.size ** 2
      : this.target - arrangement.load[holder];
    if (room - normalized.value[item] > freeWaste + this.temperature * tolerance(random.bits())) return;
    if (isLoose || this.hardness.allowsEjection(sourceRow, open)) this.settle(sourceRow);
  }

  /** One of the items with the same value as the last of them: a loose one if there is one, else any. */
  private amongEquals(last: number, column: number): number {
    const { arrangement, loose, remaining } = this;
    const { value, columns } = arrangement.normalized;
    for (let index = Math.min(loose.size, LOOSE_ROWS_SCANNED) - 1; index >= 0; index--) {
      const item = arrangement.item[loose.members[index] * columns + column];
      if (value[item] === value[last]) return item;
    }
    const below = Math.max(remaining.largestWithin(column, value[last] - 1), remaining.first[column] - 1);
    return last - this.random.below(last - below);
  }

  private loosen(row: number): void {
    if (this.loose.has(row)) return;
    this.loose.add(row);
    this.looseSlack += this.target - this.arrangement.load[row];
  }

  /** Gathers a value from each of these rows in the first, which settles. The others are left loose. */
  private settle(sourceRows: Int32Array): void {
    const { arrangement } = this;
    for (let column = 0; column < sourceRows.length; column++) this.loosen(sourceRows[column]);
    const row = sourceRows[0];
    for (let column = 1; column < sourceRows.length; column++)
      arrangement.exchange(column, row, sourceRows[column]);
    this.loose.delete(row);
    this.looseSlack -= this.target - arrangement.load[row];
  }
}

function ejectionWith(name: string, mostDrawsPerKick: number): Method {
  return {
    name,
    weight: ({ columns }) => (columns <= 16 ? 4 : columns <= MOST_COLUMNS ? 0.2 : 0),
    attempt(arrangement, target, random, budget) {
      new EjectionWalk(arrangement, target, random).run(mostDrawsPerKick, budget);
    },
  };
}

/** Seldom kicks, since among evenly spread values a kick only undoes work. */
export const ejection = ejectionWith('ejection', 1_000_000);
/** Often kicks, since the extremes of skewed values hardly ever settle by chance. */
export const forcefulEjection = ejectionWith('forceful ejection', 30_000);
