import type { Random } from '../../base/random.js';
import type { Shape } from '../landscape.js';
import { checkShape, deltasOf } from './arguments.js';
import { movesOf, variantsOf } from './changes.js';
import { Labelling, type LabelRules } from './labelling.js';
import { lazyTable, type Neighbours } from './neighbours.js';
import type { Numbers } from './order.js';
import { type Draws, neighbourDraws, Pairs, REACH } from './pairs.js';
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
): Shape<Int32Array<ArrayBuffer>> {
  checkShape('labels', size, options, ['fixed', 'counts', 'group', 'neighbours', 'deltas', 'moves']);
  const labelling = new Labelling(size, labelCount, options);
  const { free, groups, largestGroup, largestLimit, keepsCounts } = labelling;
  if (keepsCounts && options.moves?.includes('relabel'))
    throw new Error('labels with counts cannot have the move relabel, which would change them');
  const limits = typeof labelCount === 'function' ? labelling.limits : undefined;
  const table = lazyTable(
    size,
    options.neighbours,
    (item, other) => labelling.isFree(item) && labelling.isFree(other) && groups[item] === groups[other],
  );

  function labelDraws(labels: Numbers, random: Random): Draws {
    if (keepsCounts || free.length === 0 || largestLimit < 2) return {};
    const draws: Draws = { '': new AnyLabels({ labelling, labels, random }) };
    if (largestLimit >= FEWEST_FOR_NEAR_LABELS) draws.Near = new NearLabels({ labelling, labels, random });
    const neighbours = neighbourDraws(random, table());
    return {
      ...draws,
      ...variantsOf(neighbours, (items) => new NeighbourLabels({ labelling, labels, items })),
    };
  }

  function itemDraws(random: Random): Draws {
    if (largestGroup < 2 || largestLimit < 2) return {};
    const draws: Draws = { '': new GroupPairs({ labelling, random, reach: largestGroup }) };
    if (largestGroup > 2 * REACH) draws.Near = new GroupPairs({ labelling, random, reach: REACH });
    return { ...draws, ...neighbourDraws(random, table()) };
  }

  return {
    first: (random) => labelling.draw(random),
    moves(answer, random) {
      labelling.check(answer);
      const deltas = deltasOf('labels', options, answer, ['relabel', 'swap', 'changed']);
      const kinds = {
        relabel: relabels(answer, deltas, labelDraws(answer, random)),
        swap: swaps(answer, deltas, itemDraws(random), limits),
      };
      return movesOf('labels', kinds, options.moves);
    },
  };
}
