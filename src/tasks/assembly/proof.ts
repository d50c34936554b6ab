import type { Budget } from '../../base/budget.js';
import { branch, isSmallEnoughToBranch, type Level } from './patterns/branching.js';
import { type Pools, poolsOf } from './patterns/pools.js';
import { Relaxation } from './patterns/relaxation.js';
import { Subproblem } from './patterns/subproblem.js';
import type { Arrangement } from './search/arrangement.js';

/** How far a test's proof has got. Targets are loads. */
export interface ProofNotes {
  /** Spent on it, in all slices. */
  steps: number;
  /** The lowest target that the linear program alone is known not to refute. */
  unrefuted: number;
  /** That of the last branch and bound, and where it stopped. */
  target: number;
  path: Level[];
  /** The linear program has given all that it can, and the matrix is too large to branch on. */
  isOver: boolean;
}

/** By columns: with up to this many pools, a proof is likely within minutes. */
const MOST_POOLS_FOR_LIKELY_PROOF: Record<number, number> = { 3: 240, 4: 130, 5: 90 };
/**
 * The share of a slice that the proof takes from the search, until it has had so many steps in all. A billion take
 * about a minute and a half.
 */
const SHARES = {
  likely: [
    { share: 0.8, steps: 2e9 },
    { share: 0.2, steps: 1e10 },
  ],
  unlikely: [{ share: 0.1, steps: 1e9 }],
};
/**
 * Targets rise from the linear program's bound to the best result in this many parts. More parts raise the bound
 * sooner, and fewer repeat less work.
 */
const TARGET_PARTS = 5;

/** Raises the lower bound of a narrow matrix by refuting targets, and improves the arrangement where one can be met. */
export class Proof {
  private constructor(
    private readonly arrangement: Arrangement,
    private readonly pools: Pools,
    readonly notes: ProofNotes,
  ) {}

  /** Null if the matrix is too large. */
  static of(arrangement: Arrangement, notes: ProofNotes | undefined): Proof | null {
    const pools = poolsOf(arrangement.normalized);
    if (!pools) return null;
    const start = { steps: 0, unrefuted: arrangement.peak, target: -1, path: [], isOver: false };
    return new Proof(arrangement, pools, structuredClone(notes ?? start));
  }

  /** Of the next slice. */
  get share(): number {
    const { pools, notes, arrangement } = this;
    if (notes.isOver) return 0;
    const isLikely = pools.value.length <= MOST_POOLS_FOR_LIKELY_PROOF[arrangement.normalized.columns];
    return SHARES[isLikely ? 'likely' : 'unlikely'].find(({ steps }) => notes.steps < steps)?.share ?? 0;
  }

  /** Returns the new bound. */
  advance(oldBound: number, budget: Budget, onChange: () => void): number {
    const { arrangement, notes } = this;
    const stepsBefore = budget.steps;
    let bound = oldBound;
    while (bound < arrangement.peak && !notes.isOver && !budget.isSpent) {
      notes.unrefuted = Math.min(notes.unrefuted, arrangement.peak);
      bound = bound < notes.unrefuted ? this.bisect(bound, budget) : this.branch(bound, budget);
      onChange();
    }
    notes.steps += budget.steps - stepsBefore;
    return bound;
  }

  /** One step towards the highest target that the linear program refutes. */
  private bisect(bound: number, budget: Budget): number {
    const { notes } = this;
    const target = bound + Math.floor((notes.unrefuted - 1 - bound) / 2);
    const whole = Subproblem.of(this.pools, target, budget);
    if (whole && !new Relaxation(whole, budget).tighten()) return target + 1;
    if (!budget.isSpent) notes.unrefuted = target;
    return bound;
  }

  /** Settles one target, if the budget allows. */
  private branch(bound: number, budget: Budget): number {
    const { arrangement, notes } = this;
    const stride = Math.floor((arrangement.peak - notes.unrefuted) / TARGET_PARTS);
    const next = Math.min(bound + stride, arrangement.peak - 1);
    // A path holds for lower targets, but not for higher ones.
    if (notes.target < bound) notes.path = [];
    notes.target = notes.target < bound ? next : Math.min(notes.target, next);
    const whole = Subproblem.of(this.pools, notes.target, budget);
    if (!whole) return bound;
    notes.isOver = !isSmallEnoughToBranch(whole);
    const outcome = notes.isOver ? 'unknown' : branch(whole, notes.path, budget);
    if (Array.isArray(outcome)) arrangement.setRows(outcome);
    return outcome === 'impossible' ? notes.target + 1 : bound;
  }
}
