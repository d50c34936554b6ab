import type { Budget } from '../../../base/budget.js';
import type { Random } from '../../../base/random.js';
import { type Arrangement, inOrder } from './arrangement.js';
import type { Method } from './method.js';

/** Each further one gives a closer fit, and doubles the time of a step. */
const MOST_COLUMNS_A_HALF = 12;
/** More find a row with room more often, and fewer let excess move between full rows. */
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
function attempt(arrangement: Arrangement, target: number, random: Random, budget: Budget): void {
  const { load } = arrangement;
  const over = arrangement.rowsOver(target);
  const columnOrder = inOrder(arrangement.normalized.columns);
  /** How much the heavy row's load falls by exchanging each chosen column. */
  const reduction = new Float64Array(2 * MOST_COLUMNS_A_HALF);
  const left = new SubsetSums();
  const right = new SubsetSums();

  /** The first of a few random rows that has room, or else the last. */
  function lightRow(): number {
    let row = random.below(load.length);
    for (let draw = 1; draw < PARTNER_DRAWS && load[row] >= target; draw++) row = random.below(load.length);
    return row;
  }

  function resplitPair(heavy: number, other: number, width: number): void {
    for (let bit = 0; bit < width; bit++) {
      const pick = bit + random.below(columnOrder.length - bit);
      const column = columnOrder[pick];
      columnOrder[pick] = columnOrder[bit];
      columnOrder[bit] = column;
      reduction[bit] = arrangement.valueAt(heavy, column) - arrangement.valueAt(other, column);
    }
    left.build(reduction, 0, width >> 1);
    right.build(reduction, width >> 1, width);
    const chosen = bestSubset(heavy, other);
    for (let bit = 0; bit < width; bit++)
      if (chosen & (1 << bit)) arrangement.exchange(columnOrder[bit], heavy, other);
    over.set(heavy, load[heavy] > target);
    over.set(other, load[other] > target);
  }

  /**
   * The least reduction that makes the heavy row fit, if that adds nothing to the two rows' excess; or else the
   * greatest reduction short of it, on the same condition; or else none.
   */
  function bestSubset(heavy: number, other: number): number {
    const excess = load[heavy] - target;
    const room = Math.max(target - load[other], 0);
    let enough = excess + room + 1;
    let short = 0;
    let enoughMask = 0;
    let shortMask = 0;
    for (let low = 0, high = right.count - 1; low < left.count && high >= 0 && enough > excess;) {
      const sum = left.sum[low] + right.sum[high];
      if (sum >= excess) {
        if (sum < enough) enoughMask = left.mask[low] | right.mask[high];
        enough = Math.min(enough, sum);
        high--;
      } else {
        if (sum > short) shortMask = left.mask[low] | right.mask[high];
        short = Math.max(short, sum);
        low++;
      }
    }
    return enoughMask === 0 ? shortMask : enoughMask;
  }

  while (over.size > 0 && !budget.isSpent) {
    const heavy = over.pick(random);
    const other = lightRow();
    const width = Math.min(columnOrder.length, 2 * MOST_COLUMNS_A_HALF - 2 * random.below(4));
    if (heavy !== other) resplitPair(heavy, other, width);
    budget.spend(4 + (1 << (width >> 1)) / 2);
  }
}

export const resplit: Method = {
  name: 'resplit',
  weight: ({ columns }) => (columns < 6 ? 0 : columns / 4),
  attempt,
};
