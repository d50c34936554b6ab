import type { Budget } from '../../../search/budget.js';
import type { Random } from '../../../search/random.js';
import { annealing } from './annealing.js';
import { dive } from './dive.js';
import { ejection, forcefulEjection } from './ejection.js';
import type { Method } from './method.js';
import { Plan } from './plan.js';
import { resplit } from './resplit.js';

const METHODS = [resplit, forcefulEjection, ejection, annealing, dive];
const FIRST_EFFORT = { perRow: 500, least: 8_000_000 };
/** A method's share of the time stays within this factor of its promise, either way. */
const MERIT_RANGE = 4;
/** The bound is often out of reach, so it is approached in strides. */
const MOST_AMBITION = 0.8;

interface Contender {
  method: Method;
  promise: number;
  merit: number;
  /** Steps for its next attempt. */
  effort: number;
  /** The share of the gap to the bound that its next attempt aims to close. */
  ambition: number;
  /** Steps spent, each divided by its promise and merit. The lowest goes next. */
  virtualTime: number;
}

/**
 * Lets the methods take turns at lowering `best`. One that succeeds gets more turns and aims lower; one that
 * fails aims nearer and tries longer. Returns the methods' merits, for the next slice to start from.
 */
export function compete(
  best: Plan,
  bound: number,
  merits: Record<string, number | undefined>,
  random: Random,
  budget: Budget,
  onRecord: () => void,
): Record<string, number> {
  const { stock } = best;
  const trial = new Plan(stock);
  const contenders = METHODS.map((method): Contender => {
    const promise = method.promise(stock);
    const merit = merits[method.name] ?? 1;
    const effort =
      Math.max(FIRST_EFFORT.perRow * stock.rows, FIRST_EFFORT.least) + (method.setUpSteps?.(stock) ?? 0);
    return {
      method,
      promise,
      merit,
      effort,
      ambition: MOST_AMBITION,
      virtualTime: effort / (promise * merit),
    };
  }).filter(({ promise }) => promise > 0);

  for (let peak = best.peak; peak > bound && !budget.isSpent; peak = best.peak) {
    const next = contenders.reduce((first, other) => (other.virtualTime < first.virtualTime ? other : first));
    const target = peak - Math.ceil((peak - bound) * next.ambition);
    const stepsBefore = budget.steps;
    trial.copyFrom(best);
    next.method.attempt(trial, target, random, budget.atMost(next.effort));
    budget.spend(stock.rows);
    next.virtualTime += (budget.steps - stepsBefore) / (next.promise * next.merit);
    const reached = trial.peak;
    if (reached < peak) {
      best.copyFrom(trial);
      onRecord();
    }
    learn(next, reached < peak, reached <= target, peak - bound);
  }
  return Object.fromEntries(contenders.map(({ method, merit }) => [method.name, merit]));
}

function learn(contender: Contender, hasImproved: boolean, hasMetTarget: boolean, gap: number): void {
  contender.merit = Math.min(
    Math.max(contender.merit * (hasImproved ? 1.3 : 0.7), 1 / MERIT_RANGE),
    MERIT_RANGE,
  );
  contender.ambition = Math.min(
    Math.max(contender.ambition * (hasMetTarget ? 1.3 : 0.5), 0.5 / gap),
    MOST_AMBITION,
  );
  if (!hasMetTarget) contender.effort *= 1.25;
}
