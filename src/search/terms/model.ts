// What a task's `model` function is given. docs/terms.md is its manual.

/** A number for each index. Terms see the answer only through readers, so Ratchet knows what each rests on. */
export type Reader = (index: number) => number;

/** Pairs of items or of labels, for a term that takes two numbers. */
export interface Couples {
  readonly kind: 'pairs' | 'links';
}

export interface Edge {
  from: number;
  to: number;
  /** Multiplies the term. 1 by default. */
  weight?: number;
}

/** Each item's label. In a subset that is 1 or 0. */
export interface LabelsView extends Reader {
  /** The labels at the two ends of each edge. A function gives the weight of every ordered pair of items. */
  pairs(edges: readonly Edge[] | ((from: number, to: number) => number)): Couples;
}

export interface LinkOptions {
  /** A number that stands for what lies before and after each list, such as a depot. */
  end?: number;
  /** The term differs with the order of the two items. That makes reversals slower. */
  isDirected?: boolean;
}

/** Where there is no such item, list or place, a reader gives -1. */
export interface ListsView {
  listOf: Reader;
  placeOf: Reader;
  next: Reader;
  previous: Reader;
  first: Reader;
  last: Reader;
  lengthOf: Reader;
  /** A list's items in order. The array is used again, so do not keep it. */
  items(list: number): readonly number[];
  /** Each item with the one that follows it. */
  links(options?: LinkOptions): Couples;
}

/** The item at each place. A permutation is also list 0 of a `ListsView`. */
export type OrderView = LabelsView & ListsView;

/** The groups that totals are kept for: each group's items, an answer's labels or lists, or any function of it. */
export type Groups =
  | readonly ArrayLike<number>[]
  | LabelsView
  | ListsView
  | { items: number; groups: number; groupOf(this: void, item: number): number };

/** Declares something once, for each number under a count, or for each entry of an array. */
interface ForEach<Value, Extra extends unknown[] = []> {
  (name: string, of: () => Value, ...extra: Extra): void;
  (name: string, count: number, of: (index: number) => Value, ...extra: WithLimit<number, Extra>): void;
  <Entry>(
    name: string,
    entries: ArrayLike<Entry>,
    of: (entry: Entry, index: number) => Value,
    ...extra: WithLimit<Entry, Extra>
  ): void;
}

/** Each extra argument is one number for all, or a function that gives each its own and does not read the answer. */
type WithLimit<Entry, Extra extends unknown[]> = {
  [At in keyof Extra]: number | ((entry: Entry, index: number) => number);
};

type ForCouples<Value> = (name: string, couples: Couples, of: (one: number, other: number) => Value) => void;

/** Declares a total for each group or, given a count, one total over all the numbers under it. */
interface Total<Extra extends unknown[] = []> {
  (count: number, valueOf: (item: number) => number | boolean, ...extra: Extra): () => number;
  (groups: Groups, valueOf: (item: number, group: number) => number | boolean, ...extra: Extra): Reader;
}

export interface Model {
  /** Adds each term to the objective. */
  add: ForEach<number | boolean> & ForCouples<number | boolean>;
  /** Adds the greatest of the terms to the objective. */
  addGreatest: ForEach<number>;
  addLeast: ForEach<number>;
  /** Adds `weight`, 1 by default, for each amount that is over 0. The amounts show the search which are nearly gone. */
  addCount: ForEach<number, [weight?: number]>;

  /** A rule: the condition must be true of each. */
  require: ForEach<boolean> & ForCouples<boolean>;
  /** Rules that are broken by an amount. */
  atMost: ForEach<number, [limit: number]>;
  atLeast: ForEach<number, [limit: number]>;
  exactly: ForEach<number, [target: number]>;

  sum: Total;
  /** How many items each group has. */
  count(this: void, groups: Groups): Reader;
  /** A group with no items has `ifEmpty`, 0 by default. */
  greatest: Total<[ifEmpty?: number]>;
  least: Total<[ifEmpty?: number]>;

  /**
   * Goes along each list with a state of numbers and arrays of numbers, which `step` changes. The reader gives what
   * `step` returned for an item, or 0 if the item is in no list.
   */
  simulate<State extends Record<string, number | ArrayLike<number>>>(
    this: void,
    lists: ListsView,
    start: (list: number) => State,
    step: (state: State, item: number, list: number) => number,
  ): Reader;
}
