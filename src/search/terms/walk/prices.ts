import { sumBy } from '../../../base/collections.js';
import { clamp } from '../../../base/numbers.js';
import { IndexSet } from '../../../base/index-set.js';
import type { Move } from '../../landscape.js';
import type { Rules } from '../incremental/accounts.js';
import type { Evaluator } from '../incremental/evaluator.js';
import { MODEL_SETTINGS } from '../settings.js';

const SAMPLED_TRIES = 1000;
/** A price stays within this factor of its first value, either way. */
const PRICE_RANGE = 1e9;
const HARD = 1000;

/** One family's price, and the weights of those of its rules that have lately been broken. */
class FamilyPrices {
  readonly raised: IndexSet;
  private readonly first: number;
  /** The share of the walk for which some of its rules have stayed broken. */
  private brokenFor = Infinity;

  constructor(readonly rules: Rules) {
    this.raised = new IndexSet(rules.weights.length);
    this.first = rules.price;
  }

  adjust(share: number, brokenShare: number): void {
    const step = Math.min(MODEL_SETTINGS.pricePace * share, MODEL_SETTINGS.largestStep);
    const { rules, raised, first } = this;
    const { broken, weights } = rules;
    this.brokenFor = broken.size > 0 ? this.brokenFor + share : 0;
    const allowed = this.brokenFor > MODEL_SETTINGS.patience ? 0 : brokenShare;
    const price = rules.price * Math.exp(step * (Number(broken.size > 0) - allowed));
    rules.price = clamp(price, first / PRICE_RANGE, first * PRICE_RANGE);
    for (let at = raised.size - 1; at >= 0; at--) {
      const rule = raised.members[at];
      if (broken.has(rule)) continue;
      const weight = Math.max(weights[rule] * (1 - step * MODEL_SETTINGS.weightDecay), 1);
      rules.setWeight(rule, weight);
      if (weight === 1) raised.delete(rule);
    }
    for (let at = 0; at < broken.size; at++) {
      const rule = broken.members[at];
      rules.setWeight(rule, weights[rule] + step * MODEL_SETTINGS.weightRise);
      raised.add(rule);
    }
  }
}

/** Sets each family's first price to what a unit of its amounts is worth in the objective, over some tries. */
function calibrate({ rules, sign }: Evaluator, moves: Move[]): void {
  const sums = rules.map(() => ({ worth: 0, amount: 0 }));
  let [worths, count] = [0, 0];
  for (const family of rules) family.price = 0;
  for (let tries = 0; tries < SAMPLED_TRIES && rules.length > 0 && moves.length > 0; tries++) {
    for (const family of rules) family.tried = 0;
    const worth = Math.abs(sign * moves[tries % moves.length].delta());
    if (!Number.isFinite(worth)) continue;
    worths += worth;
    if (worth > 0) count++;
    rules.forEach(({ tried }, index) => {
      if (tried !== 0) sums[index].worth += worth;
      sums[index].amount += Math.abs(tried);
    });
  }
  rules.forEach(
    (family, index) => (family.price = sums[index].worth / sums[index].amount || worths / count || 1),
  );
}

/** Moves the rules' prices, so that a walk is valid for part of its time and may cross invalid answers in between. */
export class Prices {
  private brokenShare = MODEL_SETTINGS.brokenShare;
  private readonly families: FamilyPrices[];

  constructor(evaluator: Evaluator, moves: Move[]) {
    calibrate(evaluator, moves);
    this.families = evaluator.rules.map((rules) => new FamilyPrices(rules));
  }

  /** Makes rules so dear that a valid walk stays valid. */
  harden(): void {
    if (this.brokenShare === 0) return;
    this.brokenShare = 0;
    for (const { rules } of this.families) rules.price *= HARD;
  }

  /** How many rules an adjustment goes through. */
  get work(): number {
    return sumBy(this.families, ({ rules, raised }) => rules.broken.size + raised.size);
  }

  /** `share` is the part of the walk that has gone by since the last adjustment. */
  adjust(share: number): void {
    for (const family of this.families) family.adjust(share, this.brokenShare / this.families.length);
  }
}
