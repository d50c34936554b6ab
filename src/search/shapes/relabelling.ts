import { type Change, type ChangeKind, unpriced, variantsOf } from './changes.js';
import type { Numbers } from './order.js';
import type { Pairs } from './pairs.js';

/** What a change would add to the objective, or NaN if it is not allowed. */
export interface LabelDeltas {
  /** The item takes another label. */
  relabel?(this: void, item: number, label: number): number;
  /** Two items with different labels exchange them. By default it is priced as two relabellings. */
  swap?(this: void, item: number, other: number): number;
  /** Called after each item's label has changed, to keep the deltas' own tables up to date. */
  changed?(this: void, item: number, oldLabel: number): void;
}

/** The changes to an answer that has a label for each item. A subset is one too, with the labels 0 and 1. */
export class Relabelling {
  constructor(
    private readonly labels: Numbers,
    private readonly deltas: LabelDeltas,
  ) {}

  /** Each draw gives an item and its new label, or its present one if there is no other. */
  relabels(draws: Record<string, Pairs>): ChangeKind {
    const { relabel } = this.deltas;
    return { isPriced: !!relabel, variants: variantsOf(draws, (pairs) => this.relabelOf(pairs, relabel)) };
  }

  /** Each draw gives two items. `limits` says how many labels each may choose from, if that differs. */
  swaps(draws: Record<string, Pairs>, limits?: Int32Array): ChangeKind {
    const { relabel, swap = relabel && this.twoRelabels(relabel) } = this.deltas;
    return { isPriced: !!swap, variants: variantsOf(draws, (pairs) => this.swapOf(pairs, limits, swap)) };
  }

  private set(item: number, label: number): void {
    const oldLabel = this.labels[item];
    this.labels[item] = label;
    this.deltas.changed?.(item, oldLabel);
  }

  /** The second relabelling is priced with the first one made, since they may affect each other. */
  private twoRelabels(relabel: NonNullable<LabelDeltas['relabel']>): LabelDeltas['swap'] {
    const { labels } = this;
    return (item, other) => {
      const label = labels[item];
      const first = relabel(item, labels[other]);
      if (Number.isNaN(first)) return NaN;
      this.set(item, labels[other]);
      const second = relabel(other, label);
      this.set(item, label);
      return first + second;
    };
  }

  private relabelOf(pairs: Pairs, price: LabelDeltas['relabel'] = unpriced): Change {
    const { labels } = this;
    let oldLabel = 0;
    return {
      delta() {
        pairs.draw();
        oldLabel = labels[pairs.first];
        return pairs.second === oldLabel ? NaN : price(pairs.first, pairs.second);
      },
      apply: () => this.set(pairs.first, pairs.second),
      undo: () => this.set(pairs.first, oldLabel),
    };
  }

  private swapOf(
    pairs: Pairs,
    limits: Int32Array | undefined,
    price: LabelDeltas['swap'] = unpriced,
  ): Change {
    const { labels } = this;
    const swap = (): void => {
      const held = labels[pairs.first];
      this.set(pairs.first, labels[pairs.second]);
      this.set(pairs.second, held);
    };
    return {
      delta() {
        pairs.draw();
        const { first, second } = pairs;
        if (labels[first] === labels[second]) return NaN;
        if (limits && (labels[first] >= limits[second] || labels[second] >= limits[first])) return NaN;
        return price(first, second);
      },
      apply: swap,
      undo: swap,
    };
  }
}
