import type { Random } from '../../../base/random.js';
import type { Change } from '../changes.js';
import { LEFT_OUT, type Editor } from './list-editor.js';
import { drawNearStep, type Pairs } from '../pairs.js';

/** Longer runs keep more of a good list together, but seldom fit elsewhere. */
const LONGEST_RUN = 4;

/** An item, and a target in some list for it to go to. */
export abstract class Target {
  item = 0;
  /** The index of the item's list, or LEFT_OUT. */
  home = 0;
  place = 0;
  /** The index of the target's list. */
  other = 0;
  /** It is that list's length if the target is its end, where there is no item. */
  otherPlace = 0;

  constructor(
    protected readonly editor: Editor,
    protected readonly random: Random,
  ) {}

  /** False if there is no target. */
  abstract draw(): boolean;

  protected locate(item: number): void {
    this.item = item;
    this.home = this.editor.find(item);
    this.place = this.editor.places[item];
  }
}

/** A drawn pair. A second number past the last item stands for a list's end, so that an empty list can be filled. */
export class PairedTarget extends Target {
  constructor(
    editor: Editor,
    random: Random,
    private readonly pairs: Pairs,
  ) {
    super(editor, random);
  }

  draw(): boolean {
    const { editor, pairs, random } = this;
    const { lists, size } = editor;
    pairs.draw();
    this.locate(pairs.first);
    if (pairs.second >= size) {
      this.other = pairs.second - size;
      this.otherPlace = lists[this.other].length;
      return true;
    }
    this.other = editor.find(pairs.second);
    this.otherPlace = editor.places[pairs.second];
    if (this.other !== LEFT_OUT) return true;
    // The target item is in no list. Most may be, so take a random place and do not waste the try.
    this.other = random.between(0, lists.length - 1);
    this.otherPlace = random.between(0, lists[this.other].length);
    return this.other !== this.home || this.otherPlace !== this.place;
  }
}

/** A target close by in the item's own list. */
export class NearTarget extends Target {
  draw(): boolean {
    const { editor, random } = this;
    const item = random.below(editor.size);
    const step = drawNearStep(random);
    this.locate(item);
    this.other = this.home;
    this.otherPlace = this.place + step;
    return this.home !== LEFT_OUT && this.otherPlace >= 0 && this.otherPlace < editor.lists[this.home].length;
  }
}

/** Drafts a change for a target just drawn. False if it would change nothing. */
type Edit = (editor: Editor, target: Target, random: Random) => boolean;

/** Moves a run that starts or ends with the item, so that the item comes just before or after the target. */
function moveRun(editor: Editor, target: Target, length: number, random: Random): boolean {
  const { home, place, other, otherPlace } = target;
  const from = editor.lists[home];
  const into = editor.lists[other];
  const bits = random.below(length > 1 ? 4 : 2);
  const goesAfter = (bits & 1) === 1 && otherPlace < into.length;
  const isReversed = (bits & 2) === 2;
  const gap = goesAfter ? otherPlace + 1 : otherPlace;
  const start = goesAfter === isReversed ? place - length + 1 : place;
  const end = start + length;
  if (start < 0 || end > from.length) return false;
  if (home !== other) {
    editor.draft(other).add(into, 0, gap).add(from, start, end, isReversed).add(into, gap);
    editor.draft(home).add(from, 0, start).add(from, end);
  } else if (gap < start) {
    editor
      .draft(home)
      .add(from, 0, gap)
      .add(from, start, end, isReversed)
      .add(from, gap, start)
      .add(from, end);
  } else if (gap > end) {
    editor
      .draft(home)
      .add(from, 0, start)
      .add(from, end, gap)
      .add(from, start, end, isReversed)
      .add(from, gap);
  } else return false;
  return true;
}

