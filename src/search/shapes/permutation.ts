import type { Random } from '../../base/random.js';
import { checkShape, deltasOf } from './arguments.js';
import { type ChangeKind, kindOf, movesOf, preferred, unpriced, variantsOf } from './changes.js';
import type { PermutationShape } from './known.js';
import { lazyTable, type Neighbours, type NeighbourTable } from './neighbours.js';
import { checkOrder, identity, Order, type PermutationDeltas } from './order.js';
import { AnyPairs, drawNearStep, type Draws, neighbourDraws, Pairs, REACH } from './pairs.js';

export interface PermutationOptions {
  neighbours?: Neighbours;
  deltas?(this: void, order: Int32Array): PermutationDeltas;
  moves?: readonly ('swap' | 'insert' | 'insertRun' | 'reverse')[];
}

/** Longer runs keep more of a good order together, but seldom fit elsewhere. */
const LONGEST_RUN = 8;

/** What the changes to one answer share. */
interface Permuting {
  order: Order;
  random: Random;
  draws: Draws;
  changed: PermutationDeltas['changed'];
}

/** The places of a drawn pair of items. Items are drawn, since an item keeps its neighbours when it moves. */
class PlacesOfPairs extends Pairs<{ order: Order; items: Pairs }> {
  draw(): void {
    const { order, items } = this.given;
    items.draw();
    this.first = order.placeOf(items.first);
    this.second = order.placeOf(items.second);
  }
}

/** An item's place and another close by. A step that would pass an end is taken the other way. */
class NearPlaces extends Pairs<{ order: Order; random: Random }> {
  draw(): void {
    const { order, random } = this.given;
    const first = (this.first = order.placeOf(random.below(order.size)));
    const step = drawNearStep(random);
    this.second = first + step >= 0 && first + step < order.size ? first + step : first - step;
  }
}

function drawsOf(order: Order, random: Random, table: NeighbourTable, related?: Draws): Draws {
  const { size } = order;
  if (size < 2) return {};
  const itemDraws = {
    '': new AnyPairs({ random, size, secondSize: size }),
    ...related,
    ...neighbourDraws(random, table),
  };
  const draws = variantsOf<Pairs, Pairs>(itemDraws, (items) => new PlacesOfPairs({ order, items }));
  if (size > 2 * REACH) draws.Near = new NearPlaces({ order, random });
  return draws;
}

/** Swaps the pair, or brings it side by side by reversing what lies between with one of the two. */
function mirrorings(
  { order, random, draws, changed }: Permuting,
  isSwap: boolean,
  given: PermutationDeltas['swap'],
): ChangeKind {
  const price = given ?? unpriced;
  let first = 0;
  let last = 0;
  function mirror(): void {
    if (isSwap) order.swap(first, last);
    else order.reverse(first, last);
    changed?.(first, last);
  }
  return kindOf(given, draws, (places) => ({
    delta() {
      places.draw();
      first = Math.min(places.first, places.second);
      last = Math.max(places.first, places.second);
      if (!isSwap && last - first > 1) {
        if (random.below(2) === 0) first++;
        else last--;
      }
      return price(first, last);
    },
    apply: mirror,
    undo: mirror,
  }));
}

/** Brings the pair side by side, by moving a run that starts or ends with the first of them. */
function insertions(
  { order, random, draws, changed }: Permuting,
  [shortest, longest]: [number, number],
  given: PermutationDeltas['insertRun'],
): ChangeKind {
  const price = given ?? unpriced;
  const held = new Int32Array(LONGEST_RUN);
  let from = 0;
  let to = 0;
  let length = 0;
  function moveRun(start: number, end: number): void {
    const { items } = order;
    for (let offset = 0; offset < length; offset++) held[offset] = items[start + offset];
    for (let place = start; place < end; place++) order.put(items[place + length], place);
    for (let place = start - 1; place >= end; place--) order.put(items[place], place + length);
    for (let offset = 0; offset < length; offset++) order.put(held[offset], end + offset);
    changed?.(Math.min(from, to), Math.max(from, to) + length - 1);
  }
  return kindOf(given, shortest <= longest ? draws : {}, (places) => ({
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
    apply: () => moveRun(from, to),
    undo: () => moveRun(to, from),
  }));
}

/** The items 0 to `size - 1`, in some order. */
export function permutation(size: number, options: PermutationOptions = {}): PermutationShape {
  checkShape('permutation', size, options, ['neighbours', 'deltas', 'moves']);
  const table = lazyTable(size, options.neighbours);
  return {
    kind: 'permutation',
    size,
    isPriced: options.deltas !== undefined,
    first: (random) => random.shuffle(identity(size)),
    check: (answer) => checkOrder('permutation', answer, size),
    moves(answer, random, pricing) {
      const order = new Order('permutation', answer, size);
      const deltas =
        pricing?.prices ??
        deltasOf('permutation', options, answer, ['swap', 'insert', 'insertRun', 'reverse', 'changed']);
      const draws = drawsOf(order, random, table(), pricing?.related);
      const shared = { order, random, draws, changed: deltas.changed };
      const kinds = {
        swap: mirrorings(shared, true, deltas.swap),
        insert: insertions(shared, [1, 1], deltas.insert),
        insertRun: insertions(shared, [2, Math.min(LONGEST_RUN, size - 1)], deltas.insertRun),
        reverse: mirrorings(shared, false, deltas.reverse),
      };
      return movesOf('permutation', kinds, preferred(kinds, options.moves, pricing?.kinds));
    },
  };
}
