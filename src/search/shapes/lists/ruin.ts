// Ruin and recreate by strings, after Christiaens and Vanden Berghe (2020).
import { clamp } from '../../../base/numbers.js';
import { IndexSet } from '../../../base/index-set.js';
import type { Random } from '../../../base/random.js';
import type { UndoableMove } from '../../landscape.js';
import type { NeighbourTable } from '../neighbours.js';
import { Gaps } from './gaps.js';
import { type Editor, LEFT_OUT } from './list-editor.js';

/** A try takes up to this many strings out, each of up to so many items. More finds deeper changes, but fewer of them. */
const MOST_STRINGS = 3;
const LONGEST_STRING = 10;
/** The search for lists near the first item gives up after this many items. */
const MOST_VISITS = 100;

/** Takes strings out of lists that lie close together, and puts each item back where it costs least. */
export class Ruin implements UndoableMove {
  private readonly gaps: Gaps;
  /** The items that wait to be put back. */
  private readonly waiting: IndexSet;
  private readonly visited: IndexSet;
  /** The lists that this try has changed, and what they held before. */
  private readonly changed: IndexSet;
  private readonly before: number[][] = [];
  /** What this try has added to the objective so far. */
  private change = 0;

  /** `sign` times the objective is the cost. */
  constructor(
    private readonly editor: Editor,
    private readonly neighbours: NeighbourTable,
    private readonly random: Random,
    private readonly sign: number,
    private readonly canLeaveOut: boolean,
  ) {
    this.waiting = new IndexSet(editor.size);
    this.visited = new IndexSet(editor.size);
    this.changed = new IndexSet(editor.lists.length);
    this.gaps = new Gaps(editor, neighbours, random, sign);
  }

  make(): number {
    const { waiting, random } = this;
    this.change = 0;
    this.changed.clear();
    this.ruinAround(random.below(this.editor.size));
    while (waiting.size > 0 && !Number.isNaN(this.change)) this.putBack(waiting.pick(random));
    waiting.clear();
    if (Number.isNaN(this.change)) this.undo();
    return this.change;
  }

  undo(): void {
    this.editor.restore(this.changed, this.before);
  }

  /** Goes outwards from an item through neighbours, and cuts a string out of each of the first few lists that it meets. */
  private ruinAround(first: number): void {
    const { editor, visited, waiting, changed } = this;
    const { starts, partners } = this.neighbours;
    const strings = 1 + this.random.below(MOST_STRINGS);
    visited.clear();
    visited.add(first);
    for (let at = 0, expanded = 0; at < visited.size && changed.size < strings; at++) {
      const item = visited.members[at];
      const home = waiting.has(item) ? undefined : editor.find(item);
      if (home === LEFT_OUT && waiting.size < LONGEST_STRING) waiting.add(item);
      else if (home !== undefined && home !== LEFT_OUT && !changed.has(home))
        this.cut(home, editor.places[item]);
      while (at + 1 === visited.size && expanded <= at && at < MOST_VISITS) {
        const from = visited.members[expanded++];
        for (let pair = starts[from]; pair < starts[from + 1]; pair++) visited.add(partners[pair]);
      }
    }
  }

  private cut(index: number, place: number): void {
    const { editor, random, waiting } = this;
    const list = editor.lists[index];
    const length = 1 + random.below(Math.min(LONGEST_STRING, list.length));
    const start = clamp(place - random.below(length), 0, list.length - length);
    for (let at = start; at < start + length; at++) waiting.add(list[at]);
    this.remember(index);
    editor.clearDrafts();
    editor
      .draft(index)
      .add(list, 0, start)
      .add(list, start + length);
    editor.leaveOut?.(index, start, start + length);
    this.change += editor.make();
  }

  private putBack(item: number): void {
    const { gaps, editor } = this;
    gaps.choose(item, this.waiting, this.changed, this.canLeaveOut ? 0 : Infinity);
    this.waiting.delete(item);
    if (gaps.list === LEFT_OUT) {
      if (!this.canLeaveOut) this.change = NaN;
      return;
    }
    this.remember(gaps.list);
    gaps.draft(item, gaps.list, gaps.place);
    this.change += editor.make(this.sign * gaps.rise);
  }

  private remember(index: number): void {
    const { changed, before } = this;
    if (changed.has(index)) return;
    const list = this.editor.lists[index];
    const copy = (before[changed.size] ??= []);
    for (let place = 0; place < list.length; place++) copy[place] = list[place];
    if (copy.length > list.length) copy.length = list.length;
    changed.add(index);
  }
}
