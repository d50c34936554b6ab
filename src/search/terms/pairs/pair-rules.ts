import { IndexSet } from '../../../base/index-set.js';
import type { Rules } from '../incremental/accounts.js';
import { countTerms } from '../statement/judge.js';
import { PairTerms } from './pair-terms.js';
import type { PairTable } from './table.js';

/** Rules over pairs. All that join two items are one rule, whose number is the slot of its lower item. */
export class PairRules extends PairTerms implements Rules {
  readonly broken = new IndexSet(this.graph.others.length);
  readonly weights = new Float64Array(this.graph.others.length).fill(1);
  /** The item that each slot belongs to. */
  private readonly owners = new Int32Array(this.graph.others.length);
  /** For each item, how many of its rules are broken. */
  private readonly brokenCounts = new Int32Array(this.graph.size);

  constructor(table: PairTable, labels: Int32Array) {
    super(table, labels, 1);
    const { starts, size } = this.graph;
    for (let item = 0; item < size; item++) this.owners.fill(item, starts[item], starts[item + 1]);
    for (let item = 0; item < size; item++) this.noteBroken(item);
  }

  get breach(): number {
    return this.broken.size > 0 ? this.value : 0;
  }

  amountOf(rule: number): number {
    const { outward, inward, others } = this.graph;
    const { size, values } = this.table.matrix;
    const own = this.labels[this.owners[rule]];
    const its = this.labels[others[rule]];
    return outward[rule] * values[own * size + its] + (inward ? inward[rule] * values[its * size + own] : 0);
  }

  setWeight(rule: number, weight: number): void {
    const { graph } = this;
    const item = this.owners[rule];
    const other = graph.others[rule];
    const outward = (weight - this.weights[rule]) * graph.outward[rule];
    const inward = (weight - this.weights[rule]) * (graph.inward ?? graph.outward)[rule];
    this.sum.add((weight - this.weights[rule]) * this.amountOf(rule));
    this.weights[rule] = weight;
    this.reweigh(item, rule, outward, inward);
    this.reweigh(other, graph.slotOf(other, item), inward, outward);
  }

  override relabel(item: number, label: number): void {
    this.priceRelabel(item, label);
    // An item that breaks no rule, and would add nothing, still breaks none. No rule weighs under 1.
    const staysClear = this.brokenCounts[item] === 0 && this.tried < 0.5;
    super.relabel(item, label);
    if (!staysClear) this.noteBroken(item);
  }

  override differs(): boolean {
    return (countTerms(this.family).broken !== undefined) !== this.broken.size > 0;
  }

  private noteBroken(item: number): void {
    const { graph, broken, brokenCounts } = this;
    const { starts, others } = graph;
    for (let slot = starts[item]; slot < starts[item + 1]; slot++) {
      const other = others[slot];
      const isBroken = this.amountOf(slot) > 0;
      if (!isBroken && brokenCounts[other] === 0) continue;
      const rule = item < other ? slot : graph.slotOf(other, item);
      if (broken.has(rule) === isBroken) continue;
      broken.set(rule, isBroken);
      brokenCounts[item] += isBroken ? 1 : -1;
      brokenCounts[other] += isBroken ? 1 : -1;
    }
  }
}
