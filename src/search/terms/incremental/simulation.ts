import { ASPECTS } from '../parts/list-cells.js';
import { checkNode, type SimulationFamily } from '../statement/families.js';
import { Nodes } from './nodes.js';

/** Comparing this many numbers costs about as much as a step, so a wider state is saved only after some items. */
const NUMBERS_PER_STEP = 4;

/**
 * Runs each changed list again from its first changed item, and stops once the state is as it was before. States are
 * saved by item and not by place, so they stay with the items when those shift.
 */
export class SimulationNodes extends Nodes<SimulationFamily> {
  private readonly blocks = this.family.part.blocks;
  private readonly width = this.family.format.width;
  /** The state is saved after each item whose number has these low bits clear. */
  private readonly spacingBits = Math.max(Math.ceil(Math.log2(this.width / NUMBERS_PER_STEP)), 0);
  private readonly saved = new Float64Array(((this.family.size >> this.spacingBits) + 1) * this.width);
  /** For each list: its first dirty item, or -1, and the place of its last. */
  private readonly firsts = new Int32Array(this.family.part.groupCount).fill(-1);
  private readonly lastPlaces = new Int32Array(this.family.part.groupCount);
  private readonly changedLists = new Int32Array(this.family.part.groupCount);

  update(count: number, isKept: boolean): number {
    const lists = this.family.part.current;
    const lacking = (ASPECTS.list | ASPECTS.place | ASPECTS.chain) & ~lists.filled;
    if (lacking !== 0) lists.fill(lacking);
    const listCount = this.findChanges(count, isKept);
    for (let at = 0; at < listCount; at++) this.rerun(this.changedLists[at], isKept);
    return 0;
  }

  differs(count: number): boolean {
    this.update(count, false);
    return this.evaluator.hasChanges;
  }

  private findChanges(count: number, isKept: boolean): number {
    const { dirty, firsts, lastPlaces } = this;
    const { values } = this.evaluator;
    const { listOf, placeOf } = this.blocks;
    let listCount = 0;
    for (let at = 0; at < count; at++) {
      const item = dirty[at];
      const list = values[listOf.base + item] | 0;
      const place = values[placeOf.base + item];
      if (list < 0) this.store(item, 0, isKept);
      else if (firsts[list] < 0) {
        this.changedLists[listCount++] = list;
        firsts[list] = item;
        lastPlaces[list] = place;
      } else if (place > lastPlaces[list]) lastPlaces[list] = place;
      else if (place < values[placeOf.base + firsts[list]]) firsts[list] = item;
    }
    return listCount;
  }

  private rerun(list: number, isKept: boolean): void {
    const { saved, width, spacingBits, family } = this;
    const { state, starts, load, save, matches } = family.format;
    const { values } = this.evaluator;
    const { previous, next, placeOf } = this.blocks;
    const lowBits = (1 << spacingBits) - 1;
    let item = this.firsts[list];
    let before = values[previous.base + item] | 0;
    for (; before >= 0 && (before & lowBits) !== 0; before = values[previous.base + item] | 0) item = before;
    if (before < 0) load(state, starts, list * width);
    else load(state, saved, (before >> spacingBits) * width);
    for (; item >= 0; item = values[next.base + item] | 0) {
      this.store(item, family.step(state, item, list), isKept);
      if ((item & lowBits) !== 0) continue;
      const at = (item >> spacingBits) * width;
      if (values[placeOf.base + item] >= this.lastPlaces[list] && matches(state, saved, at)) break;
      if (isKept) save(state, saved, at);
    }
    this.firsts[list] = -1;
  }

  private store(item: number, value: number, isKept: boolean): void {
    const { family, evaluator } = this;
    if (isKept) this.attribute(item, value);
    const cell = family.results.base + item;
    if (evaluator.values[cell] !== value) evaluator.write(cell, value);
  }

  /** A step rests on its list and on the item before, besides what it has read itself. */
  private attribute(item: number, value: number): void {
    const { dependencies } = this.evaluator;
    checkNode(this.family, item, value);
    dependencies.noteRead(this.blocks.listOf.base + item);
    dependencies.noteRead(this.blocks.previous.base + item);
    dependencies.attribute(this.first + item);
  }
}
