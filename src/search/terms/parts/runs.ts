import { LEFT_OUT } from '../../shapes/lists/list-editor.js';
import type { Numbers } from '../../shapes/order.js';

/** A swap within one list cuts it into five. */
const MOST_RUNS = 5;

/** A list's next contents, as a few runs of the present lists. So a change is described in constant time. */
export class Runs {
  index = LEFT_OUT;
  count = 0;
  /** The list that each run comes from. If it is LEFT_OUT, the run is one item, and its start is that item. */
  readonly homes = new Int32Array(MOST_RUNS);
  /** The present place of the item that comes first. */
  readonly starts = new Int32Array(MOST_RUNS);
  readonly lengths = new Int32Array(MOST_RUNS);
  /** -1 for a reversed run, and otherwise 1. */
  readonly steps = new Int32Array(MOST_RUNS);
  /** The items that come first and last. */
  readonly firsts = new Int32Array(MOST_RUNS);
  readonly lasts = new Int32Array(MOST_RUNS);

  constructor(private readonly owner: { readonly lists: Numbers[] }) {}

  begin(index: number): this {
    this.index = index;
    this.count = 0;
    return this;
  }

  /** Adds the items of a list from `start` up to `end`. */
  add(home: number, start: number, end: number, isReversed = false): this {
    if (end <= start) return this;
    const run = this.count++;
    this.homes[run] = home;
    this.starts[run] = isReversed ? end - 1 : start;
    this.lengths[run] = end - start;
    this.steps[run] = isReversed ? -1 : 1;
    this.firsts[run] = this.itemAt(run, 0);
    this.lasts[run] = end - start > 1 ? this.itemAt(run, end - start - 1) : this.firsts[run];
    return this;
  }

  itemAt(run: number, offset: number): number {
    const home = this.homes[run];
    const place = this.starts[run] + offset * this.steps[run];
    return home === LEFT_OUT ? place : this.owner.lists[home][place];
  }
}