function insert(editor: Editor, target: Target, random: Random): boolean {
  if (target.home !== LEFT_OUT) return moveRun(editor, target, 1, random);
  const { item, other, otherPlace } = target;
  const into = editor.lists[other];
  const gap = random.below(2) === 0 && otherPlace < into.length ? otherPlace + 1 : otherPlace;
  editor.draft(other).add(into, 0, gap).addItem(item).add(into, gap);
  return true;
}

function insertRun(editor: Editor, target: Target, random: Random): boolean {
  return target.home !== LEFT_OUT && moveRun(editor, target, random.between(2, LONGEST_RUN), random);
}

function draftReplacement(editor: Editor, index: number, place: number, item: number): void {
  const list = editor.lists[index];
  editor
    .draft(index)
    .add(list, 0, place)
    .addItem(item)
    .add(list, place + 1);
}

/** Swaps the item with the target's. If the item was in no list, the target's item is left out in its place. */
function swap(editor: Editor, { item, home, place, other, otherPlace }: Target): boolean {
  const into = editor.lists[other];
  if (otherPlace === into.length) return false;
  if (home === other) {
    const first = Math.min(place, otherPlace);
    const last = Math.max(place, otherPlace);
    const head = editor.draft(home).add(into, 0, first).addItem(into[last]);
    head
      .add(into, first + 1, last)
      .addItem(into[first])
      .add(into, last + 1);
    return true;
  }
  draftReplacement(editor, other, otherPlace, item);
  if (home === LEFT_OUT) editor.leaveOut?.(other, otherPlace, otherPlace + 1);
  else draftReplacement(editor, home, place, into[otherPlace]);
  return true;
}

/** Within one list, brings the item and the target side by side by reversing what lies between, with one of them. */
function reverse(editor: Editor, { home, place, other, otherPlace }: Target, random: Random): boolean {
  if (home !== other) return false;
  const list = editor.lists[home];
  let start = Math.min(place, otherPlace);
  let end = Math.max(place, otherPlace) + 1;
  if (end > list.length) end--;
  else if (end - start > 2) {
    if (random.below(2) === 0) start++;
    else end--;
  }
  if (end - start < 2) return false;
  editor.draft(home).add(list, 0, start).add(list, start, end, true).add(list, end);
  return true;
}

/** Cuts two lists and joins them crosswise, so that the target follows the item: head to tail, or head to head. */
function exchangeTails(editor: Editor, { home, place, other, otherPlace }: Target, random: Random): boolean {
  if (home === other || home === LEFT_OUT) return false;
  const from = editor.lists[home];
  const into = editor.lists[other];
  const cut = place + 1;
  if (otherPlace < into.length && random.below(2) === 0) {
    const otherCut = otherPlace + 1;
    editor.draft(home).add(from, 0, cut).add(into, 0, otherCut, true);
    editor.draft(other).add(from, cut, from.length, true).add(into, otherCut);
    return true;
  }
  if (cut === from.length && otherPlace === into.length) return false;
  editor.draft(home).add(from, 0, cut).add(into, otherPlace);
  editor.draft(other).add(into, 0, otherPlace).add(from, cut);
  return true;
}

export const EDITS = { insert, insertRun, swap, reverse, exchangeTails };

function changeOf(editor: Editor, drawDrafts: () => boolean): Change {
  const exchange = (): void => editor.exchangeDrafts();
  return {
    delta() {
      editor.clearDrafts();
      return drawDrafts() ? editor.price() : NaN;
    },
    apply: exchange,
    undo: exchange,
  };
}

export function editOf(editor: Editor, target: Target, edit: Edit, random: Random): Change {
  return changeOf(editor, () => target.draw() && edit(editor, target, random));
}

export function dropOf(editor: Editor, random: Random): Change {
  return changeOf(editor, function drop() {
    const item = random.below(editor.size);
    const home = editor.find(item);
    if (home === LEFT_OUT) return false;
    const list = editor.lists[home];
    const place = editor.places[item];
    editor
      .draft(home)
      .add(list, 0, place)
      .add(list, place + 1);
    editor.leaveOut?.(home, place, place + 1);
    return true;
  });
}
