import type { IndexSet } from '../../../base/index-set.js';
import type { Evaluator } from '../../terms/incremental/evaluator.js';
import type { ListSearch } from '../../terms/walk/list-search.js';
import type { Limit } from './limits.js';
import type { LinkTable } from './link-table.js';
import type { PricedLists } from './priced-lists.js';

/** Priced by all of a model's terms. Its links and limits rule most gaps out before that. */
export class ModelLists implements PricedLists {
  readonly lists: number[][];
  readonly homes: Int32Array;
  readonly places: Int32Array;
  hasRefused = false;
  private readonly evaluator: Evaluator;

  constructor(
    private readonly search: ListSearch,
    private readonly links: LinkTable | undefined,
    private readonly limits: Limit[],
  ) {
    ({ lists: this.lists, homes: this.homes, places: this.places, evaluator: this.evaluator } = search);
  }

  /** While a rule is broken, an item may have to go where there is no room. */
  hasRoom(item: number, index: number): boolean {
    const { values, isValid } = this.evaluator;
    for (const { total, amounts, most } of this.limits)
      if (isValid && values[total.results.base + index] + amounts[item] > most[index]) return false;
    return true;
  }

  estimate(item: number, index: number, place: number): number {
    return this.links ? this.links.detour(item, this.lists[index], place) : NaN;
  }

  price(item: number, index: number, place: number): number {
    const { rules, sign } = this.evaluator;
    for (const family of rules) family.tried = 0;
    this.draftInsertion(item, index, place);
    const price = sign * this.search.price();
    this.hasRefused = false;
    for (const { tried } of rules) this.hasRefused ||= tried > 0;
    return price;
  }

  insert(item: number, index: number, place: number): number {
    this.draftInsertion(item, index, place);
    return this.search.make();
  }

  cut(index: number, start: number, end: number): number {
    const { search } = this;
    const list = this.lists[index];
    search.clearDrafts();
    search.draft(index).add(list, 0, start).add(list, end);
    search.leaveOut(index, start, end);
    return search.make();
  }

  restore(indexes: IndexSet, contents: number[][]): void {
    this.search.restore(indexes, contents);
  }

  private draftInsertion(item: number, index: number, place: number): void {
    const list = this.lists[index];
    this.search.clearDrafts();
    this.search.draft(index).add(list, 0, place).addItem(item).add(list, place);
  }
}
