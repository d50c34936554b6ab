export type ListCost = (list: readonly number[], index: number) => number;

/** In place of a list's index, for an item that is in none. */
export const LEFT_OUT = -1;

/** A list's next contents, put together from runs of the present lists. */
export class Draft {
  index = LEFT_OUT;
  readonly items: number[] = [];
  private length = 0;

  /** Adds the items from `start` up to `end`. */
  add(list: readonly number[], start: number, end: number, isReversed = false): this {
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

  /** The array is cut only now, since emptying it would free its memory. */
  end(): void {
    if (this.items.length > this.length) this.items.length = this.length;
  }
}

/** The arrays themselves stay, as a task's own moves may hold on to them. */
function exchangeContents(one: number[], other: number[]): void {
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

/** Finds items in lists, and changes up to two lists at a time by way of drafts. */
export class ListEditor {
  /** Where each item was last seen. `find` makes them true for one item. */
  readonly places: Int32Array;
  private readonly homes: Int32Array;
  private readonly drafts = [new Draft(), new Draft()];
  private draftCount = 0;

  constructor(
    readonly lists: number[][],
    readonly size: number,
    private readonly cost: ListCost | undefined,
  ) {
    this.places = new Int32Array(size);
    this.homes = new Int32Array(size).fill(LEFT_OUT);
    for (let index = 0; index < lists.length; index++) this.record(index);
  }

  /** The index of the item's list. A task's own moves may have moved it, so the record is checked first. */
  find(item: number): number {
    const { lists, homes } = this;
    const home = homes[item];
    if (home !== LEFT_OUT && lists[home][this.places[item]] === item) return home;
    for (let index = 0; index < lists.length; index++) {
      if (!lists[index].includes(item)) continue;
      this.record(index);
      return index;
    }
    return (homes[item] = LEFT_OUT);
  }

  clearDrafts(): void {
    this.draftCount = 0;
  }

  draft(index: number): Draft {
    return this.drafts[this.draftCount++].begin(index);
  }

  /** Ends the drafts. Returns what they would add to the cost, or 0 if there is no cost to go by. */
  price(): number {
    const { drafts, draftCount, cost } = this;
    for (let at = 0; at < draftCount; at++) drafts[at].end();
    if (!cost) return 0;
    let change = 0;
    for (let at = 0; at < draftCount; at++) {
      change += cost(drafts[at].items, drafts[at].index);
      if (!Number.isFinite(change)) return NaN;
    }
    // The present costs are not kept, since a task's own moves could make them stale.
    for (let at = 0; at < draftCount; at++) change -= cost(this.lists[drafts[at].index], drafts[at].index);
    return change;
  }

  /** The lists and their drafts change contents, so doing it again takes it back. */
  exchangeDrafts(): void {
    for (let at = 0; at < this.draftCount; at++) {
      const { index, items } = this.drafts[at];
      exchangeContents(this.lists[index], items);
      this.record(index);
    }
  }

  private record(index: number): void {
    const list = this.lists[index];
    for (let place = 0; place < list.length; place++) {
      this.homes[list[place]] = index;
      this.places[list[place]] = place;
    }
  }
}
