import type { Random } from '../../base/random.js';
import type { Shape } from '../landscape.js';
import { checkMembers, checkWhole } from './arguments.js';
import { type Change, movesOf, unpriced, variantsOf } from './changes.js';
import { lazyTable, type Neighbours, type NeighbourTable } from './neighbours.js';
import { identity, Order } from './order.js';
import { AnyPairs, drawNearStep, neighbourDraws, type Pairs, REACH } from './pairs.js';

/** What a change would add to the objective, or NaN if it is not allowed. All arguments are places, not items. */
export interface PermutationDeltas {
  /** The items at `first` and `last` change places; `first < last`. */
  swap?(this: void, first: number, last: number): number;
  /** The item at `from` ends at `to`, and those between shift by one. */
  insert?(this: void, from: number, to: number): number;
  /** The `length` items that start at `from` end up starting at `to`, in the same order. */
  insertRun?(this: void, from: number, to: number, length: number): number;
  /** The items from `first` to `last` are reversed; `first < last`. */
  reverse?(this: void, first: number, last: number): number;
  /** Called after each change, which lies within these places, to keep the deltas' own tables up to date. */
  changed?(this: void, first: number, last: number): void;
}

export interface PermutationOptions {
  neighbours?: Neighbours;
  deltas?(this: void, order: Int32Array): PermutationDeltas;
  moves?: readonly ('swap' | 'insert' | 'insertRun' | 'reverse')[];
}

/** Longer runs keep more of a good order together, but seldom fit elsewhere. */
const LONGEST_RUN = 8;

type Changed = NonNullable<PermutationDeltas['changed']>;

/** The places of a drawn pair of items. Items are drawn, since an item keeps its neighbours when it moves. */
class PlacesOfPairs implements Pairs {
  first = 0;
  second = 0;

  constructor(
    private readonly order: Order,
    private readonly items: Pairs,
  ) {}

  draw(): void {
    const { order, items } = this;
    items.draw();
    this.first = order.placeOf(items.first);
    this.second = order.placeOf(items.second);
  }
}

/** An item's place and another close by. A step that would pass an end is taken the other way. */
class NearPlaces implements Pairs {
  first = 0;
  second = 0;

  constructor(
    private readonly order: Order,
    private readonly random: Random,
  ) {}

  draw(): void {
    const { order, random } = this;
    const first = order.placeOf(random.below(order.size));
    const step = drawNearStep(random);
    this.first = first;
    this.second = first + step >= 0 && first + step < order.size ? first + step : first - step;
  }
}

function drawsOf(order: Order, random: Random, table: NeighbourTable): Record<string, Pairs> {
  if (order.size < 2) return {};
  const itemDraws = { '': new AnyPairs(random, order.size), ...neighbourDraws(random, table) };
  const draws = variantsOf<Pairs, Pairs>(itemDraws, (items) => new PlacesOfPairs(order, items));
  if (order.size > 2 * REACH) draws.Near = new NearPlaces(order, random);
  return draws;
}

function swapOf(
  order: Order,
  places: Pairs,
  price: PermutationDeltas['swap'] = unpriced,
  changed?: Changed,
): Change {
  let first = 0;
  let last = 0;
  function swap(): void {
    order.swap(first, last);
    changed?.(first, last);
  }
  return {
    delta() {
      places.draw();
      first = Math.min(places.first, places.second);
      last = Math.max(places.first, places.second);
      return price(first, last);
    },
    apply: swap,
    undo: swap,
  };
}

/** Brings the pair side by side, by reversing what lies between them with one of the two. */
function reverseOf(
  order: Order,
  places: Pairs,
  random: Random,
  price: PermutationDeltas['reverse'] = unpriced,
  changed?: Changed,
): Change {
  let first = 0;
  let last = 0;
  function reverse(): void {
    order.reverse(first, last);
    changed?.(first, last);
  }
  return {
    delta() {
      places.draw();
      first = Math.min(places.first, places.second);
      last = Math.max(places.first, places.second);
      if (last - first > 1) {
        if (random.below(2) === 0) first++;
        else last--;
      }
      return price(first, last);
    },
    apply: reverse,
    undo: reverse,
  };
}

function moveRun(order: Order, from: number, to: number, length: number, held: Int32Array): void {
  const { items } = order;
  for (let offset = 0; offset < length; offset++) held[offset] = items[from + offset];
  for (let place = from; place < to; place++) order.put(items[place + length], place);
  for (let place = from - 1; place >= to; place--) order.put(items[place], place + length);
  for (let offset = 0; offset < length; offset++) order.put(held[offset], to + offset);
}

/** Brings the pair side by side, by moving a run that starts or ends with the first of them. */
function insertOf(
  order: Order,
  places: Pairs,
  random: Random,
  [shortest, longest]: [number, number],
  price: PermutationDeltas['insertRun'] = unpriced,
  changed?: Changed,
): Change {
  const held = new Int32Array(longest);
  let from = 0;
  let to = 0;
  let length = 0;
  function move(start: number, end: number): void {
    moveRun(order, start, end, length, held);
    changed?.(Math.min(from, to), Math.max(from, to) + length - 1);
  }
  return {
    delta() {
      places.draw();
      const { first, second } = places;
      const goesAfter = random.below(2) === 0;
      length = random.between(shortest, longest);
      from = goesAfter ? first : first - length + 1;
      if (from < 0 || from + length > order.size || (second >= from && second < from + length)) return NaN;
      to = second + (goesAfter ? 1 : 0) - (second > from ? length : 0);
      return to === from ? NaN : price(from, to, length);
    },
    apply: () => move(from, to),
    undo: () => move(to, from),
  };
}

/** The items 0 to `size - 1`, in some order. */
export function permutation(size: number, options: PermutationOptions = {}): Shape<Int32Array<ArrayBuffer>> {
  checkWhole('the size of permutation', size);
  checkMembers('the options of permutation', options, {
    neighbours: 'function',
    deltas: 'function',
    moves: 'array',
  });
  const table = lazyTable(size, options.neighbours);
  return {
    first: (random) => random.shuffle(identity(size)),
    moves(answer, random) {
      const order = new Order('permutation', answer, size);
      const deltas = options.deltas ? options.deltas(answer) : {};
      checkMembers('the deltas of permutation', deltas, {
        swap: 'function',
        insert: 'function',
        insertRun: 'function',
        reverse: 'function',
        changed: 'function',
      });
      const { swap, insert, insertRun, reverse, changed } = deltas;
      const draws = drawsOf(order, random, table());
      const runs: [number, number] = [2, Math.min(LONGEST_RUN, size - 1)];
      const kinds = {
        swap: {
          isPriced: !!swap,
          variants: variantsOf(draws, (places) => swapOf(order, places, swap, changed)),
        },
        insert: {
          isPriced: !!insert,
          variants: variantsOf(draws, (places) => insertOf(order, places, random, [1, 1], insert, changed)),
        },
        insertRun: {
          isPriced: !!insertRun,
          variants: variantsOf(size > 2 ? draws : {}, (places) =>
            insertOf(order, places, random, runs, insertRun, changed),
          ),
        },
        reverse: {
          isPriced: !!reverse,
          variants: variantsOf(draws, (places) => reverseOf(order, places, random, reverse, changed)),
        },
      };
      return movesOf('permutation', kinds, options.moves);
    },
  };
}
