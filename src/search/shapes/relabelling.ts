// The changes to an answer that has a label for each item. A subset is one too, with the labels 0 and 1.
import { type ChangeKind, kindOf, unpriced } from './changes.js';
import type { Numbers } from './order.js';
import type { Draws } from './pairs.js';

/** What a change would add to the objective, or NaN if it is not allowed. */
export interface LabelDeltas {
  /** The item takes another label. */
  relabel?(this: void, item: number, label: number): number;
  /** Two items with different labels exchange them. By default it is priced as two relabellings. */
  swap?(this: void, item: number, other: number): number;
  /** Called after each item's label has changed, to keep the deltas' own tables up to date. */
  changed?(this: void, item: number, oldLabel: number): void;
}

function setLabel(labels: Numbers, deltas: LabelDeltas, item: number, label: number): void {
  const oldLabel = labels[item];
  labels[item] = label;
  deltas.changed?.(item, oldLabel);
}

/** Each draw gives an item and its new label, or its present one if there is no other. */
export function relabels(labels: Numbers, deltas: LabelDeltas, draws: Draws): ChangeKind {
  const price = deltas.relabel ?? unpriced;
  let oldLabel = 0;
  return kindOf(deltas.relabel, draws, (pairs) => ({
    delta() {
      pairs.draw();
      oldLabel = labels[pairs.first];
      return pairs.second === oldLabel ? NaN : price(pairs.first, pairs.second);
    },
    apply: () => setLabel(labels, deltas, pairs.first, pairs.second),
    undo: () => setLabel(labels, deltas, pairs.first, oldLabel),
  }));
}

/** Each draw gives two items. `limits` says how many labels each may choose from, if that differs. */
export function swaps(labels: Numbers, deltas: LabelDeltas, draws: Draws, limits?: Int32Array): ChangeKind {
  const { relabel } = deltas;
  /** The second relabelling is priced with the first one made, since they may affect each other. */
  function twoRelabels(item: number, other: number): number {
    if (!relabel) return unpriced();
    const label = labels[item];
    const first = relabel(item, labels[other]);
    if (Number.isNaN(first)) return NaN;
    setLabel(labels, deltas, item, labels[other]);
    const second = relabel(other, label);
    setLabel(labels, deltas, item, label);
    return first + second;
  }
  const price = deltas.swap ?? twoRelabels;
  return kindOf(deltas.swap ?? relabel, draws, (pairs) => {
    function swap(): void {
      const held = labels[pairs.first];
      setLabel(labels, deltas, pairs.first, labels[pairs.second]);
      setLabel(labels, deltas, pairs.second, held);
    }
    function delta(): number {
      pairs.draw();
      const { first, second } = pairs;
      if (labels[first] === labels[second]) return NaN;
      if (limits && (labels[first] >= limits[second] || labels[second] >= limits[first])) return NaN;
      return price(first, second);
    }
    return { delta, apply: swap, undo: swap };
  });
}
