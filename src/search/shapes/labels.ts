import type { Random } from '../../base/random.js';
import type { Shape } from '../landscape.js';
import { checkMembers, checkWhole } from './arguments.js';
import { movesOf, variantsOf } from './changes.js';
import { Labelling, type LabelRules } from './labelling.js';
import { lazyTable, type Neighbours } from './neighbours.js';
import type { Numbers } from './order.js';
import { neighbourDraws, type Pairs, REACH } from './pairs.js';
import { type LabelDeltas, Relabelling } from './relabelling.js';

export interface LabelOptions extends LabelRules {
  neighbours?: Neighbours;
  deltas?(this: void, labels: Int32Array): LabelDeltas;
  moves?: readonly ('relabel' | 'swap')[];
}

/** The move to an adjacent label needs this many labels. With fewer, it hardly differs from a move to any label. */
const FEWEST_FOR_NEAR_LABELS = 6;

/** A free item and any other label. */
class AnyLabels implements Pairs {
  first = 0;
  second = 0;

  constructor(
    private readonly labelling: Labelling,
    private readonly labels: Numbers,
    private readonly random: Random,
  ) {}

  draw(): void {
    const { free, limits } = this.labelling;
    const item = (this.first = free[this.random.below(free.length)]);
    const others = limits[item] - 1;
    const label = this.labels[item] + 1 + (others > 1 ? this.random.below(others) : 0);
    this.second = label > others ? label - limits[item] : label;
  }
}

/** A free item and the label above or below its own, for labels that are amounts or times. */
class NearLabels implements Pairs {
  first = 0;
  second = 0;

  constructor(
    private readonly labelling: Labelling,
    private readonly labels: Numbers,
    private readonly random: Random,
  ) {}

  draw(): void {
    const { free, limits } = this.labelling;
    const item = (this.first = free[this.random.below(free.length)]);
    const label = this.labels[item] + 2 * this.random.below(2) - 1;
    this.second = Math.max(0, Math.min(label, limits[item] - 1));
  }
}

/** A free item and the label of one of its neighbours. */
class NeighbourLabels implements Pairs {
  first = 0;
  second = 0;

  constructor(
    private readonly labelling: Labelling,
    private readonly labels: Numbers,
    private readonly items: Pairs,
  ) {}

  draw(): void {
    const { items, labels } = this;
    items.draw();
    const item = (this.first = items.first);
    this.second = labels[labels[items.second] < this.labelling.limits[item] ? items.second : item];
  }
}

/** A free item and one of the next `reach` in its group, wrapping round. One that is alone is paired with itself. */
class GroupPairs implements Pairs {
  first = 0;
  second = 0;

  constructor(
    private readonly labelling: Labelling,
    private readonly reach: number,
    private readonly random: Random,
  ) {}

  draw(): void {
    const { free, groups, starts } = this.labelling;
    const slot = this.random.below(free.length);
    const group = groups[(this.first = free[slot])];
    const end = starts[group + 1];
    const count = end - starts[group];
    const other = slot + 1 + this.random.below(Math.max(Math.min(count - 1, this.reach), 1));
    this.second = free[other < end ? other : other - count];
  }
}

/** A label for each of the items 0 to `size - 1`. Labels count from 0, and their number may depend on the item. */
export function labels(
  size: number,
  labelCount: number | ((item: number) => number),
  options: LabelOptions = {},
): Shape<Int32Array<ArrayBuffer>> {
  checkWhole('the size of labels', size);
  checkMembers('the options of labels', options, {
    fixed: 'function',
    counts: 'function',
    group: 'function',
    neighbours: 'function',
    deltas: 'function',
    moves: 'array',
  });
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

  function labelDraws(answer: Numbers, random: Random): Record<string, Pairs> {
    if (keepsCounts || free.length === 0 || largestLimit < 2) return {};
    const draws: Record<string, Pairs> = { '': new AnyLabels(labelling, answer, random) };
    if (largestLimit >= FEWEST_FOR_NEAR_LABELS) draws.Near = new NearLabels(labelling, answer, random);
    const neighbours = neighbourDraws(random, table());
    return { ...draws, ...variantsOf(neighbours, (items) => new NeighbourLabels(labelling, answer, items)) };
  }

  function itemDraws(random: Random): Record<string, Pairs> {
    if (largestGroup < 2 || largestLimit < 2) return {};
    const draws: Record<string, Pairs> = { '': new GroupPairs(labelling, largestGroup, random) };
    if (largestGroup > 2 * REACH) draws.Near = new GroupPairs(labelling, REACH, random);
    return { ...draws, ...neighbourDraws(random, table()) };
  }

  return {
    first: (random) => labelling.draw(random),
    moves(answer, random) {
      labelling.check(answer);
      const deltas = options.deltas ? options.deltas(answer) : {};
      checkMembers('the deltas of labels', deltas, {
        relabel: 'function',
        swap: 'function',
        changed: 'function',
      });
      const changes = new Relabelling(answer, deltas);
      const kinds = {
        relabel: changes.relabels(labelDraws(answer, random)),
        swap: changes.swaps(itemDraws(random), limits),
      };
      return movesOf('labels', kinds, options.moves);
    },
  };
}
