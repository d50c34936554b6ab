import type { Budget } from '../../../base/budget.js';
import { clamp } from '../../../base/numbers.js';
import type { Random } from '../../../base/random.js';
import { charge, type Claim, furthestBehind } from '../../../base/stride.js';
import { annealing } from './annealing.js';
import { Arrangement } from './arrangement.js';
import { dive } from './dive.js';
import { ejection, forcefulEjection } from './ejection.js';
import type { Method } from './method.js';
import { resplit } from './resplit.js';

const METHODS = [resplit, forcefulEjection, ejection, annealing, dive];
/** Of a method's first attempt. More let it meet a harder target, and fewer give the others their turns sooner. */
const FIRST_STEPS = { perRow: 500, least: 8_000_000 };
/** Merit stays within this factor of 1. A wider range favours the best method more, but is slower to change. */
const MERIT_RANGE = 4;
/** Of the gap to the bound, what one target may close. More needs fewer attempts, but is oftener out of reach. */
const MOST_GAP_SHARE = 0.8;

interface MethodState extends Claim {
  method: Method;
  weight: number;
  /** A factor on the weight, which rises with each improvement and falls with each attempt that brings none. */
  merit: number;
  /** For its next attempt. */
  steps: number;
  /** The share of the gap to the bound that its next attempt aims to close. */
  gapShare: number;
}

/**
 * Lets the methods take turns at lowering `best`. One that succeeds gets more turns and aims lower; one that
 * fails aims nearer and tries longer. Returns the methods' merits, for the next slice to start from.
 */
export function alternateMethods(
  best: Arrangement,
  bound: number,
  merits: Record<string, number | undefined>,
  random: Random,
  budget: Budget,
  onImprovement: () => void,
): Record<string, number> {
  const { normalized } = best;
  const trial = new Arrangement(normalized);
  const firstSteps = Math.max(FIRST_STEPS.perRow * normalized.rows, FIRST_STEPS.least);
  const states = METHODS.map((method): MethodState => {
    const weight = method.weight(normalized);
    const merit = merits[method.name] ?? 1;
    const steps = firstSteps + (method.setUpSteps?.(normalized) ?? 0);
    const gapShare = method.mostGapShare ?? MOST_GAP_SHARE;
    return { method, weight, merit, steps, gapShare, virtualTime: steps / (weight * merit) };
  }).filter(({ weight }) => weight > 0);

  for (let peak = best.peak; peak > bound && !budget.isSpent; peak = best.peak) {
    const next = furthestBehind(states) ?? states[0];
    const target = peak - Math.ceil((peak - bound) * next.gapShare);
    const stepsBefore = budget.steps;
    trial.copyFrom(best);
    next.method.attempt(trial, target, random, budget.atMost(next.steps));
    budget.spend(normalized.rows);
    charge(next, budget.steps - stepsBefore, next.weight * next.merit);
    const reached = trial.peak;
    if (reached < peak) {
      best.copyFrom(trial);
      onImprovement();
    }
    adapt(next, reached < peak, reached <= target, peak - bound);
  }
  return Object.fromEntries(states.map(({ method, merit }) => [method.name, merit]));
}

/** Factors further from 1 adapt in fewer attempts, and follow luck more. */
function adapt(state: MethodState, hasImproved: boolean, hasMetTarget: boolean, gap: number): void {
  const { mostGapShare = MOST_GAP_SHARE } = state.method;
  state.merit = clamp(state.merit * (hasImproved ? 1.3 : 0.7), 1 / MERIT_RANGE, MERIT_RANGE);
  state.gapShare = clamp(state.gapShare * (hasMetTarget ? 1.3 : 0.5), 0.5 / gap, mostGapShare);
  if (!hasMetTarget) state.steps *= 1.25;
}
