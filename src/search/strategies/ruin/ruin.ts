import type { Budget } from '../../../base/budget.js';
import type { Cooling } from '../../anneal.js';
import { judgedCostOf } from '../../landscape.js';
import { identity } from '../../shapes/order.js';
import { ModelError } from '../../terms/statement/families.js';
import { type Member, Pool } from '../pool.js';
import type { Outcome, Search, Strategy } from '../strategy.js';
import { Cooler, STEPS_PER_TRY } from './cooling.js';
import { grafted, listsAround, partsOf } from './crossover.js';
import { type Memory, mergeMemories, NO_MEMORY, perLane, restartLength, withEfforts } from './memory.js';
import { canRuin, type Ruinable, ruinableOf } from './walks.js';

/** The first and last temperatures, in small rises. */
const HEAT = { restart: { hot: 3.5, cold: 0.16 }, child: { hot: 0.7, cold: 0.15 } };
/** Where a slice has three restarts or more, each starts hotter by a random factor up to this, since the best heat differs by test. */
const MOST_EXTRA_HEAT = 2;
const POOL_SIZE = 8;
/** A restart that is this many times as long as any before it replaces the members that it beats. */
const OUTDATING = 8;
/** A child takes lists with up to this many items from its second parent. */
const MOST_GRAFTED = 150;
/** A child's tries for each item that it changes: at least this many, and else this share of a restart's. */
const CHILD = { tries: 30, share: 0.03 };
/** Each part of a merge is judged in full, so only this many are tried. */
const MOST_PARTS = 100;
/** How strongly the best member is favoured as the first parent. */
const BIAS = 3;

/** One slice. */
class Breeder<State> {
  private readonly pool: Pool<State>;
  private readonly cooler: Cooler<State>;
  /** What this slice has spent. */
  private found = NO_MEMORY;

  constructor(
    private readonly search: Search<State>,
    private readonly ruinable: Ruinable<State>,
    private readonly known: Memory,
  ) {
    this.pool = new Pool(search.landscape, known.pool, POOL_SIZE, (state) => this.costOf(state));
    this.cooler = new Cooler(search, known.smallRise);
  }

  private get efforts(): Memory {
    return withEfforts(perLane(this.known, this.search.horizon?.lanes), this.found);
  }

  run(): Memory {
    const { budget, best, horizon } = this.search;
    for (const { state } of [...this.pool.members]) this.offer(state);
    while (!budget.isSpent && !best.isOptimal) {
      const length = best.isValid
        ? restartLength(this.efforts, this.ruinable.size, budget, horizon)
        : budget.left;
      const before = budget.spent;
      if (length > 0) this.restart(budget.part(length));
      else this.breed();
      const used = budget.spentSince(before);
      this.found = withEfforts(this.found, length > 0 ? { restarted: used, longest: used } : { bred: used });
    }
    return { ...this.found, pool: this.pool.changes, smallRise: this.cooler.smallRise };
  }

  private restart(budget: Budget): void {
    const { pool, search } = this;
    const { landscape, random, best } = search;
    const [first, stepsBefore] = [landscape.first(random), budget.steps];
    const isOneOfMany = 2.5 * budget.size <= search.budget.size;
    const hot = HEAT.restart.hot * MOST_EXTRA_HEAT ** (isOneOfMany ? random.fraction() : 0);
    const state = this.cooled(
      first,
      best.state,
      identity(this.ruinable.size),
      { ...HEAT.restart, hot },
      budget,
    );
    const cost = this.costOf(state);
    if (budget.steps - stepsBefore > OUTDATING * this.efforts.longest.steps)
      for (const member of pool.members.filter((one) => one.cost > cost)) pool.drop(member);
    this.admit({ state, cost });
    this.offer(state);
  }

  /** A child has one parent's lists around some item, and the other's elsewhere. It is cooled where it differs. */
  private breed(): void {
    const { ruinable, pool, search } = this;
    const { random, budget, best } = search;
    const { size, neighbours } = ruinable;
    this.admit({ state: best.state, cost: best.cost });
    const [own, donor] = pool.parents(random, BIAS);
    const lists = ruinable.listsOf(own.state);
    const centre = random.below(size);
    const count = (random.between(1, 3) * Math.min(MOST_GRAFTED, size / 2)) / 3;
    const grafts = listsAround(centre, count, ruinable.listsOf(donor.state), neighbours);
    const crossed = ruinable.stateOf(grafted(lists, grafts, size) ?? lists);
    const taken = new Set([centre, ...grafts.flat()]);
    const centres = [centre, ...lists.filter((list) => list.some((item) => taken.has(item))).flat()];
    const perItem = Math.max(CHILD.tries * STEPS_PER_TRY, (CHILD.share * this.efforts.longest.steps) / size);
    const cooled = this.cooled(
      crossed,
      own.state,
      centres,
      HEAT.child,
      budget.atMost(perItem * centres.length),
    );
    const child = this.merged(own, cooled);
    if (child.cost >= own.cost) return;
    pool.drop(own);
    this.admit(child);
    this.offer(child.state);
  }

  /** From `wanted` or, if that breaks a rule, from `fallback`. */
  private cooled(
    wanted: State,
    fallback: State,
    centres: ArrayLike<number>,
    heat: Cooling,
    budget: Budget,
  ): State {
    const valid = [wanted, fallback].find((state) => !Number.isNaN(this.costOf(state)));
    return this.cooler.cool(
      this.ruinable.around(centres, valid !== undefined),
      valid ?? fallback,
      heat,
      budget,
    );
  }

  /** `own`, with each part of `other` that makes it better; or `other`, if that is better still. */
  private merged(own: Member<State>, other: State): Member<State> {
    const { ruinable } = this;
    const [{ size }, { budget }] = [ruinable, this.search];
    let merged = own;
    const take = (state: State): void => {
      const cost = this.costOf(state);
      if (cost < merged.cost) merged = { state, cost };
    };
    for (const part of partsOf(ruinable.listsOf(own.state), ruinable.listsOf(other), size).slice(
      0,
      MOST_PARTS,
    )) {
      const lists = budget.isStopped ? undefined : grafted(ruinable.listsOf(merged.state), part, size);
      if (lists) take(ruinable.stateOf(lists));
      budget.poll();
    }
    take(other);
    return merged;
  }

  /** Merges a state into the best by parts. So the gains of slices that ran side by side add up. */
  private offer(state: State): void {
    const { best } = this.search;
    const merged = this.merged({ state: best.state, cost: best.cost }, state);
    if (merged.cost >= best.cost) return;
    // The member that it has grown from would be its near copy.
    const twin = this.pool.twinOf(best.cost);
    if (twin) this.pool.drop(twin);
    best.consider(merged.state, merged.cost, true);
  }

  private admit({ state, cost }: Member<State>): void {
    if (!this.pool.twinOf(cost)) this.pool.add(state, cost);
  }

  private costOf(state: State): number {
    return judgedCostOf(this.search.landscape, state);
  }
}

/** Anneals with one large move, which takes some items out and puts them back greedily, and breeds the results. */
export const ruin: Strategy<Memory> = {
  name: 'ruin',
  slices: 'long, then steady',
  suits: canRuin,
  run(search, memory = NO_MEMORY): Outcome<Memory> {
    const ruinable = ruinableOf(search.landscape);
    try {
      return ruinable ? { memory: new Breeder(search, ruinable, memory).run() } : { isUnsuited: true };
    } catch (error) {
      // A term need not allow for items that are in no list. If its mistake is real, annealing meets it too.
      if (!(error instanceof ModelError)) throw error;
      return { isUnsuited: true };
    }
  },
  merge: mergeMemories,
};
