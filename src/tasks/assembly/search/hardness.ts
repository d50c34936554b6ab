import type { IndexSet } from '../../../base/index-set.js';
import { clamp } from '../../../base/numbers.js';
import type { Random } from '../../../base/random.js';
import { type Arrangement, inOrder } from './arrangement.js';
import type { RemainingValues } from './remaining-values.js';

/** A larger step against the first hardness protects a value sooner, but also those that were loose by chance. */
const FIRST_HARDNESS = 1;
const HARDNESS_STEP = 10;
/** More find a better row for a hard value, and make each kick slower. */
const PARTNER_DRAWS = 200;

/**
 * Learns which values are hard to place: those that keep being found loose, such as a column's extremes, which
 * suit few partners. Left alone they would pile up among the loose rows, so they are placed by force and then
 * seldom ejected, as in constraint weighting (Morris, "The breakout method", 1993).
 */
export class Hardness {
  private readonly ofItem: Float64Array;
  /** The rows that give each column's value to the best row drawn, and to the one being drawn. */
  private readonly best: Int32Array;
  private readonly trial: Int32Array;
  private readonly columnOrder: Int32Array;

  constructor(
    private readonly arrangement: Arrangement,
    private readonly remaining: RemainingValues,
    private readonly loose: IndexSet,
    private readonly random: Random,
  ) {
    const { columns } = arrangement.normalized;
    this.ofItem = new Float64Array(arrangement.item.length).fill(FIRST_HARDNESS);
    this.best = new Int32Array(columns);
    this.trial = new Int32Array(columns);
    this.columnOrder = inOrder(columns);
  }

  /** Counts every loose item as harder, and returns the hardest. */
  noteLooseItems(): number {
    const { loose, ofItem } = this;
    const { item: itemAt, normalized } = this.arrangement;
    let hardest = itemAt[loose.members[0] * normalized.columns];
    for (let index = 0; index < loose.size; index++) {
      for (let column = 0; column < normalized.columns; column++) {
        const item = itemAt[loose.members[index] * normalized.columns + column];
        if ((ofItem[item] += HARDNESS_STEP) > ofItem[hardest]) hardest = item;
      }
    }
    return hardest;
  }

  /**
   * Whether a new row may take the `open` column's value from a settled row. It is likelier the harder the values that
   * it places are, against those that it leaves loose.
   */
  allowsEjection(sourceRow: Int32Array, open: number): boolean {
    const { ofItem } = this;
    const { item } = this.arrangement;
    const columns = sourceRow.length;
    let placed = 0;
    let ejected = 0;
    for (let column = 0; column < columns; column++) {
      if (column === open) continue;
      placed += ofItem[item[sourceRow[column] * columns + column]];
      ejected += ofItem[item[sourceRow[open] * columns + column]];
    }
    return placed >= ejected || this.random.fraction() < (placed / ejected) ** 3;
  }

  /**
   * For each column, the row to take a value from, so that those values include `item` and meet the target. Of some
   * draws, it is the one that loosens the least hardness and wastes least. Null if no draw fitted.
   */
  rowFor(item: number, target: number, wastePerHardness: number): Int32Array | null {
    const { arrangement, trial, best } = this;
    const own = Math.floor(item / arrangement.normalized.rows);
    let leastCost = Infinity;
    for (let draw = 0; draw < PARTNER_DRAWS; draw++) {
      trial[own] = arrangement.holder[item];
      const waste = this.drawPartners(own, target - arrangement.normalized.value[item]);
      const cost = waste < 0 ? Infinity : waste / wastePerHardness + this.loosenedByTrial();
      if (cost >= leastCost) continue;
      leastCost = cost;
      best.set(trial);
    }
    return leastCost < Infinity ? best : null;
  }

  /** Draws each partner so that the later ones can still just fill the room. Returns what is left of the room. */
  private drawPartners(own: number, wholeRoom: number): number {
    const { arrangement, remaining, random, columnOrder } = this;
    const { normalized } = arrangement;
    const { first, size } = remaining;
    let room = wholeRoom;
    let leastToCome = 0;
    let mostToCome = 0;
    for (let column = 0; column < first.length; column++) {
      if (column === own) continue;
      leastToCome += normalized.value[first[column]];
      mostToCome += normalized.value[first[column] + size - 1];
    }
    random.shuffle(columnOrder);
    for (let index = 0; index < columnOrder.length; index++) {
      const column = columnOrder[index];
      if (column === own) continue;
      leastToCome -= normalized.value[first[column]];
      mostToCome -= normalized.value[first[column] + size - 1];
      const top = Math.max(remaining.largestWithin(column, room - leastToCome), first[column]);
      const bottom = clamp(remaining.largestWithin(column, room - mostToCome - 1) + 1, first[column], top);
      const partner = random.between(bottom, top);
      room -= normalized.value[partner];
      this.trial[column] = arrangement.holder[partner];
    }
    return room;
  }

  private loosenedByTrial(): number {
    const { trial, ofItem } = this;
    const { item } = this.arrangement;
    let sum = 0;
    for (let index = 0; index < trial.length; index++) {
      if (this.loose.has(trial[index])) continue;
      for (let column = 0; column < trial.length; column++)
        sum += ofItem[item[trial[index] * trial.length + column]];
    }
    return sum;
  }
}
