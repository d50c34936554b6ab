import type { Random } from '../../base/random.js';
import { checkShape, deltasOf } from './arguments.js';
import { movesOf, preferred, variantsOf } from './changes.js';
import type { LabelShape } from './known.js';
import { Labelling, type LabelRules } from './labelling.js';
import { lazyTable, type Neighbours } from './neighbours.js';
import type { Numbers } from './order.js';
import { AnyPairs, type Draws, neighbourDraws, Pairs, REACH } from './pairs.js';
import { type LabelDeltas, relabels, swaps } from './relabelling.js';

export interface LabelOptions extends LabelRules {
  neighbours?: Neighbours;
  deltas?(this: void, labels: Int32Array): LabelDeltas;
  moves?: readonly ('relabel' | 'swap')[];
}

/** The move to an adjacent label needs this many labels. With fewer, it hardly differs from a move to any label. */
const FEWEST_FOR_NEAR_LABELS = 6;

interface Labelled {
  labelling: Labelling;
  labels: Numbers;
  random: Random;
}

/** A free item and any other label. */
class AnyLabels extends Pairs<Labelled> {
  draw(): void {
    const { labelling, labels, random } = this.given;
    const { free, limits } = labelling;
    const item = (this.first = free[random.below(free.length)]);
    const others = limits[item] - 1;
    const label = labels[item] + 1 + (others > 1 ? random.below(others) : 0);
    this.second = label > others ? label - limits[item] : label;
  }
}

/** A free item and the label above or below its own, for labels that are amounts or times. */
class NearLabels extends Pairs<Labelled> {
  draw(): void {
    const { labelling, labels, random } = this.given;
    const item = (this.first = labelling.free[random.below(labelling.free.length)]);
    const label = labels[item] + 2 * random.below(2) - 1;
    this.second = Math.max(0, Math.min(label, labelling.limits[item] - 1));
  }
}

/** A free item and the label of one of its neighbours. */
class NeighbourLabels extends Pairs<{ labelling: Labelling; labels: Numbers; items: Pairs }> {
  draw(): void {
    const { labelling, labels, items } = this.given;
    items.draw();
    const item = (this.first = items.first);
    this.second = labels[labels[items.second] < labelling.limits[item] ? items.second : item];
  }
}

/** A drawn pair, or a free item with itself if the two may not be paired. */
class AllowedPairs extends Pairs<{ labelling: Labelling; items: Pairs }> {
  draw(): void {
    const { labelling, items } = this.given;
    items.draw();
    const isAllowed = labelling.canPair(items.first, items.second);
    this.first = isAllowed ? items.first : labelling.free[0];
    this.second = isAllowed ? items.second : this.first;
  }
}

/** A free item and one of the next `reach` in its group, wrapping round. One that is alone is paired with itself. */
class GroupPairs extends Pairs<{ labelling: Labelling; random: Random; reach: number }> {
  draw(): void {
    const { labelling, random, reach } = this.given;
    const { free, groups, starts } = labelling;
    const slot = random.below(free.length);
    const group = groups[(this.first = free[slot])];
    const end = starts[group + 1];
    const count = end - starts[group];
    const other = slot + 1 + random.below(Math.max(Math.min(count - 1, reach), 1));
    this.second = free[other < end ? other : other - count];
  }
}

/** A label for each of the items 0 to `size - 1`. Labels count from 0, and their number may depend on the item. */
export function labels(
  size: number,
  labelCount: number | ((item: number) => number),
  options: LabelOptions = {},
): LabelShape {
  checkShape('labels', size, options, ['fixed', 'counts', 'group', 'neighbours', 'deltas', 'moves']);
  const labelling = new Labelling(size, labelCount, options);
  const { free, largestGroup, largestLimit, keepsCounts } = labelling;
  if (keepsCounts && options.moves?.includes('relabel'))
    throw new Error('labels with counts cannot have the move relabel, which would change them');
  const limits = typeof labelCount === 'function' ? labelling.limits : undefined;
  const table = lazyTable(size, options.neighbours, (item, other) => labelling.canPair(item, other));

  function labelDraws(labels: Numbers, random: Random, related: Draws): Draws {
    if (keepsCounts || free.length === 0 || largestLimit < 2) return {};
    const draws: Draws = { '': new AnyLabels({ labelling, labels, random }) };
    if (largestLimit >= FEWEST_FOR_NEAR_LABELS) draws.Near = new NearLabels({ labelling, labels, random });
    const neighbours = { ...related, ...neighbourDraws(random, table()) };
    return {
      ...draws,
      ...variantsOf(neighbours, (items) => new NeighbourLabels({ labelling, labels, items })),
    };
  }

  function itemDraws(random: Random, related: Draws): Draws {
    if (largestGroup < 2 || largestLimit < 2) return {};
    const draws: Draws = { '': new GroupPairs({ labelling, random, reach: largestGroup }) };
    if (largestGroup > 2 * REACH) draws.Near = new GroupPairs({ labelling, random, reach: REACH });
    return { ...draws, ...related, ...neighbourDraws(random, table()) };
  }

  return {
    kind: 'labels',
    size,
    isPriced: options.deltas !== undefined,
    labelCount: largestLimit,
    labelling,
    first: (random) => labelling.draw(random),
    check: (answer) => labelling.check(answer),
    moves(answer, random, pricing) {
      labelling.check(answer);
      const deltas = pricing?.prices ?? deltasOf('labels', options, answer, ['relabel', 'swap', 'changed']);
      const allowed = (items: Pairs): Pairs => new AllowedPairs({ labelling, items });
      const related = variantsOf(pricing?.related ?? {}, allowed);
      // Of many labels, few may be in use. The label of any other item is one of them.
      const isSparse = pricing && size > 1 && largestLimit >= FEWEST_FOR_NEAR_LABELS;
      const inUse: Draws = isSparse
        ? { InUse: allowed(new AnyPairs({ random, size, secondSize: size })) }
        : {};
      const kinds = {
        relabel: relabels(
          answer,
          deltas,
          labelDraws(answer, random, { ...inUse, ...(largestLimit > 2 && related) }),
        ),
        swap: swaps(answer, deltas, itemDraws(random, related), limits),
      };
      return movesOf('labels', kinds, preferred(kinds, options.moves, pricing?.kinds));
    },
  };
}
