import { IndexSet } from '../../../base/index-set.js';
import type { Random } from '../../../base/random.js';
import type { UndoableMove } from '../../landscape.js';
import type { Evaluator } from '../incremental/evaluator.js';
import { RuleNodes } from '../incremental/rules.js';
import { anyUnder, type Relation } from './related.js';

/** A try drops from `least` to `most` items, if so many turn up in `draws` draws. */
const DROPPED = { least: 2, most: 5, draws: 20 };
/** So many related items are drawn to take their place. */
const CANDIDATES = 40;
/** Merits are scaled at random by up to this share, so that the same room is not always filled in the same way. */
const NOISE = 0.3;

/** A subset under a model. Prices are rises in cost. */
export interface Flippable {
  readonly chosen: IndexSet;
  price(item: number): number;
  /** Flips the item last priced. */
  flip(item: number): void;
}

/**
 * Ruin and recreate for a subset under limits: drops a few related items, and fills their room greedily. One large item
 * can so give way to several small ones, which no flip or exchange does without a loss on the way.
 */
export class Refill implements UndoableMove {
  private readonly candidates: IndexSet;
  private readonly flipped: number[] = [];
  private readonly limits: RuleNodes[];
  private rise = 0;

  constructor(
    private readonly evaluator: Evaluator,
    private readonly subset: Flippable,
    private readonly relations: Relation[],
    private readonly random: Random,
  ) {
    this.candidates = new IndexSet(subset.chosen.members.length);
    this.limits = evaluator.rules.filter((family) => family instanceof RuleNodes);
  }

  make(): number {
    const { evaluator, candidates, flipped, random } = this;
    const { ceiling } = evaluator;
    if (this.subset.chosen.size === 0) return NaN;
    evaluator.ceiling = Infinity;
    this.rise = flipped.length = 0;
    this.chooseDropped();
    const dropped = candidates.size;
    for (let at = 0; at < dropped; at++) this.flip(candidates.members[at]);
    for (let left = CANDIDATES; left > 0; left--) candidates.add(this.partnerOf(dropped));
    const isByRatio = random.fraction() < 0.5;
    for (let item = this.bestToAdd(isByRatio); item >= 0; item = this.bestToAdd(isByRatio)) this.flip(item);
    evaluator.ceiling = ceiling;
    return this.isAsBefore(dropped) ? NaN : evaluator.sign * this.rise;
  }

  undo(): void {
    const { subset, flipped } = this;
    for (let at = flipped.length - 1; at >= 0; at--) {
      subset.price(flipped[at]);
      subset.flip(flipped[at]);
    }
  }

  /** Its rise would then be mere rounding, which would pass for a temperature. */
  private isAsBefore(dropped: number): boolean {
    const { flipped, subset } = this;
    for (let at = 0; at < dropped; at++) if (!subset.chosen.has(flipped[at])) return false;
    return flipped.length === 2 * dropped;
  }

  private chooseDropped(): void {
    const { candidates, random } = this;
    const { chosen } = this.subset;
    const count = DROPPED.least + anyUnder(random, DROPPED.most - DROPPED.least + 1);
    candidates.clear();
    candidates.add(chosen.members[anyUnder(random, chosen.size)]);
    for (let left = DROPPED.draws; left > 0 && candidates.size < count; left--) {
      const partner = this.partnerOf(candidates.size);
      const other = chosen.has(partner) ? partner : this.anyRelation().partnerOf(partner);
      if (chosen.has(other)) candidates.add(other);
    }
  }

  /** By gain, or by gain for the room used; -1 if none gains. One that does not is no longer a candidate. */
  private bestToAdd(isByRatio: boolean): number {
    const { candidates, subset, limits } = this;
    let best = -1;
    let most = 0;
    for (let at = candidates.size - 1; at >= 0; at--) {
      const item = candidates.members[at];
      for (const family of limits) family.used = 0;
      const gain = subset.chosen.has(item) ? 0 : -subset.price(item);
      let used = 0;
      for (const family of limits) used += family.price * family.used;
      const merit = (gain / (isByRatio ? used : 1)) * (1 + NOISE * this.random.fraction());
      if (!(gain > 0)) candidates.delete(item);
      else if (merit > most) {
        best = item;
        most = merit;
      }
    }
    return best;
  }

  private flip(item: number): void {
    this.rise += this.subset.price(item);
    this.subset.flip(item);
    this.flipped.push(item);
  }

  /** Of one of the first `count` candidates. */
  private partnerOf(count: number): number {
    return this.anyRelation().partnerOf(this.candidates.members[anyUnder(this.random, count)]);
  }

  private anyRelation(): Relation {
    return this.relations[anyUnder(this.random, this.relations.length)];
  }
}
