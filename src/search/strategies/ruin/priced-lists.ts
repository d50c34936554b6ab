import type { IndexSet } from '../../../base/index-set.js';
import { copyContents, LEFT_OUT, type ListCost } from '../../shapes/lists/list-editor.js';
import type { Limit } from './limits.js';
import type { LinkTable } from './link-table.js';

/** Lists that are changed an item or a string at a time. Each price is a rise in cost, or NaN if it has none. */
export interface PricedLists {
  readonly lists: number[][];
  /** For each item: the index of its list or LEFT_OUT, and its place there. */
  readonly homes: Int32Array;
  readonly places: Int32Array;
  /** A quick look. False only if the list is sure to refuse the item. */
  hasRoom(item: number, index: number): boolean;
  /** A quick guess at the price, which is seldom over it. NaN if there is none. */
  estimate(item: number, index: number, place: number): number;
  price(item: number, index: number, place: number): number;
  /** The change last priced would break a rule. */
  readonly hasRefused: boolean;
  /** `price` is what it was priced at. Returns the rise. */
  insert(item: number, index: number, place: number, price: number): number;
  /** Leaves out the items from `start` up to `end`, and returns the rise. */
  cut(index: number, start: number, end: number): number;
  /** Gives some lists the contents that they had, in the order of the set's members. */
  restore(indexes: IndexSet, contents: number[][]): void;
}

/** The changes to the arrays themselves. */
class PlainLists {
  readonly homes: Int32Array;
  readonly places: Int32Array;

  constructor(
    readonly lists: number[][],
    size: number,
  ) {
    this.homes = new Int32Array(size).fill(LEFT_OUT);
    this.places = new Int32Array(size);
    for (let index = 0; index < lists.length; index++) this.locate(index);
  }

  protected putIn(item: number, index: number, place: number): void {
    const { places } = this;
    const list = this.lists[index];
    for (let at = list.push(item) - 1; at > place; at--) places[(list[at] = list[at - 1])] = at;
    places[(list[place] = item)] = place;
    this.homes[item] = index;
  }

  protected takeOut(index: number, start: number, end: number): void {
    const { homes, places } = this;
    const list = this.lists[index];
    const count = end - start;
    for (let at = start; at < end; at++) homes[list[at]] = LEFT_OUT;
    for (let at = end; at < list.length; at++) places[(list[at - count] = list[at])] = at - count;
    for (let left = count; left > 0; left--) list.pop();
  }

  protected replace({ members, size }: IndexSet, contents: number[][]): void {
    const { lists, homes } = this;
    for (let at = 0; at < size; at++) for (const item of lists[members[at]]) homes[item] = LEFT_OUT;
    for (let at = 0; at < size; at++) {
      copyContents(contents[at], lists[members[at]]);
      this.locate(members[at]);
    }
  }

  private locate(index: number): void {
    const { homes, places } = this;
    const list = this.lists[index];
    for (let place = 0; place < list.length; place++) {
      homes[list[place]] = index;
      places[list[place]] = place;
    }
  }
}

/** Priced by a task's `cost` of a whole list. */
export class CostedLists extends PlainLists implements PricedLists {
  hasRefused = false;
  private readonly costs: Float64Array;
  /** An array of each length, to draft a list in. */
  private readonly drafts: number[][] = [[0]];

  /** `sign` times what `cost` gives is to be lowered. */
  constructor(
    lists: number[][],
    size: number,
    private readonly cost: ListCost,
    private readonly sign: number,
    private readonly links: LinkTable,
  ) {
    super(lists, size);
    this.costs = Float64Array.from(lists, (list, index) => this.costOf(list, index));
  }

  hasRoom(): boolean {
    return true;
  }

  estimate(item: number, index: number, place: number): number {
    return this.links.detour(item, this.lists[index], place);
  }

  price(item: number, index: number, place: number): number {
    const { drafts } = this;
    const list = this.lists[index];
    while (drafts.length <= list.length) drafts.push(drafts[drafts.length - 1].concat(0));
    const draft = drafts[list.length];
    for (let at = 0; at < place; at++) draft[at] = list[at];
    draft[place] = item;
    for (let at = place; at < list.length; at++) draft[at + 1] = list[at];
    const price = this.costOf(draft, index) - this.costs[index];
    this.hasRefused = Number.isNaN(price);
    return price;
  }

  insert(item: number, index: number, place: number, price: number): number {
    this.putIn(item, index, place);
    this.costs[index] += price;
    return price;
  }

  cut(index: number, start: number, end: number): number {
    const before = this.costs[index];
    this.takeOut(index, start, end);
    return (this.costs[index] = this.costOf(this.lists[index], index)) - before;
  }

  restore(indexes: IndexSet, contents: number[][]): void {
    this.replace(indexes, contents);
    for (let at = 0; at < indexes.size; at++) {
      const index = indexes.members[at];
      this.costs[index] = this.costOf(this.lists[index], index);
    }
  }

  private costOf(list: number[], index: number): number {
    const cost = this.cost(list, index);
    return Number.isFinite(cost) ? this.sign * cost : NaN;
  }
}

/** Of a model that has only terms over links, and limits. Each price takes constant time, and no term is followed. */
export class LinkedLists extends PlainLists implements PricedLists {
  readonly hasRefused = false;
  /** For each limit, what each list may still take. */
  private readonly rooms: Float64Array[];

  constructor(
    lists: number[][],
    size: number,
    private readonly links: LinkTable,
    private readonly limits: Limit[],
  ) {
    super(lists, size);
    this.rooms = limits.map(({ most }) => most.slice());
    for (let index = 0; index < lists.length; index++) this.countRoom(index);
  }

  hasRoom(item: number, index: number): boolean {
    const { limits, rooms } = this;
    for (let at = 0; at < limits.length; at++) if (limits[at].amounts[item] > rooms[at][index]) return false;
    return true;
  }

  estimate(): number {
    return NaN;
  }

  /** The list must have room. */
  price(item: number, index: number, place: number): number {
    return this.links.detour(item, this.lists[index], place);
  }

  insert(item: number, index: number, place: number, price: number): number {
    const { limits, rooms } = this;
    this.putIn(item, index, place);
    for (let at = 0; at < limits.length; at++) rooms[at][index] -= limits[at].amounts[item];
    return price;
  }

  cut(index: number, start: number, end: number): number {
    const { links } = this;
    const list = this.lists[index];
    const after = end < list.length ? list[end] : -1;
    let last = start > 0 ? list[start - 1] : -1;
    let rise = links.between(last, after);
    for (let at = start; at < end; last = list[at++]) rise -= links.between(last, list[at]);
    this.takeOut(index, start, end);
    this.countRoom(index);
    return rise - links.between(last, after);
  }

  restore(indexes: IndexSet, contents: number[][]): void {
    this.replace(indexes, contents);
    for (let at = 0; at < indexes.size; at++) this.countRoom(indexes.members[at]);
  }

  private countRoom(index: number): void {
    const { limits, rooms } = this;
    const list = this.lists[index];
    for (let at = 0; at < limits.length; at++) {
      const { amounts, most } = limits[at];
      let room = most[index];
      for (let place = 0; place < list.length; place++) room -= amounts[list[place]];
      rooms[at][index] = room;
    }
  }
}
