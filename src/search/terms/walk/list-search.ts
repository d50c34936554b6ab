import { IndexSet } from '../../../base/index-set.js';
import type { Random } from '../../../base/random.js';
import type { Moves } from '../../landscape.js';
import type { ListShape } from '../../shapes/known.js';
import { type Drafting, type Editor, exchangeContents, LEFT_OUT } from '../../shapes/lists/list-editor.js';
import type { Evaluator } from '../incremental/evaluator.js';
import type { ListCells } from '../parts/list-cells.js';
import type { Runs } from '../parts/runs.js';
import type { PartSearch } from './part-search.js';
import { linkedDraws } from './links.js';

export function priceDrafts(evaluator: Evaluator, cells: ListCells, known = 0): number {
  cells.stage();
  const rise = evaluator.price(known);
  cells.isStaged = false;
  return rise;
}

export function commitDrafts(evaluator: Evaluator, cells: ListCells): number {
  cells.stage();
  const rise = evaluator.commit();
  cells.isStaged = false;
  return rise;
}

/** Lets the moves of `lists`, which speak of arrays, draft runs. */
class RunDraft implements Drafting {
  constructor(
    readonly runs: Runs,
    private readonly homes: Int32Array,
    private readonly places: Int32Array,
  ) {}

  add(list: readonly number[], start = 0, end: number = list.length, isReversed = false): this {
    if (start < end) this.runs.add(this.homes[list[start]], start, end, isReversed);
    return this;
  }

  addItem(item: number): this {
    const home = this.homes[item];
    const place = home === LEFT_OUT ? item : this.places[item];
    this.runs.add(home, place, place + 1);
    return this;
  }
}

/** What a draft changes in its list: the items between a head and a tail that both stay. */
interface Span {
  head: number;
  tail: number;
  length: number;
  items: Int32Array;
}

/** Lists. A move is priced without copying any, and made by rewriting only the span that changes. */
export class ListSearch implements PartSearch, Editor {
  readonly moves: Moves;
  readonly size: number;
  readonly lists: number[][];
  readonly places: Int32Array;
  readonly homes: Int32Array;
  private readonly drafts: RunDraft[];
  private readonly spans: Span[];
  /** The lists that have changed since they were last copied, and the first place at which each has. */
  private readonly uncopied: IndexSet;
  private readonly firstUncopied: Int32Array;

  constructor(
    readonly evaluator: Evaluator,
    private readonly cells: ListCells,
    shape: ListShape,
    random: Random,
  ) {
    const size = (this.size = shape.size);
    this.lists = cells.lists as number[][];
    this.places = new Int32Array(size);
    this.homes = new Int32Array(size);
    this.drafts = cells.drafts.map((runs) => new RunDraft(runs, this.homes, this.places));
    this.spans = cells.drafts.map(() => ({ head: 0, tail: 0, length: 0, items: new Int32Array(size) }));
    this.uncopied = new IndexSet(shape.listCount);
    this.firstUncopied = new Int32Array(shape.listCount);
    this.refresh();
    const related = linkedDraws(evaluator.statement, cells.part, random);
    this.moves = shape.moves(this.lists, random, { prices: this, related });
  }

  find(item: number): number {
    return this.homes[item];
  }

  clearDrafts(): void {
    this.cells.clearDrafts();
  }

  draft(index: number): Drafting {
    const draft = this.drafts[this.cells.draftCount];
    this.cells.draft(index);
    return draft;
  }

  leaveOut(index: number, start: number, end: number): void {
    this.cells.dropped.add(index, start, end);
  }

  price(): number {
    return this.evaluator.sign * priceDrafts(this.evaluator, this.cells);
  }

  commit(): void {
    commitDrafts(this.evaluator, this.cells);
  }

  exchangeDrafts(): void {
    const { drafts, draftCount, dropped } = this.cells;
    for (let at = 0; at < draftCount; at++) this.gather(drafts[at], this.spans[at]);
    for (let at = 0; dropped.count > 0 && at < dropped.lengths[0]; at++)
      this.homes[dropped.itemAt(0, at)] = LEFT_OUT;
    for (let at = 0; at < draftCount; at++) this.splice(drafts[at].index, this.spans[at]);
  }

  /** Commits and applies the drafts. Returns the rise in cost. */
  make(): number {
    const rise = commitDrafts(this.evaluator, this.cells);
    this.exchangeDrafts();
    return rise;
  }

  /** Gives some lists the contents that they had, in the order of the set's members. */
  restore({ members, size }: IndexSet, contents: number[][]): void {
    const { lists, homes, cells } = this;
    for (let at = 0; at < size; at++) {
      for (const item of lists[members[at]]) homes[item] = LEFT_OUT;
      exchangeContents(lists[members[at]], contents[at]);
    }
    for (let at = 0; at < size; at++) {
      this.index(members[at], 0, lists[members[at]].length);
      cells.writeList(members[at]);
    }
    for (let at = 0; at < size; at++)
      for (const item of contents[at]) if (homes[item] === LEFT_OUT) cells.writeLeftOut(item);
    this.evaluator.commit();
  }

  refresh(): void {
    this.homes.fill(LEFT_OUT);
    this.lists.forEach((list, index) => this.index(index, 0, list.length));
    this.cells.refresh();
  }

  copyTo(copy: number[][]): void {
    const { uncopied, firstUncopied, lists } = this;
    for (let at = 0; at < uncopied.size; at++) {
      const index = uncopied.members[at];
      const list = lists[index];
      const own = copy[index];
      for (let place = Math.min(firstUncopied[index], own.length); place < list.length; place++)
        own[place] = list[place];
      if (own.length > list.length) own.length = list.length;
    }
    uncopied.clear();
  }

  private gather(draft: Runs, span: Span): void {
    const { index, count, homes, starts, lengths, steps } = draft;
    const stays = (run: number): boolean => homes[run] === index && steps[run] > 0;
    const hasHead = count > 0 && stays(0) && starts[0] === 0;
    const last = count - 1;
    const hasTail =
      last >= Number(hasHead) && stays(last) && starts[last] + lengths[last] === this.lists[index].length;
    span.head = hasHead ? lengths[0] : 0;
    span.tail = hasTail ? lengths[last] : 0;
    span.length = 0;
    for (let run = Number(hasHead); run < count - Number(hasTail); run++)
      for (let offset = 0; offset < lengths[run]; offset++)
        span.items[span.length++] = draft.itemAt(run, offset);
  }

  private splice(index: number, { head, tail, length, items }: Span): void {
    const list = this.lists[index];
    const oldEnd = list.length - tail;
    const end = head + length;
    while (list.length < end + tail) list.push(0);
    if (end > oldEnd) for (let at = tail - 1; at >= 0; at--) list[end + at] = list[oldEnd + at];
    if (end < oldEnd) for (let at = 0; at < tail; at++) list[end + at] = list[oldEnd + at];
    if (end < oldEnd) list.length = end + tail;
    for (let at = 0; at < length; at++) list[head + at] = items[at];
    this.index(index, head, end === oldEnd ? end : list.length);
  }

  private index(index: number, start: number, end: number): void {
    const { homes, places } = this;
    const list = this.lists[index];
    for (let place = start; place < end; place++) {
      homes[list[place]] = index;
      places[list[place]] = place;
    }
    if (!this.uncopied.has(index) || start < this.firstUncopied[index]) this.firstUncopied[index] = start;
    this.uncopied.add(index);
  }
}
