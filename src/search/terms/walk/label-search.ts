import { IndexSet } from '../../../base/index-set.js';
import type { Random } from '../../../base/random.js';
import type { Moves } from '../../landscape.js';
import type { Numbers } from '../../shapes/order.js';
import type { Evaluator } from '../incremental/evaluator.js';
import type { PairTerms } from '../pairs/pair-terms.js';
import type { LabelPart } from '../parts/label-part.js';
import type { PartSearch } from './part-search.js';
import { Refill } from './refill.js';
import { type Relation, relatedDraws, relationsOf } from './related.js';

const NO_SWAP = -1;

/** Labels or a subset. */
export class LabelSearch implements PartSearch {
  readonly moves: Moves;
  private readonly base: number;
  private readonly pairs: PairTerms[];
  private readonly hasNodes: boolean;
  /** Of a subset. */
  private readonly chosen: IndexSet | undefined;
  private readonly uncopied: IndexSet;
  /** The change last priced: `item` takes `label`, which `other` gives up for the item's, unless it is NO_SWAP. */
  private item = 0;
  private label = 0;
  private other = NO_SWAP;

  constructor(
    private readonly evaluator: Evaluator,
    part: LabelPart,
    private readonly labels: Numbers,
    random: Random,
  ) {
    const { shape, size } = part;
    this.base = part.labels.block.base;
    this.pairs = evaluator.pairs.filter(({ table }) => table.part === part);
    this.hasNodes = evaluator.layers.length > 0;
    this.uncopied = new IndexSet(size);
    // A swap keeps a total or a rule as it was. Without those it is only two changes that must both be good.
    const needsSwaps = this.hasNodes || evaluator.rules.length > 0;
    this.chosen = shape.kind === 'subset' && needsSwaps ? new IndexSet(size) : undefined;
    for (let item = 0; item < size; item++) this.chosen?.set(item, labels[item] === 1);
    const relations = needsSwaps ? relationsOf(evaluator, part, random) : [];
    this.moves = shape.moves(labels as never, random, {
      prices: {
        relabel: (item, label) => this.priceRelabel(item, label),
        swap: (item, other) => this.priceSwap(item, other),
      },
      related: relatedDraws(relations, size, random, this.chosen),
      kinds: needsSwaps ? undefined : [shape.kind === 'subset' ? 'flip' : 'relabel'],
    });
    const { rules } = evaluator;
    const isPacked = rules.length > 0 && rules.every(({ family }) => family.side === 1);
    if (shape.kind === 'subset' && shape.canFlip && !shape.namesMoves && isPacked)
      this.addRefill(relations, random);
  }

  private addRefill(relations: Relation[], random: Random): void {
    const { evaluator, chosen, labels } = this;
    // Where each item has a worth of its own, flips under the limits' prices do better.
    if (!chosen || !relations.some(({ family }) => family.kind === 'sum')) return;
    const price = (item: number): number => evaluator.sign * this.priceRelabel(item, 1 - labels[item]);
    const flip = (item: number): void => {
      this.commit();
      labels[item] = 1 - labels[item];
    };
    this.moves.refill = new Refill(evaluator, { chosen, price, flip }, relations, random);
  }

  commit(): void {
    const { item, label, other, pairs } = this;
    const old = this.labels[item];
    for (let at = 0; at < pairs.length; at++) {
      if (other === NO_SWAP) pairs[at].relabel(item, label);
      else pairs[at].swap(item, other);
    }
    this.write(item, label);
    if (other !== NO_SWAP) this.write(other, old);
    if (this.hasNodes) this.evaluator.commit();
  }

  refresh(): void {
    const { labels, base } = this;
    const { values } = this.evaluator;
    for (let item = 0; item < labels.length; item++)
      if (labels[item] !== values[base + item]) this.write(item, labels[item]);
  }

  copyTo(copy: Numbers): void {
    const { uncopied, labels } = this;
    for (let at = 0; at < uncopied.size; at++) copy[uncopied.members[at]] = labels[uncopied.members[at]];
    uncopied.clear();
  }

  private write(item: number, label: number): void {
    if (this.hasNodes) this.evaluator.write(this.base + item, label);
    else this.evaluator.values[this.base + item] = label;
    this.uncopied.add(item);
    this.chosen?.set(item, label === 1);
  }

  priceRelabel(item: number, label: number): number {
    const { pairs, evaluator } = this;
    this.item = item;
    this.label = label;
    this.other = NO_SWAP;
    let rise = 0;
    for (let at = 0; at < pairs.length; at++) rise += pairs[at].priceRelabel(item, label);
    if (!this.hasNodes) return evaluator.sign * rise;
    if (evaluator.isHopeless(rise)) return evaluator.sign * (rise - evaluator.penalty);
    evaluator.write(this.base + item, label);
    return evaluator.sign * evaluator.price(rise);
  }

  private priceSwap(item: number, other: number): number {
    const { pairs, evaluator, labels } = this;
    this.item = item;
    this.label = labels[other];
    this.other = other;
    let rise = 0;
    for (let at = 0; at < pairs.length; at++) rise += pairs[at].priceSwap(item, other);
    if (!this.hasNodes) return evaluator.sign * rise;
    if (evaluator.isHopeless(rise)) return evaluator.sign * (rise - evaluator.penalty);
    evaluator.write(this.base + item, labels[other]);
    evaluator.write(this.base + other, labels[item]);
    return evaluator.sign * evaluator.price(rise);
  }
}
