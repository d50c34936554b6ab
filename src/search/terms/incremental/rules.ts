import { IndexSet } from '../../../base/index-set.js';
import type { TermFamily } from '../statement/families.js';
import type { Rules } from './accounts.js';
import { ValuedNodes } from './nodes.js';

export class RuleNodes extends ValuedNodes<TermFamily> implements Rules {
  readonly broken = new IndexSet(this.family.size);
  readonly weights = new Float64Array(this.family.size).fill(1);
  price = 1;
  breach = 0;
  tried = 0;
  /** How much of the rules' slack the last try would use up, by their weights. */
  used = 0;
  /** How many of the dirty rules the last update went through. */
  updated = 0;

  amountOf(rule: number): number {
    return this.values[rule];
  }

  setWeight(rule: number, weight: number): void {
    this.breach += (weight - this.weights[rule]) * Math.max(this.values[rule], 0);
    this.weights[rule] = weight;
  }

  update(count: number, isKept: boolean): number {
    this.evaluate(count, isKept);
    const { dirty, values, freshValues, weights } = this;
    let change = 0;
    let used = 0;
    for (let at = 0; at < count; at++) {
      const rule = dirty[at];
      const amount = freshValues[at];
      if (amount > values[rule]) used += weights[rule] * (amount - values[rule]);
      if (!(amount <= 0 && values[rule] <= 0))
        change += weights[rule] * (Math.max(amount, 0) - Math.max(values[rule], 0));
      if (!isKept) continue;
      values[rule] = amount;
      this.broken.set(rule, amount > 0);
    }
    this.tried = change;
    this.used = used;
    this.updated = count;
    if (isKept) this.breach = this.broken.size > 0 ? this.breach + change : 0;
    return this.price * change;
  }
}
