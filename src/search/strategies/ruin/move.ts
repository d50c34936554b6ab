// Ruin and recreate by strings, after Christiaens and Vanden Berghe (2020).
import { IndexSet } from '../../../base/index-set.js';
import { clamp } from '../../../base/numbers.js';
import type { Random } from '../../../base/random.js';
import type { UndoableMove } from '../../landscape.js';
import { copyContents, LEFT_OUT } from '../../shapes/lists/list-editor.js';
import type { NeighbourTable } from '../../shapes/neighbours.js';
import { Gaps } from './gaps.js';
import type { PricedLists } from './priced-lists.js';

/** A try takes up to this many strings out, each of up to so many items. More finds deeper changes, but fewer of them. */
const MOST_STRINGS = 3;
const LONGEST_STRING = 10;
/** With this chance a string is split in two, around items that stay. Each more item stays with the chance `growth`. */
const SPLIT = { chance: 0.5, growth: 0.99 };
/** The search for lists near the first item goes through the neighbours of at most this many items. */
const MOST_HOPS = 4;
/** The chances of the orders in which items are put back. What is left of 1 goes to the one that is cheapest alone. */
const ORDERS = { shuffled: 4 / 11, mostRefused: 4 / 11, dearestAlone: 2 / 11 };

export interface RuinRules {
  neighbours: NeighbourTable;
  /** This times the objective is the cost. */
  sign: number;
  canLeaveOut: boolean;
  /** Each ruin begins at one of these items. */
  centres: ArrayLike<number>;
}

/** Takes strings out of lists that lie close together, and puts each item back where it costs least. */
export class Ruin implements UndoableMove {
  private readonly gaps: Gaps;
  /** The items that wait to be put back. */
  private readonly waiting: IndexSet;
  /** The lists that this try has changed, and what they held before. */
  private readonly changed: IndexSet;
  private readonly before: number[][] = [];
  /** What this try has added to the cost so far. */
  private rise = 0;

  constructor(
    private readonly priced: PricedLists,
    private readonly rules: RuinRules,
    private readonly random: Random,
  ) {
    this.waiting = new IndexSet(priced.homes.length);
    this.changed = new IndexSet(priced.lists.length);
    this.gaps = new Gaps(priced, rules.neighbours, random);
  }

  make(): number {
    const { waiting, random, rules } = this;
    this.rise = 0;
    this.changed.clear();
    this.ruinAround(random.pick(rules.centres));
    const order = random.fraction();
    while (waiting.size > 0 && !Number.isNaN(this.rise)) this.putBack(this.nextIn(order));
    waiting.clear();
    if (Number.isNaN(this.rise)) this.undo();
    return rules.sign * this.rise;
  }

  undo(): void {
    this.priced.restore(this.changed, this.before);
  }

  /** Goes outwards from an item through neighbours, and cuts a string out of each of the first few lists that it meets. */
  private ruinAround(centre: number): void {
    const { changed, random } = this;
    const { starts, partners } = this.rules.neighbours;
    const strings = 1 + random.below(MOST_STRINGS);
    this.ruinAt(centre);
    for (let hops = 0, from = centre; hops < MOST_HOPS && changed.size < strings; hops++) {
      const end = starts[from + 1];
      for (let pair = starts[from]; pair < end && changed.size < strings; pair++) this.ruinAt(partners[pair]);
      if (end > starts[from]) from = partners[random.between(starts[from], end - 1)];
    }
  }

  private ruinAt(item: number): void {
    const home = this.priced.homes[item];
    if (home === LEFT_OUT && this.waiting.size < LONGEST_STRING) this.waiting.add(item);
    else if (home !== LEFT_OUT && !this.changed.has(home)) this.cutString(home, this.priced.places[item]);
  }

  private cutString(index: number, place: number): void {
    const { random } = this;
    const { length } = this.priced.lists[index];
    const count = 1 + random.below(Math.min(LONGEST_STRING, length));
    const isSplit = count > 1 && random.fraction() < SPLIT.chance;
    const wanted = isSplit ? 1 + Math.floor(Math.log(random.fraction()) / Math.log(SPLIT.growth)) : 0;
    const span = Math.min(count + wanted, length);
    const start = clamp(place - random.below(span), 0, length - span);
    const tail = span > count ? 1 + random.below(count - 1) : 0;
    this.remember(index);
    if (tail > 0) this.cut(index, start + span - tail, start + span);
    this.cut(index, start, start + count - tail);
  }

  private cut(index: number, start: number, end: number): void {
    const list = this.priced.lists[index];
    for (let at = start; at < end; at++) this.waiting.add(list[at]);
    this.rise += this.priced.cut(index, start, end);
  }

  /** `order` is a fraction, which chooses among ORDERS. */
  private nextIn(order: number): number {
    const { waiting, gaps } = this;
    const { shuffled, mostRefused, dearestAlone } = ORDERS;
    if (order < shuffled) return waiting.pick(this.random);
    const keys = order < shuffled + mostRefused ? gaps.refusals : gaps.alone;
    const direction = order < shuffled + mostRefused + dearestAlone ? 1 : -1;
    let next = waiting.members[0];
    for (let at = 1; at < waiting.size; at++)
      if (direction * (keys[waiting.members[at]] - keys[next]) > 0) next = waiting.members[at];
    return next;
  }

  private putBack(item: number): void {
    const { gaps } = this;
    const { canLeaveOut } = this.rules;
    gaps.choose(item, this.changed, canLeaveOut ? 0 : Infinity);
    this.waiting.delete(item);
    if (gaps.list === LEFT_OUT) {
      if (!canLeaveOut) this.rise = NaN;
      return;
    }
    this.remember(gaps.list);
    this.rise += this.priced.insert(item, gaps.list, gaps.place, gaps.rise);
  }

  private remember(index: number): void {
    const { changed } = this;
    if (changed.has(index)) return;
    copyContents(this.priced.lists[index], (this.before[changed.size] ??= []));
    changed.add(index);
  }
}
