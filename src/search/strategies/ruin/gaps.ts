import type { IndexSet } from '../../../base/index-set.js';
import type { Random } from '../../../base/random.js';
import { LEFT_OUT } from '../../shapes/lists/list-editor.js';
import type { NeighbourTable } from '../../shapes/neighbours.js';
import type { PricedLists } from './priced-lists.js';

/** An item is tried beside this many of its neighbours, not counting those whose list refuses it. More is surer, but slower. */
const NEIGHBOURS_TRIED = 3;
/** Each choice moves an item's share of refusals this much of the way. */
const REFUSAL_PACE = 0.02;
/** A gap is passed over with this chance, so that the same ruin is not always mended in the same way. */
const BLINK_CHANCE = 0.01;
/**
 * A list that has refused an item is asked again about another gap, as often as that has succeeded, times this. A full
 * list refuses every gap, while one with deadlines may not.
 */
const RETRIES_PER_SUCCESS = 8;
/**
 * A gap is not priced if its estimate is too high, unless estimates mislead. Each that is over the price adds 1 to the
 * distrust, and each other takes a little off.
 */
const MOST_DISTRUST = 20;
const TRUST_REGAINED = 0.1;
const ROUNDING = 1e-9;

/** Finds where an item is cheapest to insert: beside a neighbour, at an end of a changed list, or in an empty one. */
export class Gaps {
  /** The cheapest found, or LEFT_OUT if none was cheap enough. */
  list = LEFT_OUT;
  place = 0;
  rise = 0;
  /** For each item: the share of its neighbours' lists that have lately refused it, and its price in an empty list. */
  readonly refusals: Float64Array;
  readonly alone: Float64Array;
  private item = 0;
  /** Counts the choices, so that the marks below need no clearing. */
  private turn = 0;
  /** The last turn in which each list refused the item, and in which it was not to be asked again. */
  private readonly refusedIn: Float64Array;
  private readonly closedIn: Float64Array;
  /** The same for trying a gap, by the item that follows it, or else by its list. */
  private readonly triedIn: Float64Array;
  private readonly retries = { made: 1, succeeded: 1 };
  private distrust = 0;
  private emptyList = 0;

  constructor(
    private readonly priced: PricedLists,
    private readonly neighbours: NeighbourTable,
    private readonly random: Random,
  ) {
    const { lists, homes } = priced;
    this.refusals = new Float64Array(homes.length);
    this.alone = new Float64Array(homes.length);
    this.refusedIn = new Float64Array(lists.length);
    this.closedIn = new Float64Array(lists.length);
    this.triedIn = new Float64Array(homes.length + lists.length);
  }

  /** Only a rise under `limit` will do. */
  choose(item: number, changed: IndexSet, limit: number): void {
    const { lists } = this.priced;
    this.item = item;
    this.list = LEFT_OUT;
    this.rise = limit;
    this.turn++;
    this.tryBesideNeighbours();
    for (let at = 0; at < changed.size; at++) {
      const index = changed.members[at];
      if (!this.isOpen(index)) continue;
      this.tryGap(index, 0);
      this.tryGap(index, lists[index].length);
    }
    if (this.findEmptyList() && this.isOpen(this.emptyList))
      this.alone[item] = this.tryGap(this.emptyList, 0) || this.alone[item];
  }

  private tryBesideNeighbours(): void {
    const { item, turn, closedIn, refusals } = this;
    const { homes, places } = this.priced;
    const { starts, partners } = this.neighbours;
    let taken = 0;
    let asked = 0;
    for (let pair = starts[item]; pair < starts[item + 1] && taken < NEIGHBOURS_TRIED; pair++) {
      const other = partners[pair];
      const home = homes[other];
      if (home === LEFT_OUT) continue;
      asked++;
      if (!this.isOpen(home)) continue;
      this.tryGap(home, places[other]);
      this.tryGap(home, places[other] + 1);
      if (closedIn[home] !== turn) taken++;
    }
    if (asked > 0) refusals[item] += REFUSAL_PACE * (1 - taken / asked - refusals[item]);
  }

  private isOpen(index: number): boolean {
    return this.closedIn[index] !== this.turn && this.priced.hasRoom(this.item, index);
  }

  /** Returns its price, or NaN if it was not priced. */
  private tryGap(index: number, place: number): number {
    const { priced, item, turn, triedIn } = this;
    const list = priced.lists[index];
    const gap = place < list.length ? list[place] : priced.homes.length + index;
    if (triedIn[gap] === turn || this.closedIn[index] === turn) return NaN;
    triedIn[gap] = turn;
    const estimate = priced.estimate(item, index, place);
    if (estimate >= this.rise && this.list !== LEFT_OUT && this.distrust < MOST_DISTRUST) return estimate;
    const rise = priced.price(item, index, place);
    if (estimate - rise > 0 || this.distrust > 0) this.noteEstimate(estimate, rise);
    if (priced.hasRefused || this.refusedIn[index] === turn) this.noteVerdict(index, priced.hasRefused);
    if (rise < this.rise && this.random.fraction() >= BLINK_CHANCE) {
      this.list = index;
      this.place = place;
      this.rise = rise;
    }
    return rise;
  }

  private noteEstimate(estimate: number, rise: number): void {
    if (Number.isNaN(estimate - rise)) return;
    const isOver = estimate - rise > ROUNDING * Math.max(Math.abs(estimate), 1);
    this.distrust = isOver
      ? Math.min(this.distrust + 1, 2 * MOST_DISTRUST)
      : Math.max(this.distrust - TRUST_REGAINED, 0);
  }

  private noteVerdict(index: number, isRefused: boolean): void {
    const { refusedIn, retries, turn } = this;
    if (refusedIn[index] === turn) retries.made++;
    if (!isRefused) retries.succeeded++;
    else if (this.random.fraction() * retries.made > RETRIES_PER_SUCCESS * retries.succeeded)
      this.closedIn[index] = turn;
    refusedIn[index] = turn;
  }

  /** Lists may differ, so the empty ones take turns. */
  private findEmptyList(): boolean {
    const { lists } = this.priced;
    for (let left = lists.length; left > 0; left--) {
      this.emptyList = this.emptyList > 0 ? this.emptyList - 1 : lists.length - 1;
      if (lists[this.emptyList].length === 0) return true;
    }
    return false;
  }
}
