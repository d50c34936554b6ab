export type ListCost = (list: readonly number[], index: number) => number;

/** In place of a list's index, for an item that is in none. */
export const LEFT_OUT = -1;

/** A list's next contents, put together from runs of the present lists. */
export interface Drafting {
  /** Adds the items from `start` up to `end`. */
  add(list: readonly number[], start?: number, end?: number, isReversed?: boolean): this;
  addItem(item: number): this;
}

/** Finds items in lists, and changes up to two lists at a time by way of drafts. */
export interface Editor {
  readonly lists: number[][];
  readonly size: number;
  /** Each item's place in its list. It may be stale, except for an item just passed to `find`. */
  readonly places: Int32Array;
  /** The index of the item's list. */
  find(item: number): number;
  clearDrafts(): void;
  draft(index: number): Drafting;
  /** Says that the drafts leave out the items of a list from `start` up to `end`. */
  leaveOut?(index: number, start: number, end: number): void;
  /** Ends the drafts. Returns what they would add to the objective, or 0 if there is nothing to go by. */
  price(): number;
  /** Applies the drafts. */
  exchangeDrafts(): void;
}

class Draft implements Drafting {
  index = LEFT_OUT;
  readonly items: number[] = [];
  private length = 0;

  add(list: readonly number[], start = 0, end: number = list.length, isReversed = false): this {
    const { items } = this;
    let { length } = this;
    if (isReversed) for (let place = end - 1; place >= start; place--) items[length++] = list[place];
    else for (let place = start; place < end; place++) items[length++] = list[place];
    this.length = length;
    return this;
  }

  addItem(item: number): this {
    this.items[this.length++] = item;
    return this;
  }

  begin(index: number): this {
    this.index = index;
    this.length = 0;
    return this;
  }

  /** Trims the array. `begin` does not empty it, since that would free its memory. */
  end(): void {
    if (this.items.length > this.length) this.items.length = this.length;
  }
}

/** It only pushes and pops, since setting a length is slow. */
export function copyContents(from: number[], to: number[]): void {
  while (to.length > from.length) to.pop();
  while (to.length < from.length) to.push(0);
  for (let place = 0; place < from.length; place++) to[place] = from[place];
}

/** Swaps the items and not the arrays, since a task's own moves may hold references to those. */
export function exchangeContents(one: number[], other: number[]): void {
  const longer = one.length > other.length ? one : other;
  const shorter = longer === one ? other : one;
  const shared = shorter.length;
  for (let place = 0; place < shared; place++) {
    const held = one[place];
    one[place] = other[place];
    other[place] = held;
  }
  if (longer.length === shared) return;
  for (let place = shared; place < longer.length; place++) shorter.push(longer[place]);
  longer.length = shared;
}

/** An editor whose drafts are whole lists, for a task's `cost` or its judge. */
export class ListEditor implements Editor {
  readonly places: Int32Array;
  private readonly listOf: Int32Array;
  private readonly drafts = [new Draft(), new Draft()];
  private draftCount = 0;

  constructor(
    readonly lists: number[][],
    readonly size: number,
    private readonly cost: ListCost | undefined,
  ) {
    this.places = new Int32Array(size);
    this.listOf = new Int32Array(size).fill(LEFT_OUT);
    for (let index = 0; index < lists.length; index++) this.indexList(index);
  }

  /** A task's own moves may have moved the item, so the remembered place is checked first. */
  find(item: number): number {
    const { lists, listOf } = this;
    const known = listOf[item];
    if (known !== LEFT_OUT && lists[known][this.places[item]] === item) return known;
    for (let index = 0; index < lists.length; index++) {
      if (!lists[index].includes(item)) continue;
      this.indexList(index);
      return index;
    }
    return (listOf[item] = LEFT_OUT);
  }

  clearDrafts(): void {
    this.draftCount = 0;
  }

  draft(index: number): Draft {
    return this.drafts[this.draftCount++].begin(index);
  }

  price(): number {
    const { drafts, draftCount, cost } = this;
    for (let at = 0; at < draftCount; at++) drafts[at].end();
    if (!cost) return 0;
    let change = 0;
    for (let at = 0; at < draftCount; at++) {
      change += cost(drafts[at].items, drafts[at].index);
      if (!Number.isFinite(change)) return NaN;
    }
    for (let at = 0; at < draftCount; at++) change -= cost(this.lists[drafts[at].index], drafts[at].index);
    return change;
  }

  /** Swaps the drafts' contents with their lists', so a second call undoes the first. */
  exchangeDrafts(): void {
    for (let at = 0; at < this.draftCount; at++) {
      const { index, items } = this.drafts[at];
      exchangeContents(this.lists[index], items);
      this.indexList(index);
    }
  }

  private indexList(index: number): void {
    const list = this.lists[index];
    for (let place = 0; place < list.length; place++) {
      this.listOf[list[place]] = index;
      this.places[list[place]] = place;
    }
  }
}
