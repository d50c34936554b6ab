import type { Random } from '../../base/random.js';
import { checkLength, checkWhole, isWhole, refuse } from './arguments.js';
import { identity, type Numbers } from './order.js';

export interface LabelRules {
  /** The label that an item must have, or -1 if it is free. */
  fixed?(this: void, item: number): number | undefined;
  /** How many items of a group have each label, the fixed ones included. Then labels are only swapped. */
  counts?(this: void, group: number): ArrayLike<number>;
  /** The group that an item is counted in, from 0. By default all are in group 0. */
  group?(this: void, item: number): number;
}

const FREE = -1;

function membersByGroup(size: number, group: LabelRules['group']): Map<number, number[]> {
  const members = new Map<number, number[]>();
  for (let item = 0; item < size; item++) {
    const number = group ? checkWhole(`the group of item ${item}`, group(item)) : 0;
    const held = members.get(number);
    if (held) held.push(item);
    else members.set(number, [item]);
  }
  return members;
}

/** Which labels the items may have. */
export class Labelling {
  /** How many labels each item may choose from. */
  readonly limits: Int32Array;
  readonly largestLimit: number;
  /** The group of each free item. Groups are numbered anew, so that the task's numbers may have gaps. */
  readonly groups: Int32Array;
  /** The most free items in a group. */
  readonly largestGroup: number;
  /** The items that are not fixed, group by group. A group's are those from `starts[group]` up to the next start. */
  readonly free: Int32Array;
  readonly starts: Int32Array;
  readonly fixed: Int32Array;
  /** With `counts`: the labels to be dealt to the free items, group by group as in `free`. */
  private readonly pool: Int32Array | undefined;

  constructor(
    readonly size: number,
    labelCount: number | ((item: number) => number),
    { fixed, counts, group }: LabelRules,
  ) {
    if (group && !counts) throw new Error('labels needs counts for its groups');
    if (counts && typeof labelCount === 'function')
      throw new Error('labels with counts needs one number of labels for all items');
    const items = identity(size);
    this.limits =
      typeof labelCount === 'function'
        ? items.map((item) => checkWhole(`the number of labels of item ${item}`, labelCount(item), 1))
        : new Int32Array(size).fill(checkWhole('the number of labels', labelCount, Math.min(size, 1)));
    this.largestLimit = this.limits.reduce((most, limit) => Math.max(most, limit), 0);
    this.fixed = this.limits.map((limit, item) =>
      checkWhole(`the fixed label of item ${item}`, fixed?.(item) ?? FREE, FREE, limit - 1),
    );

    const members = membersByGroup(size, group);
    const freeMembers = Array.from(members.values(), (held) => held.filter((item) => this.isFree(item)));
    this.free = Int32Array.from(freeMembers.flat());
    this.largestGroup = freeMembers.reduce((most, { length }) => Math.max(most, length), 0);
    this.groups = new Int32Array(size);
    this.starts = new Int32Array(members.size + 1);
    freeMembers.forEach((held, index) => {
      for (const item of held) this.groups[item] = index;
      this.starts[index + 1] = this.starts[index] + held.length;
    });
    this.pool =
      counts &&
      Int32Array.from([...members].flatMap(([number, held]) => this.poolOf(number, held, counts(number))));
  }

  get keepsCounts(): boolean {
    return this.pool !== undefined;
  }

  isFree(item: number): boolean {
    return this.fixed[item] === FREE;
  }

  canPair(item: number, other: number): boolean {
    return this.isFree(item) && this.isFree(other) && this.groups[item] === this.groups[other];
  }

  draw(random: Random): Int32Array<ArrayBuffer> {
    const { free, starts, limits } = this;
    const labels = this.fixed.slice();
    const dealt = this.pool?.slice() ?? free.map((item) => random.below(limits[item]));
    for (let group = 1; this.pool && group < starts.length; group++) {
      random.shuffle(dealt.subarray(starts[group - 1], starts[group]));
    }
    free.forEach((item, slot) => (labels[item] = dealt[slot]));
    return labels;
  }

  /** Throws if an answer breaks these rules, since no move could mend it. */
  check(labels: Numbers): void {
    const { free, starts, limits, fixed, pool } = this;
    checkLength('the answer, a label for each item,', labels, this.size);
    for (let item = 0; item < this.size; item++) {
      const isFree = this.isFree(item);
      if (isFree ? isWhole(labels[item], 0, limits[item] - 1) : labels[item] === fixed[item]) continue;
      const expected = isFree ? `from 0 to ${limits[item] - 1}` : `its fixed label ${fixed[item]}`;
      refuse(`the label of item ${item}`, expected, labels[item]);
    }
    if (!pool) return;
    const surplus = new Int32Array(this.largestLimit);
    for (let group = 1; group < starts.length; group++) {
      for (let slot = starts[group - 1]; slot < starts[group]; slot++) surplus[pool[slot]]--;
      for (let slot = starts[group - 1]; slot < starts[group]; slot++) {
        const label = labels[free[slot]];
        if (++surplus[label] > 0)
          throw new Error(`the answer has label ${label} too often in the group of item ${free[slot]}`);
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
