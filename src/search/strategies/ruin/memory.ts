import type { Budget, Effort, Horizon } from '../../../base/budget.js';
import { SHARE_BEFORE_STEADY } from '../../../model/solver.js';
import { added } from '../figures.js';
import { mergePools, type SavedPool } from '../pool.js';
import { STEPS_PER_TRY } from './cooling.js';

/** With this many tries for each item there is one restart. With four times as many there are two, and so on. */
const TRIES_FOR_ONE_RESTART = 700;

/** What ruin and recreate has learnt about a test. A slice's own memory holds only what it adds. */
export interface Memory {
  pool?: SavedPool;
  smallRise?: number;
  /** What restarts have taken, and children. */
  restarted: Effort;
  bred: Effort;
  /** The longest restart. */
  longest: Effort;
}

const NONE: Effort = { steps: 0, seconds: 0 };
export const NO_MEMORY: Memory = { restarted: NONE, bred: NONE, longest: NONE };

export function withEfforts(known: Memory, { restarted, bred, longest = NONE }: Partial<Memory>): Memory {
  return {
    restarted: added(known.restarted, restarted),
    bred: added(known.bred, bred),
    longest: longest.steps > known.longest.steps ? longest : known.longest,
  };
}

/** One lane's share of what all have spent. A horizon is one lane's, so restarts are planned from this. */
export function perLane(known: Memory, lanes = 1): Memory {
  const share = ({ steps, seconds }: Effort): Effort => ({ steps: steps / lanes, seconds: seconds / lanes });
  return { ...known, restarted: share(known.restarted), bred: share(known.bred) };
}

export function mergeMemories(known: Memory, found: Memory): Memory {
  return {
    ...withEfforts(known, found),
    pool: mergePools(known.pool, found.pool),
    smallRise: found.smallRise,
  };
}

/** How long the next restart of a test with so many items is, in the budget's unit; 0 if a child is due. */
export function restartLength(
  { restarted, bred, longest }: Memory,
  items: number,
  budget: Budget,
  horizon?: Horizon,
): number {
  const { unit, left, size } = budget;
  const all = added(restarted, bred);
  if (all.steps === 0) return left;
  // Restarts come first, and take the long slices.
  const ahead = Math.min(horizon?.length ?? size, size / SHARE_BEFORE_STEADY) - (size - left);
  const allowed = SHARE_BEFORE_STEADY * (all[unit] + ahead);
  const room = Math.min(allowed - restarted[unit], left);
  const forOne = (TRIES_FOR_ONE_RESTART * STEPS_PER_TRY * items * all[unit]) / all.steps;
  const wanted = Math.sqrt(allowed * forOne);
  // One that is much shorter than those before it would only make a poor member.
  if (room <= Math.min(longest[unit], wanted) / 2) return 0;
  return room / Math.max(Math.round(room / wanted), 1);
}
