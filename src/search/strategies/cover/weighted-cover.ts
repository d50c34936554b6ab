import { IndexSet } from '../../../base/index-set.js';
import type { Covering } from './covering.js';

/** A subset under a covering whose rules have weights. It keeps what flipping each item would do to their weighted breach. */
export class WeightedCover {
  cost: number;
  readonly chosen: IndexSet;
  readonly broken: IndexSet;
  /** By item: what dropping it would break, if it is chosen, and else what adding it would mend. */
  readonly worths: Float64Array;
  /** Entries gone through since this was last set to 0. */
  work = 0;
  /** By rule: how many more items it needs. Under 0 if it has some to spare. */
  private readonly lacks: Int32Array;
  private readonly weights: Float64Array;

  /** At first nothing is chosen. */
  constructor(private readonly covering: Covering) {
    const { costs, constant, needs } = covering;
    this.cost = constant;
    this.chosen = new IndexSet(costs.length);
    this.broken = new IndexSet(needs.length);
    this.worths = new Float64Array(costs.length);
    this.lacks = Int32Array.from(needs);
    this.weights = new Float64Array(needs.length);
    needs.forEach((need, rule) => this.broken.set(rule, need > 0));
    this.raiseWeights();
  }

  flip(item: number): void {
    const { chosen, lacks, weights, worths } = this;
    const { costs, byItem } = this.covering;
    const direction = chosen.has(item) ? -1 : 1;
    const worth = worths[item];
    chosen.set(item, direction === 1);
    this.cost += direction * costs[item];
    for (let at = byItem.starts[item], end = byItem.starts[item + 1]; at < end; at++) {
      const rule = byItem.others[at];
      const lackWithout = direction === 1 ? lacks[rule]-- : ++lacks[rule];
      // The item decides either whether the rule holds, or whether it can spare one of its chosen items.
      if (lackWithout === 1) this.broken.set(rule, direction === -1);
      if (lackWithout === 1 || lackWithout === 0)
        this.addWorth(rule, lackWithout === 0, -direction * weights[rule]);
    }
    // What adding it has mended, dropping it would break.
    worths[item] = worth;
  }

  /** Adds 1 to the weight of each broken rule. */
  raiseWeights(): void {
    const { broken, weights, worths } = this;
    const { starts, others } = this.covering.byRule;
    for (let place = 0; place < broken.size; place++) {
      const rule = broken.members[place];
      weights[rule]++;
      for (let at = starts[rule], end = starts[rule + 1]; at < end; at++) worths[others[at]]++;
      this.work += starts[rule + 1] - starts[rule];
    }
  }

  /** To the rule's chosen items, or to its others. */
  private addWorth(rule: number, isChosen: boolean, amount: number): void {
    const { worths, chosen } = this;
    const { starts, others } = this.covering.byRule;
    for (let at = starts[rule], end = starts[rule + 1]; at < end; at++)
      if (chosen.has(others[at]) === isChosen) worths[others[at]] += amount;
    this.work += starts[rule + 1] - starts[rule];
  }
}
