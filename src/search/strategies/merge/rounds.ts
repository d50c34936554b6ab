import type { Budget } from '../../../base/budget.js';
import { clamp } from '../../../base/numbers.js';
import type { Random } from '../../../base/random.js';
import { isNear } from '../../landscape.js';
import { BlockSearch } from './block-search.js';
import type { Field } from './field.js';

/**
 * A reheat's passes over the items: at first, and at most. Each round that gains nothing makes them `growth` times as
 * long, since what is left to gain lies in larger parts.
 */
const SWEEPS = { first: 50, most: 2000, growth: 1.01 };
/** A reheat starts where this share of the tries go uphill. */
const CLIMBING = 0.018;
/** A heat that needs a smaller correction than this share is fit to search blocks with. */
const FITTED = 0.1;

/** What has been learnt about a test. */
export interface Fit {
  heat: number;
  sweeps: number;
  /** What the last search of blocks gained for each step. */
  blockRate?: number;
}

/** Improves a field by reheats. Where items have two labels, blocks are searched once reheats gain no faster. */
export class Rounds {
  readonly fit: Fit;
  private readonly hasTwoLabels: boolean;
  private readonly before: Int32Array;
  private areBlocksDue = false;

  constructor(
    private readonly field: Field,
    known: Fit | undefined,
    private readonly budget: Budget,
    private readonly random: Random,
  ) {
    this.fit = known ? { ...known } : { heat: field.typicalRise() / 4, sweeps: SWEEPS.first };
    this.hasTwoLabels = field.prices.limits.every((limit) => limit <= 2);
    this.before = new Int32Array(field.size);
  }

  next(): void {
    const { field, fit, budget } = this;
    const { heat, blockRate = Infinity } = fit;
    const sweeps = Math.floor(fit.sweeps);
    if (this.areBlocksDue) {
      const rate = this.rateOf(() => new BlockSearch(heat, sweeps, budget, this.random).improve(field));
      // A search that the slice has cut short may have had no chance.
      if (rate > 0 || !budget.isSpent) fit.blockRate = rate;
      this.areBlocksDue = false;
    } else {
      const rate = this.rateOf(() => this.reheat(sweeps));
      this.areBlocksDue = this.hasTwoLabels && rate <= blockRate && Math.abs(fit.heat / heat - 1) < FITTED;
    }
  }

  private reheat(sweeps: number): void {
    const { field, fit, before } = this;
    before.set(field.prices.labels);
    const climbing = field.reheat(fit.heat, sweeps, this.budget) ?? CLIMBING;
    field.takeBetterParts(before);
    fit.heat *= clamp((CLIMBING / climbing) ** 0.25, 0.5, 2);
  }

  /** What the work gains for each of its steps. */
  private rateOf(work: () => void): number {
    const { field, fit, budget } = this;
    const [{ cost }, { steps }] = [field, budget];
    work();
    if (field.cost < cost && !isNear(field.cost, cost))
      return (cost - field.cost) / Math.max(budget.steps - steps, 1);
    fit.sweeps = Math.min(fit.sweeps * SWEEPS.growth, SWEEPS.most);
    return 0;
  }
}
