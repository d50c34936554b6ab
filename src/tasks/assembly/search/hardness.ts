import type { Random } from '../../../search/random.js';
import type { Core } from './core.js';
import type { Plan } from './plan.js';
import type { RowSet } from './row-set.js';

const FIRST_HARDNESS = 1;
const HARDNESS_STEP = 10;
const PARTNER_DRAWS = 200;

/**
 * Learns which values are hard to place: those that keep being found loose, such as a column's extremes, which
 * suit few partners. Left alone they would pile up among the loose rows, so they are placed by force and then
 * shielded from eviction, as in constraint weighting (Morris, "The breakout method", 1993).
 */
export class Hardness {
  private readonly ofItem: Float64Array;
  /** The rows that give each column's value to the best row drawn, and to the one being drawn. */
  private readonly best: Int32Array;
  private readonly trial: Int32Array;
  private readonly columnOrder: Int32Array;

  constructor(
    private readonly plan: Plan,
    private readonly core: Core,
    private readonly loose: RowSet,
    private readonly random: Random,
  ) {
    const { columns } = plan.stock;
    this.ofItem = new Float64Array(plan.item.length).fill(FIRST_HARDNESS);
    this.best = new Int32Array(columns);
    this.trial = new Int32Array(columns);
    this.columnOrder = Int32Array.from({ length: columns }, (_, column) => column);
  }

  /** Counts every loose item as harder, and returns the hardest. */
  noteLooseItems(): number {
    const { loose, ofItem } = this;
    const { item: itemAt, stock } = this.plan;
    let hardest = itemAt[loose.members[0] * stock.columns];
    for (let index = 0; index < loose.size; index++) {
      for (let column = 0; column < stock.columns; column++) {
        const item = itemAt[loose.members[index] * stock.columns + column];
        if ((ofItem[item] += HARDNESS_STEP) > ofItem[hardest]) hardest = item;
      }
    }
    return hardest;
  }

  /** Whether to place the givers' values at the price of loosening the rest of the row that holds the open column's. */
  allowsEviction(giver: Int32Array, open: number): boolean {
    const { ofItem } = this;
    const { item } = this.plan;
    const columns = giver.length;
    let placed = 0;
    let evicted = 0;
    for (let column = 0; column < columns; column++) {
      if (column === open) continue;
      placed += ofItem[item[giver[column] * columns + column]];
      evicted += ofItem[item[giver[open] * columns + column]];
    }
    return placed >= evicted || this.random.fraction() < (placed / evicted) ** 3;
  }

  /**
   * The givers of a row round an item that meets the target, with partners from anywhere: of some draws, the one
   * that loosens the least hardness and wastes least. Null if no draw fitted.
   */
  rowFor(item: number, target: number, wastePerHardness: number): Int32Array | null {
    const { plan, trial, best } = this;
    const own = Math.floor(item / plan.stock.rows);
    let leastHarm = Infinity;
    for (let draw = 0; draw < PARTNER_DRAWS; draw++) {
      trial[own] = plan.holder[item];
      const waste = this.drawPartners(own, target - plan.stock.value[item]);
      const harm = waste < 0 ? Infinity : waste / wastePerHardness + this.loosenedByTrial();
      if (harm >= leastHarm) continue;
      leastHarm = harm;
      best.set(trial);
    }
    return leastHarm < Infinity ? best : null;
  }

  /** Each partner is drawn among the values with which the later ones can still just fill the room. Returns what is left. */
  private drawPartners(own: number, wholeRoom: number): number {
    const { plan, core, random, columnOrder } = this;
    const { stock } = plan;
    const { first, size } = core;
    let room = wholeRoom;
    let leastToCome = 0;
    let mostToCome = 0;
    for (let column = 0; column < first.length; column++) {
      if (column === own) continue;
      leastToCome += stock.value[first[column]];
      mostToCome += stock.value[first[column] + size - 1];
    }
    random.shuffle(columnOrder);
    for (let index = 0; index < columnOrder.length; index++) {
      const column = columnOrder[index];
      if (column === own) continue;
      const end = first[column] + size;
      leastToCome -= stock.value[first[column]];
      mostToCome -= stock.value[end - 1];
      const top = Math.max(core.largestWithin(column, room - leastToCome), first[column]);
      const bottom = Math.min(
        Math.max(core.largestWithin(column, room - mostToCome - 1) + 1, first[column]),
        top,
      );
      const partner = random.between(bottom, top);
      room -= stock.value[partner];
      this.trial[column] = plan.holder[partner];
    }
    return room;
  }

  private loosenedByTrial(): number {
    const { trial, ofItem } = this;
    const { item } = this.plan;
    let sum = 0;
    for (let index = 0; index < trial.length; index++) {
      if (this.loose.has(trial[index])) continue;
      for (let column = 0; column < trial.length; column++)
        sum += ofItem[item[trial[index] * trial.length + column]];
    }
    return sum;
  }
}
