import type { Budget } from '../../../search/budget.js';
import type { Random } from '../../../search/random.js';
import type { Method } from './method.js';
import type { Plan } from './plan.js';
import { type RowSet, rowsOver } from './row-set.js';

const MOST_COLUMNS_A_HALF = 12;
const PARTNER_DRAWS = 8;

/** All sums of subsets of a few numbers, rising, each with its subset as a bit mask. */
class SubsetSums {
  readonly sum = new Float64Array(1 << MOST_COLUMNS_A_HALF);
  readonly mask = new Int32Array(1 << MOST_COLUMNS_A_HALF);
  count = 0;

  /** Each number doubles the list by a merge, done from the top so that it needs no second array. O(2^n). */
  build(numbers: Float64Array, from: number, to: number): void {
    const { sum, mask } = this;
    // A negative number counts as taken from the start, and leaving it out as adding its size.
    sum[0] = mask[0] = 0;
    for (let bit = from; bit < to; bit++) {
      if (numbers[bit] >= 0) continue;
      sum[0] += numbers[bit];
      mask[0] |= 1 << bit;
    }
    let count = 1;
    for (let bit = from; bit < to; bit++, count *= 2) {
      const size = Math.abs(numbers[bit]);
      for (let plain = count - 1, raised = count - 1; raised >= 0;) {
        const at = plain + raised + 1;
        if (plain >= 0 && sum[plain] > sum[raised] + size) {
          sum[at] = sum[plain];
          mask[at] = mask[plain--];
        } else {
          sum[at] = sum[raised] + size;
          mask[at] = mask[raised--] ^ (1 << bit);
        }
      }
    }
    this.count = count;
  }
}

/**
 * Takes a row above the target and another row, and chooses by meet-in-the-middle (Horowitz and Sahni) which
 * columns they exchange, so that the first just fits and what excess is left moves on to the second.
 */
class Resplitter {
  private readonly over: RowSet;
  private readonly columnOrder: Int32Array;
  /** What the heavy row sheds by exchanging each chosen column. */
  private readonly relief = new Float64Array(2 * MOST_COLUMNS_A_HALF);
  private readonly left = new SubsetSums();
  private readonly right = new SubsetSums();

  constructor(
    private readonly plan: Plan,
    private readonly target: number,
    private readonly random: Random,
  ) {
    this.over = rowsOver(plan.load, target);
    this.columnOrder = Int32Array.from({ length: plan.stock.columns }, (_, column) => column);
  }

  run(budget: Budget): void {
    const { over, random, plan } = this;
    while (over.size > 0 && !budget.isSpent) {
      const heavy = over.members[random.below(over.size)];
      const other = this.lightRow();
      const width = Math.min(plan.stock.columns, 2 * MOST_COLUMNS_A_HALF - 2 * random.below(4));
      if (heavy !== other) this.resplit(heavy, other, width);
      budget.spend(4 + (1 << (width >> 1)) / 2);
    }
  }

  /** The first of a few random rows that has room, or else the last. */
  private lightRow(): number {
    const { load } = this.plan;
    let row = this.random.below(load.length);
    for (let draw = 1; draw < PARTNER_DRAWS && load[row] >= this.target; draw++)
      row = this.random.below(load.length);
    return row;
  }

  private resplit(heavy: number, other: number, width: number): void {
    const { plan, target, columnOrder, relief } = this;
    for (let bit = 0; bit < width; bit++) {
      const pick = bit + this.random.below(columnOrder.length - bit);
      const column = columnOrder[pick];
      columnOrder[pick] = columnOrder[bit];
      columnOrder[bit] = column;
      relief[bit] = plan.valueAt(heavy, column) - plan.valueAt(other, column);
    }
    this.left.build(relief, 0, width >> 1);
    this.right.build(relief, width >> 1, width);
    const chosen = this.bestSubset(heavy, other);
    for (let bit = 0; bit < width; bit++)
      if (chosen & (1 << bit)) plan.exchange(columnOrder[bit], heavy, other);
    this.over.set(heavy, plan.load[heavy] > target);
    this.over.set(other, plan.load[other] > target);
  }

  /**
   * The least relief that makes the heavy row fit, if that adds nothing to the two rows' excess; or else the
   * greatest relief short of it, on the same condition; or else none.
   */
  private bestSubset(heavy: number, other: number): number {
    const { left, right } = this;
    const excess = this.plan.load[heavy] - this.target;
    const room = Math.max(this.target - this.plan.load[other], 0);
    let enough = excess + room + 1;
    let short = 0;
    let enoughMask = 0;
    let shortMask = 0;
    for (let low = 0, high = right.count - 1; low < left.count && high >= 0 && enough > excess;) {
      const relief = left.sum[low] + right.sum[high];
      if (relief >= excess) {
        if (relief < enough) enoughMask = left.mask[low] | right.mask[high];
        enough = Math.min(enough, relief);
        high--;
      } else {
        if (relief > short) shortMask = left.mask[low] | right.mask[high];
        short = Math.max(short, relief);
        low++;
      }
    }
    return enoughMask === 0 ? shortMask : enoughMask;
  }
}

export const resplit: Method = {
  name: 'resplit',
  promise: ({ columns }) => (columns < 6 ? 0 : columns / 4),
  attempt(plan, target, random, budget) {
    new Resplitter(plan, target, random).run(budget);
  },
};
