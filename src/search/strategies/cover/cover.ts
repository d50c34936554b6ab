// Rule weighting, after Gao, Yao, Weise and Li (2015). The search stays just under the cost of the best answer, where some
// rules are broken. A rule's weight rises while it is broken, so those that are hard to keep come to count the most.
import { statementOf } from '../../terms/landscape.js';
import type { Statement } from '../../terms/statement/statement.js';
import type { Outcome, Search, Strategy } from '../strategy.js';
import { type Covering, coveringOf, mayBeCovering } from './covering.js';
import { WeightedCover } from './weighted-cover.js';

/** Exchanges between two looks at the budget. */
const BATCH = 20;
/** A step takes as long as going through about this many entries. */
const ENTRIES_PER_STEP = 20;
/** The item to drop is the best of at most this many. */
const MOST_CANDIDATES = 200;
/** A flipped item stays as it is for this many exchanges, and up to `spread` more at random. */
const TENURE = { least: 1, spread: 3 };
const NONE = -1;

/** One slice. */
class Weighting<State> {
  private readonly cover: WeightedCover;
  /** By item: the exchange that last flipped it, and the first that may flip it again. */
  private readonly flippedAt: Float64Array;
  private readonly freeFrom: Float64Array;
  private exchanges = 0;
  /** The cheapest subset that has kept all rules, and its cost. */
  private readonly found: Uint8Array;
  private foundCost: number;

  constructor(
    private readonly search: Search<State>,
    private readonly statement: Statement,
    private readonly covering: Covering,
  ) {
    const { best } = search;
    this.cover = new WeightedCover(covering);
    this.flippedAt = new Float64Array(covering.costs.length);
    this.freeFrom = new Float64Array(covering.costs.length);
    this.found = Uint8Array.from(statement.split(best.state)[0] as Uint8Array);
    this.foundCost = best.cost;
    this.found.forEach((flag, item) => flag === 1 && this.cover.flip(item));
  }

  /** Returns false if it can gain no more: nothing is cheaper, or the judge has shown that the model is no covering. */
  run(): boolean {
    const { cover, search } = this;
    const { budget, best } = search;
    budget.endSetUp();
    const canGain = (): boolean => this.isGain(this.covering.constant);
    while (!budget.isSpent && !best.isOptimal && canGain()) {
      cover.work = 0;
      for (let left = BATCH; left > 0; left--) this.exchange();
      budget.spend(BATCH + Math.floor(cover.work / ENTRIES_PER_STEP));
      if (best.isCopyDue && !this.handIn()) return false;
    }
    return this.handIn() && canGain();
  }

  private handIn(): boolean {
    const { best } = this.search;
    if (this.foundCost < best.cost)
      best.consider(this.statement.assemble(() => this.found) as State, -Infinity);
    return best.cost <= this.foundCost + this.covering.rounding;
  }

  /** Adds an item for a broken rule, and drops others until the subset is cheaper than the best. */
  private exchange(): void {
    const { cover } = this;
    this.exchanges++;
    if (cover.broken.size > 0) this.flip(this.bestToAdd(cover.broken.pick(this.search.random)));
    while (!this.isGain(cover.cost) && cover.chosen.size > 0) this.flip(this.bestToDrop());
    if (cover.broken.size > 0) cover.raiseWeights();
    else if (this.isGain(cover.cost)) this.keep();
  }

  private isGain(cost: number): boolean {
    return cost < this.foundCost - this.covering.rounding;
  }

  private keep(): void {
    const { chosen, cost } = this.cover;
    this.found.fill(0);
    for (let at = 0; at < chosen.size; at++) this.found[chosen.members[at]] = 1;
    this.foundCost = cost;
  }

  private flip(item: number): void {
    this.cover.flip(item);
    this.flippedAt[item] = this.exchanges;
    this.freeFrom[item] = this.exchanges + TENURE.least + this.search.random.below(TENURE.spread);
  }

  private bestToAdd(rule: number): number {
    const { starts, others } = this.covering.byRule;
    let best = NONE;
    for (let at = starts[rule], end = starts[rule + 1]; at < end; at++)
      if (!this.cover.chosen.has(others[at]) && this.isBetter(others[at], best, 1)) best = others[at];
    this.cover.work += starts[rule + 1] - starts[rule];
    return best;
  }

  private bestToDrop(): number {
    const { chosen } = this.cover;
    const count = Math.min(chosen.size, MOST_CANDIDATES);
    let best = NONE;
    for (let at = 0; at < count; at++) {
      const item = count === chosen.size ? chosen.members[at] : chosen.pick(this.search.random);
      if (this.isBetter(item, best, -1)) best = item;
    }
    this.cover.work += count;
    return best;
  }

  /** One that is free to flip comes first; then by worth for cost, times `direction`; then the one that has waited longer. */
  private isBetter(item: number, other: number, direction: number): boolean {
    if (other === NONE) return true;
    const { freeFrom, flippedAt, exchanges } = this;
    const isFree = freeFrom[item] <= exchanges;
    if (isFree !== freeFrom[other] <= exchanges) return isFree;
    const { worths } = this.cover;
    const { costs } = this.covering;
    const lead = direction * (worths[item] * costs[other] - worths[other] * costs[item]);
    return lead > 0 || (lead === 0 && flippedAt[item] < flippedAt[other]);
  }
}

/** Finds cheap subsets that meet rules of the form "at least". */
export const cover: Strategy<never> = {
  name: 'cover',
  suits: ({ statement }) => statement !== undefined && mayBeCovering(statement),
  run(search): Outcome<never> {
    const statement = statementOf(search.landscape);
    const covering = statement && coveringOf(statement);
    return covering && new Weighting(search, statement, covering).run() ? {} : { isUnsuited: true };
  },
};
