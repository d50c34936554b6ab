import { IndexSet } from '../../../base/index-set.js';
import type { Random } from '../../../base/random.js';
import { isNear } from '../../landscape.js';
import type { NeighbourTable } from '../neighbours.js';
import { type Editor, LEFT_OUT } from './list-editor.js';

/** An item is tried beside this many of its neighbours, not counting those whose list refuses it. More is surer, but slower. */
const NEIGHBOURS_TRIED = 5;
/** A gap is passed over with this chance, so that the same ruin is not always mended in the same way. */
const BLINK_CHANCE = 0.01;
/**
 * A list that has refused an item is asked again about another gap, as often as that has succeeded, times this. A full
 * list refuses every gap, while one with deadlines may not.
 */
const RETRIES_PER_SUCCESS = 8;

/** Finds where an item is cheapest to insert: beside a neighbour, at an end of a changed list, or in an empty one. */
export class Gaps {
  /** The cheapest found, or LEFT_OUT if none was cheap enough. `rise` is in cost. */
  list = LEFT_OUT;
  place = 0;
  rise = 0;
  private item = 0;
  /** The lists that have refused the item, and those of them that are not asked again. */
  private readonly refusing: IndexSet;
  private readonly closed: IndexSet;
  /** The items that follow a gap that has been tried. */
  private readonly tried: IndexSet;
  private readonly retries = { made: 1, succeeded: 1 };
  private emptyList = 0;

  constructor(
    private readonly editor: Editor,
    private readonly neighbours: NeighbourTable,
    private readonly random: Random,
    private readonly sign: number,
  ) {
    this.refusing = new IndexSet(editor.lists.length);
    this.closed = new IndexSet(editor.lists.length);
    this.tried = new IndexSet(editor.size + editor.lists.length);
  }

  /** Only a rise under `limit` will do. */
  choose(item: number, waiting: IndexSet, changed: IndexSet, limit: number): void {
    const { editor, closed } = this;
    const { starts, partners } = this.neighbours;
    this.item = item;
    this.list = LEFT_OUT;
    this.rise = limit;
    this.refusing.clear();
    this.tried.clear();
    closed.clear();
    for (let pair = starts[item], left = NEIGHBOURS_TRIED; pair < starts[item + 1] && left > 0; pair++) {
      const other = partners[pair];
      const home = waiting.has(other) ? LEFT_OUT : editor.find(other);
      if (home === LEFT_OUT || closed.has(home)) continue;
      this.tryGap(home, editor.places[other]);
      this.tryGap(home, editor.places[other] + 1);
      if (!closed.has(home)) left--;
    }
    for (let at = 0; at < changed.size; at++) {
      this.tryGap(changed.members[at], 0);
      this.tryGap(changed.members[at], editor.lists[changed.members[at]].length);
    }
    if (this.findEmptyList()) this.tryGap(this.emptyList, 0);
  }

  draft(item: number, index: number, place: number): void {
    const { editor } = this;
    const list = editor.lists[index];
    editor.clearDrafts();
    editor.draft(index).add(list, 0, place).addItem(item).add(list, place);
  }

  private tryGap(index: number, place: number): void {
    const { editor, item, tried } = this;
    const list = editor.lists[index];
    const gap = place < list.length ? list[place] : editor.size + index;
    if (tried.has(gap) || this.closed.has(index)) return;
    tried.add(gap);
    const estimate = editor.estimate ? editor.estimate(item, index, place) : NaN;
    if ((this.list !== LEFT_OUT && estimate >= this.rise) || this.random.fraction() < BLINK_CHANCE) return;
    this.draft(item, index, place);
    const rise = this.sign * editor.price();
    this.noteVerdict(index, !Number.isFinite(rise) || (rise > estimate && !isNear(rise, estimate)));
    if (!(rise < this.rise)) return;
    this.list = index;
    this.place = place;
    this.rise = rise;
  }

  private noteVerdict(index: number, isRefused: boolean): void {
    const { refusing, retries } = this;
    if (refusing.has(index)) retries.made++;
    if (refusing.has(index) && !isRefused) retries.succeeded++;
    if (!isRefused) return;
    refusing.add(index);
    if (this.random.fraction() * retries.made > RETRIES_PER_SUCCESS * retries.succeeded)
      this.closed.add(index);
  }

  /** Lists may differ, so the empty ones take turns. */
  private findEmptyList(): boolean {
    const { lists } = this.editor;
    for (let left = lists.length; left > 0; left--) {
      this.emptyList = this.emptyList > 0 ? this.emptyList - 1 : lists.length - 1;
      if (lists[this.emptyList].length === 0) return true;
    }
    return false;
  }
}
