import type { Budget } from '../../../base/budget.js';
import type { Random } from '../../../base/random.js';
import { branch, isSmallEnoughToBranch } from '../patterns/branching.js';
import { combinationsOf, poolsOf, type Row } from '../patterns/pools.js';
import { Relaxation } from '../patterns/relaxation.js';
import { Subproblem } from '../patterns/subproblem.js';
import type { Method } from './method.js';
import type { NormalizedMatrix } from './normalized-matrix.js';

/** The share of the rows left that is fixed after each solve. More is quicker, but wastes more of the slack. */
const FIXED_SHARE = 0.1;
/** Branching takes over at this many patterns. More choose the rows better, but leave less time to backtrack. */
const PATTERNS_FOR_BRANCHING = 700;
/** Added at random to each pattern's use. More makes dives differ, and less follows the linear program closer. */
const USE_NOISE = 0.2;
/** A dive that takes longer gains less than the other methods would in its time. This admits 200 x 3 and 80 x 4. */
const MOST_SET_UP_STEPS = 45_000_000;

/** Fixes the rows that the linear program uses most. Null if it has no solution, or the budget is spent. */
function fixMostUsed(
  whole: Subproblem,
  random: Random,
  budget: Budget,
): { fixed: Row[]; rest: Subproblem } | null {
  const relaxation = new Relaxation(whole, budget);
  if (!relaxation.tighten()) return null;
  const mostUsed = relaxation
    .solution()
    .map(({ pattern, use }) => ({ row: whole.rowOf(pattern), rank: use + USE_NOISE * random.fraction() }))
    .sort((left, right) => right.rank - left.rank)
    .slice(0, Math.ceil(FIXED_SHARE * whole.rows));
  const fixed: Row[] = [];
  let rest = whole;
  for (const { row } of mostUsed) {
    if (budget.isSpent) return null;
    if (!rest.holds(row)) continue;
    fixed.push(row);
    rest = rest.without(row);
    budget.spend(rest.isRuledOut.length);
  }
  return rest === whole ? null : { fixed, rest };
}

/** Fixes rows in stages until few are left, and branches on those. Where that is impossible, it goes back a stage. */
function diveInto(whole: Subproblem, random: Random, budget: Budget): Row[] | null {
  const stage = whole.isRuledOut.length > PATTERNS_FOR_BRANCHING ? fixMostUsed(whole, random, budget) : null;
  const found = stage && diveInto(stage.rest, random, budget);
  if (found) return [...stage.fixed, ...found];
  if (budget.isSpent || !isSmallEnoughToBranch(whole)) return null;
  const outcome = branch(whole, [], budget);
  return Array.isArray(outcome) ? outcome : null;
}

/** Roughly what all the stages' solves take, as fitted from 100 x 3 to 200 x 3 and 100 x 4. */
function setUpSteps(normalized: NormalizedMatrix): number {
  const pools = poolsOf(normalized);
  return pools ? (pools.value.length * (pools.value.length ** 2 + combinationsOf(pools))) / 7 : Infinity;
}

/** Builds a whole new arrangement from the linear program over patterns. */
export const dive: Method = {
  name: 'dive',
  weight: (normalized) => (setUpSteps(normalized) <= MOST_SET_UP_STEPS ? 8 : 0),
  // The other methods gain something on the way to a target that they miss. A dive does not, so it aims nearer.
  mostGapShare: 0.4,
  setUpSteps,
  attempt(arrangement, target, random, budget) {
    const pools = poolsOf(arrangement.normalized);
    const whole = pools && Subproblem.of(pools, target, budget);
    const rows = whole && diveInto(whole, random, budget);
    if (rows) arrangement.setRows(rows);
  },
};
