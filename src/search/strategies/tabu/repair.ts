// Tabu search over broken rules (Hertz and de Werra, 1987), with the tenure of Galinier and Hao (1999).
import type { Random } from '../../../base/random.js';
import type { Labelling } from '../../shapes/labelling.js';
import type { Member } from '../pool.js';
import type { Conflicts } from './conflicts.js';

/** An item may not take back a label for this many steps: up to `spread` at random, and some for each item in a broken rule. */
const TENURE = { spread: 10, perItem: 0.6 };

/** Mends a labelling's broken rules by relabelling the items in them, with only the labels that are open. */
export class Repair {
  /** Items looked at since this was last set to 0. */
  tries = 0;
  /** By column. */
  private readonly isOpen: Uint8Array;
  /** For each item and column, the step from which it is allowed again. */
  private readonly allowedFrom: Float64Array;
  private step = 0;
  /** The least breach since the start, and the columns that had it, unless they are the present ones. */
  private leastBreach = Infinity;
  private readonly leastBroken: Int32Array;
  private isAtLeast = true;

  constructor(
    readonly conflicts: Conflicts,
    private readonly labelling: Labelling,
    private readonly random: Random,
  ) {
    this.isOpen = new Uint8Array(conflicts.labelAt.length);
    this.allowedFrom = new Float64Array(conflicts.table.length);
    this.leastBroken = conflicts.columns.slice();
  }

  /** The best labels since the start, and their breach. */
  get result(): Member<Int32Array> {
    const { columns, labelAt } = this.conflicts;
    const state = (this.isAtLeast ? columns : this.leastBroken).map((column) => labelAt[column]);
    return { state, cost: this.leastBreach };
  }

  /** Each open label must have a column. */
  start(labels: Int32Array, open: number[]): void {
    const { conflicts, isOpen } = this;
    const { columns, columnOf } = conflicts;
    labels.forEach(
      (label, item) => columns[item] === columnOf[label] || conflicts.move(item, columnOf[label]),
    );
    isOpen.fill(0);
    for (const label of open) isOpen[columnOf[label]] = 1;
    this.leastBreach = conflicts.breach;
    this.isAtLeast = true;
    // Past every bar.
    this.step += TENURE.spread + labels.length;
  }

  /** Makes the best change that is not barred, even one for the worse. A barred one is made if it sets a record. */
  takeStep(): void {
    const { conflicts, labelling, isOpen, allowedFrom, random } = this;
    const { table, columns, labelAt, suspects } = conflicts;
    const width = labelAt.length;
    const record = this.leastBreach - conflicts.breach;
    const step = ++this.step;
    let least = Infinity;
    let ties = 0;
    let chosen = -1;
    for (let at = 0; at < suspects.size; at++) {
      const item = suspects.members[at];
      const row = item * width;
      const now = table[row + columns[item]];
      for (let column = labelling.isFree(item) ? 0 : width; column < width; column++) {
        const change = table[row + column] - now;
        if (change > least || column === columns[item]) continue;
        const isBarred = allowedFrom[row + column] > step && change >= record;
        if (isBarred || isOpen[column] === 0 || labelAt[column] >= labelling.limits[item]) continue;
        if (change < least) ties = 0;
        least = change;
        if (random.below(++ties) === 0) chosen = row + column;
      }
    }
    this.tries += suspects.size + 1;
    if (chosen >= 0) this.move(Math.floor(chosen / width), chosen % width, least >= 0);
  }

  private move(item: number, column: number, isNoGain: boolean): void {
    const { conflicts } = this;
    const { columns, labelAt, suspects } = conflicts;
    const tenure = 1 + this.random.below(TENURE.spread) + TENURE.perItem * suspects.size;
    this.allowedFrom[item * labelAt.length + columns[item]] = this.step + tenure;
    if (this.isAtLeast && isNoGain) this.leastBroken.set(columns);
    conflicts.move(item, column);
    this.isAtLeast = conflicts.breach < this.leastBreach;
    if (this.isAtLeast) this.leastBreach = conflicts.breach;
  }
}
