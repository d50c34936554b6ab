import type { Effort } from '../budget.js';
import type { Kind, Notes } from './notes.js';
import { bestCount, trendOf } from './trend.js';

/** A shorter cooling would be mostly setting up. */
const SHORTEST = { steps: 10_000, seconds: 0.1 };
/** Coolings double until the time left is at most this many times what they have had. More leaves less to learn from. */
const MOST_GROWTH = 16;
/** A long search skips the coolings that would be shorter than this share of it. */
const LEAST_SHARE = 1 / 400;
/** The time is not cut into coolings under this many times the shortest. */
const LEAST_PART = 4;
/** So many restarts measure all temperatures well, unless they are too long to be spared for it. */
const SURVEYS = { count: 4, mostGrowth: 4 };
/** Between restarts, the best state is reheated for this share of their length. */
const POLISH = 0.25;
/** Lengths within this factor count as the same. */
const NEARLY = 1.3;
/** A restart must get this share of the way from a first state to the best, or melting only destroys good work. */
const LEAST_RECOVERY = 0.5;
/** Once so many restarts are known, their trend must also come this many standard deviations near the best. */
const TREND = { restarts: 4, deviations: 3 };

/** With fewer steps than this for each choice in a state, a cooling says nothing about its temperatures. */
export const STEPS_PER_CHOICE = 20;

/** Lengths are in `unit`. */
export interface Situation {
  unit: keyof Effort;
  /** How long the search may count on. */
  horizon: number;
  size: number;
  /** Infinity while no valid state is known. */
  bestCost: number;
  /** The task's own choice of how many coolings share the time. */
  count: number | undefined;
}

/** The next cooling. */
export interface Plan {
  kind: Kind;
  length: number;
  /** It is there to be learnt from, more than for its result. */
  isSurvey: boolean;
  /** How many such coolings the whole search has room for. */
  count: number;
}

function canCatchUp({ restarts }: Notes, steps: number, bestCost: number): boolean {
  const last = restarts.at(-1);
  if (!last || last.startCost - last.cost < LEAST_RECOVERY * (last.startCost - bestCost)) return false;
  const { costAfter, luck } = trendOf(restarts);
  return restarts.length < TREND.restarts || costAfter(steps) - TREND.deviations * luck <= bestCost;
}

/** Short coolings come first, to learn from. Then the rest goes to one long cooling, or to several if luck pays. */
export function planCooling(notes: Notes, { unit, horizon, size, bestCost, count: given }: Situation): Plan {
  const { restarts, lastKind } = notes;
  const spent = notes.spent[unit];
  const total = spent + horizon;
  const stepsIn = (length: number): number => (length * notes.spent.steps) / spent;
  const plan = (kind: Kind, wanted: number, count = 1): Plan => {
    const length = horizon < NEARLY * wanted ? horizon : wanted;
    const isSurvey = restarts.length < SURVEYS.count && length <= SURVEYS.mostGrowth * spent;
    return { kind, length, isSurvey, count };
  };

  const doubled = Math.max(spent, SHORTEST[unit], LEAST_SHARE * horizon);
  if (restarts.length === 0 && stepsIn(Math.min(doubled, horizon)) >= STEPS_PER_CHOICE * size)
    return plan('restart', doubled);
  const isLearning = horizon > MOST_GROWTH * spent;
  const longest = isLearning ? doubled : horizon;
  if (bestCost === Infinity) return plan('restart', doubled);
  if (!canCatchUp(notes, stepsIn(longest), bestCost)) return plan('reheat', longest);

  const room = Math.floor(total / (LEAST_PART * SHORTEST[unit]));
  const count = isLearning ? 1 : Math.min(given ?? bestCount(restarts, size), room);
  if (count <= 1) {
    const isLonger = restarts.every(({ steps }) => stepsIn(longest) > NEARLY * steps);
    return plan(isLearning || isLonger ? 'restart' : 'reheat', longest);
  }
  const length = total / count / (1 + POLISH);
  if (lastKind === 'restart' || horizon < length / 2) return plan('reheat', POLISH * length, count);
  return plan('restart', length, count);
}
