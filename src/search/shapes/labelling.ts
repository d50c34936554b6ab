import type { Random } from '../random.js';
import { checkLength, checkWhole, isWhole, refuse } from './arguments.js';
import type { Numbers } from './order.js';

export interface LabelRules {
  /** The label that an item must have, or -1 if it is free. */
  fixed?(this: void, item: number): number | undefined;
  /** How many items of a group have each label, the fixed ones included. Then labels are only swapped. */
  counts?(this: void, group: number): ArrayLike<number>;
  /** The group that an item is counted in, from 0. By default all are in group 0. */
  group?(this: void, item: number): number;
}

const FREE = -1;

/** Which labels the items may have. */
export class Labelling {
  /** How many labels each item may choose from. */
  readonly limits: Int32Array;
  readonly largestLimit: number;
  readonly groups: Int32Array;
  /** The items that are not fixed, group by group. A group's are those from `starts[group]` up to the next start. */
  readonly free: Int32Array;
  readonly starts: Int32Array;
  private readonly fixed: Int32Array;
  /** With counts, the labels that the free items share out, laid out as those are. */
  private readonly pool: Int32Array | undefined;

  constructor(
    readonly size: number,
    labelCount: number | ((item: number) => number),
    { fixed, counts, group }: LabelRules,
  ) {
    if (group && !counts) throw new Error('labels needs counts for its groups');
    if (counts && typeof labelCount === 'function')
      throw new Error('labels with counts needs one number of labels for all items');
    const each = (valueOf: (item: number) => number): Int32Array =>
      new Int32Array(size).map((_, item) => valueOf(item));
    this.limits =
      typeof labelCount === 'function'
        ? each((item) => checkWhole(`the number of labels of item ${item}`, labelCount(item), 1))
        : new Int32Array(size).fill(checkWhole('the number of labels', labelCount, Math.min(size, 1)));
    this.largestLimit = this.limits.reduce((most, limit) => Math.max(most, limit), 0);
    this.fixed = each((item) =>
      fixed
        ? checkWhole(`the fixed label of item ${item}`, fixed(item) ?? FREE, FREE, this.limits[item] - 1)
        : FREE,
    );
    this.groups = each((item) => (group ? checkWhole(`the group of item ${item}`, group(item)) : 0));

    const members = new Map<number, number[]>();
    this.groups.forEach((number, item) => members.get(number)?.push(item) ?? members.set(number, [item]));
    const lists = [...members.values()];
    this.free = Int32Array.from(lists.flat().filter((item) => this.isFree(item)));
    this.pool =
      counts &&
      Int32Array.from([...members].flatMap(([number, items]) => this.poolOf(number, items, counts(number))));
    // Groups are numbered anew, so that the task's numbers may have gaps.
    this.starts = new Int32Array(lists.length + 1);
    lists.forEach((items, number) => {
      for (const item of items) this.groups[item] = number;
      this.starts[number + 1] = this.starts[number] + items.filter((item) => this.isFree(item)).length;
    });
  }

  get keepsCounts(): boolean {
    return this.pool !== undefined;
  }

  isFree(item: number): boolean {
    return this.fixed[item] === FREE;
  }

  draw(random: Random): Int32Array {
    const { free, starts, limits } = this;
    const labels = this.fixed.slice();
    const dealt = this.pool?.slice() ?? free.map((item) => random.below(limits[item]));
    for (let group = 1; this.pool && group < starts.length; group++) {
      random.shuffle(dealt.subarray(starts[group - 1], starts[group]));
    }
    free.forEach((item, slot) => (labels[item] = dealt[slot]));
    return labels;
  }

  /** Moves could never mend an answer that breaks these rules. */
  check(labels: Numbers): void {
    const { free, starts, limits, fixed, pool } = this;
    checkLength('an answer of labels', labels, this.size);
    for (let item = 0; item < this.size; item++) {
      const isFree = this.isFree(item);
      if (isFree ? isWhole(labels[item], 0, limits[item] - 1) : labels[item] === fixed[item]) continue;
      const expected = isFree ? `from 0 to ${limits[item] - 1}` : `its fixed label ${fixed[item]}`;
      refuse(`the label of item ${item} in an answer`, expected, labels[item]);
    }
    if (!pool) return;
    const surplus = new Int32Array(this.largestLimit);
    for (let group = 1; group < starts.length; group++) {
      for (let slot = starts[group - 1]; slot < starts[group]; slot++) surplus[pool[slot]]--;
      for (let slot = starts[group - 1]; slot < starts[group]; slot++) {
        const label = labels[free[slot]];
        if (++surplus[label] > 0)
          throw new Error(`an answer has label ${label} too often in the group of item ${free[slot]}`);
      }
    }
  }

  private poolOf(group: number, items: number[], counts: ArrayLike<number>): number[] {
    const what = `the counts of group ${group}`;
    checkLength(what, counts, this.largestLimit);
    const left = Array.from(counts, (count) => checkWhole(`each of ${what}`, count));
    const total = left.reduce((sum, count) => sum + count, 0);
    if (total !== items.length)
      throw new Error(`${what} add up to ${total}, but its size is ${items.length}`);
    for (const item of items) {
      if (!this.isFree(item) && --left[this.fixed[item]] < 0)
        throw new Error(`${what} are too low for its items with the fixed label ${this.fixed[item]}`);
    }
    return left.flatMap((count, label) => new Array<number>(count).fill(label));
  }
}
