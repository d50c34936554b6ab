import type { Random } from '../../base/random.js';
import { checkLength, checkShape, checkWhole, deltasOf, refuse } from './arguments.js';
import { movesOf, preferred, variantsOf } from './changes.js';
import type { SubsetShape } from './known.js';
import { lazyTable, type Neighbours } from './neighbours.js';
import { identity, type Numbers, Order } from './order.js';
import { type Draws, neighbourDraws, Pairs } from './pairs.js';
import { relabels, swaps } from './relabelling.js';

/** What a change would add to the objective, or NaN if it is not allowed. */
export interface SubsetDeltas {
  /** The item is dropped if it is chosen, and added if not. */
  flip?(this: void, item: number): number;
  /** One item takes another's place. By default it is priced as two flips, the drop first. */
  exchange?(this: void, dropped: number, added: number): number;
  /** Called after each item has been added or dropped, to keep the deltas' own tables up to date. */
  changed?(this: void, item: number): void;
}

export interface SubsetOptions {
  /** Exactly how many items are chosen. Then they are only exchanged. */
  count?: number;
  neighbours?: Neighbours;
  deltas?(this: void, isChosen: Uint8Array): SubsetDeltas;
  moves?: readonly ('flip' | 'exchange')[];
}

/** An item and the opposite of its flag. */
class Flips extends Pairs<{ isChosen: Numbers; random: Random }> {
  draw(): void {
    const { isChosen, random } = this.given;
    this.first = random.below(isChosen.length);
    this.second = 1 - isChosen[this.first];
  }
}

/** Any item, and one with the opposite flag, however few of those there are. With none, it is paired with itself. */
class OppositePairs extends Pairs<{ isChosen: Numbers; random: Random }> {
  /** The chosen items, `count` of them, and then the rest. */
  private readonly order: Order;
  private count = 0;

  constructor(isChosen: Numbers, random: Random) {
    super({ isChosen, random });
    this.order = new Order('subset', identity(isChosen.length), isChosen.length);
    for (let item = 0; item < isChosen.length; item++) this.update(item);
  }

  /** Moves an item to the chosen or the unchosen part of `order`, by its flag. */
  update(item: number): void {
    const place = this.order.placeOf(item);
    if (this.given.isChosen[item] === 1) {
      if (place >= this.count) this.order.swap(place, this.count++);
    } else if (place < this.count) this.order.swap(place, --this.count);
  }

  draw(): void {
    const { isChosen, random } = this.given;
    const item = (this.first = random.below(isChosen.length));
    // A task's own moves may have changed flags, so `order` is corrected for each item that is drawn.
    this.update(item);
    const start = isChosen[item] === 1 ? this.count : 0;
    const end = isChosen[item] === 1 ? isChosen.length : this.count;
    this.second = start < end ? this.order.items[random.between(start, end - 1)] : item;
    this.update(this.second);
  }
}

/** A drawn pair with the chosen item first, so that it is dropped before the other is added. */
class ChosenFirst extends Pairs<{ isChosen: Numbers; items: Pairs }> {
  draw(): void {
    const { isChosen, items } = this.given;
    items.draw();
    this.first = isChosen[items.first] === 1 ? items.first : items.second;
    this.second = items.first + items.second - this.first;
  }
}

function checkFlags(isChosen: Numbers, size: number, count: number | undefined): void {
  checkLength('the answer, a flag for each item,', isChosen, size);
  let chosen = 0;
  for (let item = 0; item < size; item++) {
    const flag = isChosen[item];
    if (flag !== 0 && flag !== 1) refuse(`the flag of item ${item}`, '0 or 1', flag);
    chosen += flag;
  }
  if (count !== undefined && chosen !== count) refuse('the count of chosen items', `${count}`, chosen);
}

/** Some of the items 0 to `size - 1`, as a flag for each: 1 if it is chosen, and 0 if not. */
export function subset(size: number, options: SubsetOptions = {}): SubsetShape {
  checkShape('subset', size, options, ['count', 'neighbours', 'deltas', 'moves']);
  const { count } = options;
  if (count !== undefined) {
    checkWhole('the count of subset', count, 0, size);
    if (options.moves?.includes('flip'))
      throw new Error('subset with a count cannot have the move flip, which would change it');
  }
  const table = lazyTable(size, options.neighbours);
  return {
    kind: 'subset',
    size,
    isPriced: options.deltas !== undefined,
    labelCount: 2,
    namesMoves: options.moves !== undefined,
    canFlip: count === undefined,
    check: (isChosen) => checkFlags(isChosen, size, count),
    first: (random) => random.shuffle(new Uint8Array(size).fill(1, 0, count ?? 0)),
    moves(isChosen, random, pricing) {
      checkFlags(isChosen, size, count);
      const deltas = deltasOf('subset', options, isChosen, ['flip', 'exchange', 'changed']);
      const opposites = new OppositePairs(isChosen, random);
      function changed(item: number): void {
        opposites.update(item);
        deltas.changed?.(item);
      }
      const asLabels = { relabel: deltas.flip, swap: deltas.exchange, ...pricing?.prices, changed };
      const flips: Draws = count === undefined && size > 0 ? { '': new Flips({ isChosen, random }) } : {};
      const pairs: Draws =
        size > 1 ? { '': opposites, ...pricing?.related, ...neighbourDraws(random, table()) } : {};
      const exchanges = variantsOf(pairs, (items) => new ChosenFirst({ isChosen, items }));
      const kinds = {
        flip: relabels(isChosen, asLabels, flips),
        exchange: swaps(isChosen, asLabels, exchanges),
      };
      return movesOf('subset', kinds, preferred(kinds, options.moves, pricing?.kinds));
    },
  };
}
