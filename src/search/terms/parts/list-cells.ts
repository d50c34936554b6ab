import type { ListShape, PermutationShape } from '../../shapes/known.js';
import { LEFT_OUT } from '../../shapes/lists/list-editor.js';
import type { Numbers } from '../../shapes/order.js';
import type { Reader } from '../model.js';
import type { Block, Writer } from '../statement/cells.js';
import type { Part, PartCells } from './part.js';
import { Runs } from './runs.js';

/** Kinds of cell, as bits. A kind is kept only once a term has read it, since a move may change a whole list's places. */
export const ASPECTS = { at: 1, list: 2, place: 4, chain: 8, sides: 16, ends: 32 };
/** In place of an item's neighbour: the end of its list, or that it is in no list. */
const END = -1;
const NOWHERE = -2;

export type BlockName =
  'at' | 'listOf' | 'placeOf' | 'next' | 'previous' | 'sideOf' | 'first' | 'last' | 'lengthOf';

/** A part that is lists, or a permutation as one list. */
export interface ListedPart extends Part {
  readonly shape: ListShape | PermutationShape;
  readonly blocks: Record<BlockName, Block>;
  readonly readers: Record<BlockName, Reader>;
  /** The part in the frame that the readers show. */
  current: ListCells;
}

/** Keeps the cells of one answer's lists true, and writes the cells of a drafted change without making it. */
export class ListCells implements PartCells {
  /** The aspects that are kept. */
  filled = 0;
  readonly drafts = [new Runs(this), new Runs(this)];
  draftCount = 0;
  /** The items that the drafts leave out. */
  readonly dropped = new Runs(this);
  /** The drafts are written in the cells, but not yet in the lists. */
  isStaged = false;
  private writer: Writer;
  private readonly base: Record<BlockName, number>;

  constructor(
    readonly part: ListedPart,
    readonly lists: Numbers[],
    private readonly frame: Writer,
  ) {
    this.writer = frame;
    const bases = Object.entries(part.blocks).map(([key, { base }]) => [key, base]);
    this.base = Object.fromEntries(bases) as ListCells['base'];
  }

  enter(): void {
    this.part.current = this;
  }

  /** Writes the cells again, after something else has changed the lists. */
  refresh(): void {
    this.writeLists(this.filled);
  }

  /** Starts to keep an aspect. No term has read it yet, so only a staged change needs to be followed. */
  fill(aspect: number): void {
    const { values } = this.frame;
    this.writer = { values, write: (cell, value) => void (values[cell] = value) };
    this.writeLists(aspect);
    this.writer = this.frame;
    this.filled |= aspect;
    if (this.isStaged) this.writeDrafts(aspect);
  }

  clearDrafts(): void {
    this.draftCount = 0;
    this.dropped.begin(LEFT_OUT);
  }

  draft(list: number): Runs {
    return this.drafts[this.draftCount++].begin(list);
  }

  stage(): void {
    this.isStaged = true;
    this.writeDrafts(this.filled);
  }

  writeList(list: number, aspects = this.filled): void {
    const items = this.lists[list];
    const { length } = items;
    for (let place = 0; place < length; place++) {
      const after = place + 1 < length ? items[place + 1] : END;
      this.writeItem(aspects, items[place], list, place, place > 0 ? items[place - 1] : END, after);
    }
    this.writeEnds(aspects, list, length > 0 ? items[0] : END, length > 0 ? items[length - 1] : END, length);
  }

  writeLeftOut(item: number, aspects = this.filled): void {
    this.writeItem(aspects & ~ASPECTS.at, item, LEFT_OUT, -1, NOWHERE, NOWHERE);
  }

  private writeLists(aspects: number): void {
    const isListed = new Uint8Array(this.part.size);
    this.lists.forEach((items, list) => {
      this.writeList(list, aspects);
      for (let place = 0; place < items.length; place++) isListed[items[place]] = 1;
    });
    isListed.forEach((flag, item) => flag || this.writeLeftOut(item, aspects));
  }

  private writeDrafts(aspects: number): void {
    for (let at = 0; at < this.draftCount; at++) this.writeDraft(aspects, this.drafts[at]);
    const { dropped } = this;
    for (let at = 0; dropped.count > 0 && at < dropped.lengths[0]; at++)
      this.writeLeftOut(dropped.itemAt(0, at), aspects);
  }

  private writeDraft(aspects: number, draft: Runs): void {
    const { index: list, count, firsts, lasts, lengths } = draft;
    let place = 0;
    for (let run = 0; run < count; place += lengths[run++]) {
      const before = run > 0 ? lasts[run - 1] : END;
      const after = run + 1 < count ? firsts[run + 1] : END;
      if (lengths[run] === 1) this.writeItem(aspects, firsts[run], list, place, before, after);
      else this.writeRun(aspects, draft, run, place, before, after);
    }
    this.writeEnds(aspects, list, count > 0 ? firsts[0] : END, count > 0 ? lasts[count - 1] : END, place);
  }

  /** Only its ends get new neighbours, so its inside is written only for the aspects that change there. */
  private writeRun(
    aspects: number,
    draft: Runs,
    run: number,
    place: number,
    before: number,
    after: number,
  ): void {
    const { index: list } = draft;
    const items = this.lists[draft.homes[run]];
    const start = draft.starts[run];
    const step = draft.steps[run];
    const last = draft.lengths[run] - 1;
    const end = start + step * last;
    let changed = draft.homes[run] === list ? 0 : ASPECTS.list;
    if (step < 0) changed |= ASPECTS.chain;
    if (step < 0 || start !== place) changed |= ASPECTS.at | ASPECTS.place;
    changed &= aspects;
    const staysFirst = before === END && start === 0;
    const staysLast = after === END && end === items.length - 1;
    this.writeItem(staysFirst ? changed : aspects, items[start], list, place, before, items[start + step]);
    this.writeItem(staysLast ? changed : aspects, items[end], list, place + last, items[end - step], after);
    for (let offset = 1, at = start + step; changed !== 0 && offset < last; offset++, at += step)
      this.writeItem(changed, items[at], list, place + offset, items[at - step], items[at + step]);
  }

  private writeItem(
    aspects: number,
    item: number,
    list: number,
    place: number,
    before: number,
    after: number,
  ): void {
    const { writer, base } = this;
    if (aspects & ASPECTS.at) writer.write(base.at + place, item);
    if (aspects & ASPECTS.list) writer.write(base.listOf + item, list);
    if (aspects & ASPECTS.place) writer.write(base.placeOf + item, place);
    if (aspects & ASPECTS.chain) {
      writer.write(base.previous + item, Math.max(before, END));
      writer.write(base.next + item, Math.max(after, END));
    }
    if (aspects & ASPECTS.sides) {
      // An item's two sides have no order, so a neighbour that stays keeps its side.
      const cell = base.sideOf + 2 * item;
      const isTurned = writer.values[cell] === after || writer.values[cell + 1] === before;
      writer.write(cell, isTurned ? after : before);
      writer.write(cell + 1, isTurned ? before : after);
    }
  }

  private writeEnds(aspects: number, list: number, first: number, last: number, length: number): void {
    if ((aspects & ASPECTS.ends) === 0) return;
    const { writer, base } = this;
    writer.write(base.first + list, first);
    writer.write(base.last + list, last);
    writer.write(base.lengthOf + list, length);
  }
}
