// Labellings for a repair to start from. Each may break rules, but keeps fixed labels and each item's range.
import type { Random } from '../../../base/random.js';
import type { Labelling } from '../../shapes/labelling.js';
import { identity } from '../../shapes/order.js';

const NO_LABEL = -1;

/** The items of each label in use. */
function classesOf(labels: Int32Array): Map<number, number[]> {
  return Map.groupBy(identity(labels.length), (item) => labels[item]);
}

/** Gives each free item whose label is not open, or not in its range, one at random that is both. */
export function within(open: number[], labels: Int32Array, labelling: Labelling, random: Random): Int32Array {
  const isOpen = new Set(open);
  return labels.map((label, item) => {
    if (!labelling.isFree(item)) return labelling.fixed[item];
    const limit = labelling.limits[item];
    return isOpen.has(label) && label < limit ? label : random.pick(open.filter((one) => one < limit));
  });
}

export function atRandom(open: number[], labelling: Labelling, random: Random): Int32Array {
  return within(open, new Int32Array(labelling.size).fill(NO_LABEL), labelling, random);
}

/** The labels in use, less one that each of its items can do without: the rarest, or any. Undefined if there is none. */
export function oneFewer(
  labels: Int32Array,
  isRarest: boolean,
  labelling: Labelling,
  random: Random,
): number[] | undefined {
  const classes = classesOf(labels);
  const used = [...classes.keys()].sort((one, other) => one - other);
  const canLeave = (item: number): boolean =>
    labelling.isFree(item) && used[labels[item] === used[0] ? 1 : 0] < labelling.limits[item];
  const spare = random.shuffle([...classes].filter(([, items]) => items.every(canLeave)));
  if (isRarest) spare.sort(([, one], [, other]) => one.length - other.length);
  return spare.length > 0 ? used.filter((label) => label !== spare[0][0]) : undefined;
}

/**
 * The parents take turns to give the child their largest class of items that it lacks (Galinier and Hao, 1999). So it
 * does not matter what each calls its labels. A class keeps its label if that is open and unused, in case it does matter.
 * `unplaced` counts the items that were left over, which are few if the parents are alike.
 */
export function crossed(parents: Int32Array[], open: number[]): { child: Int32Array; unplaced: number } {
  const child = new Int32Array(parents[0].length).fill(NO_LABEL);
  const left = parents.map(
    (labels) => new Map([...classesOf(labels)].map(([label, items]) => [label, new Set(items)])),
  );
  const unused = new Set(open);
  let unplaced = child.length;
  for (let turn = 0; unused.size > 0; turn++) {
    const [own, items] = [...left[turn % parents.length]].reduce((most, one) =>
      one[1].size > most[1].size ? one : most,
    );
    const [label] = unused.has(own) ? [own] : unused;
    unused.delete(label);
    unplaced -= items.size;
    for (const item of items) {
      child[item] = label;
      parents.forEach((labels, at) => left[at].get(labels[item])?.delete(item));
    }
  }
  return { child, unplaced };
}
