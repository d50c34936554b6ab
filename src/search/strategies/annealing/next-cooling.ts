import type { Effort } from '../../../base/budget.js';
import type { CoolingKind, Notes } from './notes.js';
import { bestCount, trendOf } from './trend.js';

/** A shorter cooling would be mostly setting up. */
const SHORTEST = { steps: 10_000, seconds: 0.1 };
/**
 * Coolings double in length, to learn from, until the time left is at most this many times what they have taken.
 * More leaves more time for the last coolings, and less to learn from.
 */
const MOST_GROWTH = 16;
/**
 * No cooling that doubles is shorter than this share of the time left. More skips more of the short coolings, which
 * teach little but cost little.
 */
const LEAST_SHARE = 1 / 400;
/** When the time is split between several restarts, each gets at least this many times `SHORTEST`. */
const LEAST_SPLIT_LENGTH = 4;
/**
 * The first `count` restarts spread their time over all temperatures, to measure them, at the price of a worse
 * result. One that is over `mostGrowth` times as long as all earlier coolings is too valuable for that.
 */
const CALIBRATION = { count: 4, mostGrowth: 4 };
/**
 * Between restarts, the best state is reheated for this share of a restart's length. More refines it further, and
 * shortens the restarts.
 */
const REHEAT_SHARE = 0.25;
const SAME_LENGTH_FACTOR = 1.3;
/**
 * Restarts go on only if the last one got this share of the way from its first cost to the best cost. Otherwise
 * they cannot catch up in the time, and the best state is reheated instead.
 */
const LEAST_RECOVERY = 0.5;
/**
 * Once this many restarts are known, they go on only if their trend comes within this many standard deviations of
 * the best cost. More deviations keep restarting for longer, in place of reheating.
 */
const TREND = { restarts: 4, deviations: 3 };

/** With fewer steps than this for each choice in a state, a cooling says nothing about its temperatures. */
export const STEPS_PER_CHOICE = 20;

/** What the choice of a cooling depends on, besides the notes. Lengths are in `unit`. */
export interface CoolingInputs {
  unit: keyof Effort;
  /** How much more time the search can expect. */
  horizon: number;
  size: number;
  /** Infinity while no valid state is known. */
  bestCost: number;
  /** The task's own choice of how many coolings share the time. */
  count: number | undefined;
}

export interface NextCooling {
  kind: CoolingKind;
  length: number;
  /** Its purpose is to measure temperatures, more than to find a good state. */
  isCalibration: boolean;
  /** How many such coolings the whole search has room for. */
  count: number;
}

function canCatchUp({ restarts }: Notes, steps: number, bestCost: number): boolean {
  const last = restarts.at(-1);
  if (!last || last.startCost - last.cost < LEAST_RECOVERY * (last.startCost - bestCost)) return false;
  const { costAfter, noise } = trendOf(restarts);
  return restarts.length < TREND.restarts || costAfter(steps) - TREND.deviations * noise <= bestCost;
}

/**
 * Short coolings come first, to learn from. The rest of the time goes to one long cooling or, if results vary
 * enough for the best of several to win, to several.
 */
export function chooseCooling(
  notes: Notes,
  { unit, horizon, size, bestCost, count: fixedCount }: CoolingInputs,
): NextCooling {
  const { restarts, lastKind } = notes;
  const spent = notes.spent[unit];
  const total = spent + horizon;
  const stepsIn = (length: number): number => (length * notes.spent.steps) / spent;
  const coolingOf = (kind: CoolingKind, wanted: number, count = 1): NextCooling => {
    const length = horizon < SAME_LENGTH_FACTOR * wanted ? horizon : wanted;
    const isCalibration = restarts.length < CALIBRATION.count && length <= CALIBRATION.mostGrowth * spent;
    return { kind, length, isCalibration, count };
  };

  const doubled = Math.max(spent, SHORTEST[unit], LEAST_SHARE * horizon);
  if (restarts.length === 0 && stepsIn(Math.min(doubled, horizon)) >= STEPS_PER_CHOICE * size)
    return coolingOf('restart', doubled);
  const isLearning = horizon > MOST_GROWTH * spent;
  const longest = isLearning ? doubled : horizon;
  if (bestCost === Infinity) return coolingOf('restart', doubled);
  if (!canCatchUp(notes, stepsIn(longest), bestCost)) return coolingOf('reheat', longest);

  const room = Math.floor(total / (LEAST_SPLIT_LENGTH * SHORTEST[unit]));
  const count = isLearning ? 1 : Math.min(fixedCount ?? bestCount(restarts, size), room);
  if (count <= 1) {
    const isLonger = restarts.every(({ steps }) => stepsIn(longest) > SAME_LENGTH_FACTOR * steps);
    return coolingOf(isLearning || isLonger ? 'restart' : 'reheat', longest);
  }
  const length = total / count / (1 + REHEAT_SHARE);
  if (lastKind === 'restart' || horizon < length / 2)
    return coolingOf('reheat', REHEAT_SHARE * length, count);
  return coolingOf('restart', length, count);
}
