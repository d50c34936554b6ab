// Neighbours that several good answers all flip together, or all leave, most likely belong together. So they are joined
// into blocks, and the blocks are searched in the same way, level by level (after Houdayer and Martin, 1999). A coarse
// level flips regions that are too large for any reheat to turn over.
import type { Budget } from '../../../base/budget.js';
import type { Random } from '../../../base/random.js';
import { type Blocks, blocksByKey, contracted, expanded, windowOf } from './blocks.js';
import { Field } from './field.js';

/** A larger answer is searched in windows of this many items, so that a search fits in a slice. */
const WINDOW = 30_000;
/** So many fresh answers are crossed with the best. Each has had `descents` from a random start. */
const FRESH = { count: 10, descents: 2 };
/** The descents of the blocks that each fresh answer leaves. */
const CROSSING_DESCENTS = 4;
/** A descent has this many reheats on each level, which are `hotter` than one that stands alone. */
const REHEATS = { count: 2, hotter: 2.4 };
/** A descent ends where there are under `least` blocks, or more than this `share` of the items. */
const COARSEST = { least: 10, share: 0.4 };

/** Improves answers with two labels for each item. */
export class BlockSearch {
  constructor(
    private readonly heat: number,
    private readonly sweeps: number,
    private readonly budget: Budget,
    private readonly random: Random,
  ) {}

  improve(field: Field): void {
    this.searchBlocks(field, windowOf(field.prices, WINDOW, this.random), (window) => this.cross(window));
  }

  /** Each fresh answer splits the blocks further, so the first crossings are quick. */
  private cross(field: Field): void {
    const keys = new Int32Array(field.size);
    for (let left = FRESH.count; left > 0 && !this.budget.isSpent; left--) {
      this.vary(field, keys, () => {
        field.scramble();
        this.descend(field, FRESH.descents);
      });
      const blocks = blocksByKey(field.prices, keys);
      this.searchBlocks(field, blocks, (coarse) => this.descend(coarse, CROSSING_DESCENTS));
    }
  }

  private descend(field: Field, times = 1): void {
    const { budget, heat, sweeps } = this;
    for (; times > 0 && !budget.isCutShort; times--) {
      const keys = new Int32Array(field.size);
      for (let left = REHEATS.count; left > 0; left--)
        this.vary(field, keys, () => field.reheat(REHEATS.hotter * heat, sweeps, budget));
      const blocks = blocksByKey(field.prices, keys);
      const count = blocks.starts.length - 1;
      if (count >= COARSEST.least && count <= COARSEST.share * blocks.items.length)
        this.searchBlocks(field, blocks, (coarse) => this.descend(coarse));
    }
  }

  /** Lets `change` make another answer, and keeps each part of it that is no worse. A new bit of each key tells whether it flipped the item. */
  private vary(field: Field, keys: Int32Array, change: () => void): void {
    const { labels } = field.prices;
    const before = new Int32Array(labels);
    change();
    for (let item = 0; item < keys.length; item++)
      keys[item] = 2 * keys[item] + (labels[item] ^ before[item]);
    field.takeBetterParts(before);
  }

  private searchBlocks(field: Field, blocks: Blocks, search: (coarse: Field) => void): void {
    if (this.budget.isStopped) return;
    const prices = contracted(field.prices, blocks);
    search(new Field(prices, 0, this.random));
    field.takeBetterParts(expanded(field.prices, blocks, prices.labels), true);
  }
}
