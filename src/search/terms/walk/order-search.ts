import type { Random } from '../../../base/random.js';
import type { Moves } from '../../landscape.js';
import type { PermutationShape } from '../../shapes/known.js';
import type { Numbers } from '../../shapes/order.js';
import type { Evaluator } from '../incremental/evaluator.js';
import type { PairTerms } from '../pairs/pair-terms.js';
import type { ListCells } from '../parts/list-cells.js';
import type { Runs } from '../parts/runs.js';
import { commitDrafts, priceDrafts } from './list-search.js';
import type { PartSearch } from './part-search.js';
import { linkedDraws } from './links.js';

/** A permutation. One that has terms over `pairs` is an assignment and not an order, so its items are only swapped. */
export class OrderSearch implements PartSearch {
  readonly moves: Moves;
  private readonly items: Numbers;
  private readonly pairs: PairTerms[];
  /** The places of the change last priced, and of all that has not been copied. */
  private first = 0;
  private last = 0;
  private firstUncopied = 0;
  private lastUncopied = -1;

  constructor(
    private readonly evaluator: Evaluator,
    private readonly cells: ListCells,
    shape: PermutationShape,
    random: Random,
  ) {
    this.items = cells.lists[0];
    this.pairs = evaluator.pairs.filter(({ table }) => table.part === cells.part);
    const isAssignment = this.pairs.length > 0;
    const { swap, ...others } = shape.moves(this.items as never, random, {
      prices: {
        swap: (first, last) => this.priceSwap(first, last),
        insert: (from, to) => this.priceInsertion(from, to, 1),
        insertRun: (from, to, length) => this.priceInsertion(from, to, length),
        reverse: (first, last) => this.priceReversal(first, last),
      },
      related: linkedDraws(evaluator.statement, cells.part, random),
      kinds: isAssignment ? ['swap'] : undefined,
    }) as Partial<Moves>;
    if (isAssignment && shape.size > 1 && !swap)
      throw new Error('a permutation with terms over pairs needs the move swap');
    this.moves = swap && isAssignment ? { swap } : { ...(swap && { swap }), ...others };
  }

  commit(): void {
    const { first, last, pairs } = this;
    if (pairs.length > 0) this.draftSwap();
    for (const terms of pairs) terms.swap(first, last);
    commitDrafts(this.evaluator, this.cells);
    this.firstUncopied = Math.min(this.firstUncopied, first);
    this.lastUncopied = Math.max(this.lastUncopied, last);
  }

  refresh(): void {
    this.cells.refresh();
    this.firstUncopied = 0;
    this.lastUncopied = this.items.length - 1;
  }

  copyTo(copy: Numbers): void {
    for (let place = this.firstUncopied; place <= this.lastUncopied; place++) copy[place] = this.items[place];
    this.firstUncopied = this.items.length;
    this.lastUncopied = -1;
  }

  private priceSwap(first: number, last: number): number {
    const { pairs, evaluator } = this;
    this.first = first;
    this.last = last;
    let rise = 0;
    for (let at = 0; at < pairs.length; at++) rise += pairs[at].priceSwap(first, last);
    if (pairs.length > 0 && evaluator.layers.length === 0) return evaluator.sign * rise;
    this.draftSwap();
    return evaluator.sign * priceDrafts(evaluator, this.cells, rise);
  }

  private draftSwap(): void {
    const { first, last } = this;
    this.begin(first, last)
      .add(0, last, last + 1)
      .add(0, first + 1, last)
      .add(0, first, first + 1)
      .add(0, last + 1, this.items.length);
  }

  private priceReversal(first: number, last: number): number {
    return this.priceWithTail(this.begin(first, last).add(0, first, last + 1, true));
  }

  /** Either way, two runs that lie side by side change places. */
  private priceInsertion(from: number, to: number, length: number): number {
    const first = Math.min(from, to);
    const end = Math.max(from, to) + length;
    const middle = from < to ? from + length : from;
    return this.priceWithTail(
      this.begin(first, end - 1)
        .add(0, middle, end)
        .add(0, first, middle),
    );
  }

  private begin(first: number, last: number): Runs {
    this.first = first;
    this.last = last;
    this.cells.clearDrafts();
    return this.cells.draft(0).add(0, 0, first);
  }

  private priceWithTail(draft: Runs): number {
    draft.add(0, this.last + 1, this.items.length);
    return this.evaluator.sign * priceDrafts(this.evaluator, this.cells);
  }
}
