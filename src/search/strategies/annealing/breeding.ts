// Where luck outweighs length, the results of restarts are kept in a pool and crossed. That pays on some tests and not on
// others, so children must earn their time: restarts and children that win give credit, and each child uses some.
import { judgedCostOf } from '../../landscape.js';
import { Pool, type SavedPool } from '../pool.js';
import type { Search } from '../strategy.js';
import { childOf, isCrossable } from './crossover.js';

const POOL = { least: 6, most: 8 };
/** A larger state never has the steps for many restarts, and would make the notes large. */
const LARGEST_STATE = 5000;
/** In children. A win earns enough for them to go on while one in so many wins. */
const CREDIT = { restart: 4, win: 7, most: 25 };

/** `found` is what a slice has gained and used. */
export function creditAfter(known = 0, found = 0): number {
  return Math.min(known + found, CREDIT.most);
}

/** One slice's pool. */
export class Breeding<State> {
  private readonly pool: Pool<State>;
  /** Since the slice began. */
  private earned = 0;

  private constructor(
    private readonly search: Search<State>,
    saved: SavedPool | undefined,
    private readonly credit: number,
  ) {
    this.pool = new Pool(search.landscape, saved, POOL.most, (state) =>
      judgedCostOf(search.landscape, state),
    );
  }

  /** Undefined if the test's states cannot be crossed. */
  static of<State>(
    search: Search<State>,
    known: { pool?: SavedPool; credit?: number },
  ): Breeding<State> | undefined {
    const { size, state } = search.best;
    return size <= LARGEST_STATE && isCrossable(state)
      ? new Breeding(search, known.pool, known.credit ?? 0)
      : undefined;
  }

  get isDue(): boolean {
    return this.pool.members.length >= POOL.least && this.credit + this.earned > 0;
  }

  get lesson(): { pool: SavedPool; credit: number } {
    return { pool: this.pool.changes, credit: this.earned };
  }

  /** A child to cool, and the cost of its worse parent, which it must beat. If they cannot be crossed, it is the first. */
  child(): { state: State; rivalCost: number } {
    const { landscape, random } = this.search;
    const [first, second] = this.pool.parents(random);
    const state = childOf(landscape, first.state, second.state, random) ?? landscape.copy(first.state);
    this.earned--;
    return { state, rivalCost: Math.max(first.cost, second.cost) };
  }

  /** The state at which a restart has ended, or a child that has a rival. */
  admit(state: State, rivalCost?: number): void {
    const { pool } = this;
    const cost = judgedCostOf(this.search.landscape, state);
    const isNew = cost < (rivalCost ?? Infinity) && !pool.twinOf(cost);
    this.earned = Math.min(
      this.earned + (rivalCost === undefined ? CREDIT.restart : isNew ? CREDIT.win : 0),
      CREDIT.most - this.credit,
    );
    if (!isNew) return;
    for (const rival of pool.members.filter((member) => member.cost === rivalCost)) pool.drop(rival);
    pool.add(state, cost);
  }
}
