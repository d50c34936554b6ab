import type { Effort } from '../../../base/budget.js';
import type { CoolingKind, Memory } from './memory.js';
import type { Settings } from './settings.js';
import { bestCount, trendOf } from './trend.js';

/** A shorter cooling would be mostly setting up. */
const SHORTEST = { steps: 10_000, seconds: 0.1 };
/** The first descent takes this share of that, or of a shorter horizon. Each later one is as long as all before it. */
const FIRST_DESCENT = 0.05;
/** No cooling that doubles is shorter than this share of the time left: those teach little, though they cost little. */
const LEAST_SHARE = 1 / 400;
/** When the time is split between restarts, each gets this many times `SHORTEST`, and so many steps for each choice. */
const LEAST_SPLIT = { length: 4, stepsPerChoice: 5000 };
/**
 * The first `count` restarts spread their time over all temperatures, to measure them, at the price of a worse
 * result. One that is over `mostGrowth` times as long as all earlier coolings is too valuable for that.
 */
const CALIBRATION = { count: 4, mostGrowth: 4 };
/** Where there is room for so many restarts, there are that many, until their children take over. */
const COUNT_FOR_BREEDING = 12;
/** Of all the time. */
const CHILD_SHARE = 1 / 150;
const SAME_LENGTH_FACTOR = 1.3;
/** With this many restarts known, they go on only if their trend comes within so many deviations of the best cost. */
const TREND = { restarts: 4, deviations: 3 };

/** With fewer steps than this for each choice in a state, a cooling says nothing about its temperatures. */
export const STEPS_PER_CHOICE = 20;

/** What the choice of a cooling depends on, besides the memory. Lengths are in `unit`. */
interface CoolingInputs {
  unit: keyof Effort;
  /** How much more time the search can expect. */
  horizon: number;
  size: number;
  /** Infinity while no valid state is known. */
  bestCost: number;
  /** The task's own choice of how many coolings share the time. */
  count: number | undefined;
  canDescend: boolean;
  /** Undefined if its states cannot be crossed. */
  isChildDue: boolean | undefined;
}

export interface NextCooling {
  kind: CoolingKind;
  length: number;
  /** Its purpose is to measure temperatures, more than to find a good state. */
  isCalibration: boolean;
  /** How many such coolings the whole search has room for. */
  count: number;
}

function canCatchUp({ restarts }: Memory, steps: number, bestCost: number, leastRecovery: number): boolean {
  const last = restarts.at(-1);
  if (!last || last.startCost - last.cost < leastRecovery * (last.startCost - bestCost)) return false;
  const { costAfter, noise } = trendOf(restarts);
  return restarts.length < TREND.restarts || costAfter(steps) - TREND.deviations * noise <= bestCost;
}

/**
 * Descents come first, while they gain fast. Then come short coolings, to learn from. The rest of the time goes to one long cooling or, if results vary
 * enough for the best of several to win, to several.
 */
export function chooseCooling(
  memory: Memory,
  { unit, horizon, size, bestCost, count: fixedCount, canDescend, isChildDue }: CoolingInputs,
  { descends, reheats, choosesCount, mostGrowth, leastRecovery, reheatShare }: Settings,
): NextCooling {
  const { restarts, lastKind } = memory;
  if (descends && canDescend && !memory.hasSettled) {
    const first = FIRST_DESCENT * Math.min(SHORTEST[unit], horizon);
    const length = Math.min(Math.max(memory.descended?.[unit] ?? 0, first), horizon);
    return { kind: 'descent', length, isCalibration: false, count: 1 };
  }
  const spent = memory.spent[unit];
  const total = spent + horizon;
  const stepsIn = (length: number): number => (length * memory.spent.steps) / spent;
  const coolingOf = (kind: CoolingKind, wanted: number, count = 1): NextCooling => {
    const length = horizon < SAME_LENGTH_FACTOR * wanted ? horizon : wanted;
    const isCalibration = restarts.length < CALIBRATION.count && length <= CALIBRATION.mostGrowth * spent;
    return { kind: reheats ? kind : 'restart', length, isCalibration, count };
  };

  const doubled = Math.max(spent, SHORTEST[unit], LEAST_SHARE * horizon);
  if (restarts.length === 0 && stepsIn(Math.min(doubled, horizon)) >= STEPS_PER_CHOICE * size)
    return coolingOf('restart', doubled);
  const isLearning = horizon > mostGrowth * spent;
  const longest = isLearning ? doubled : horizon;
  if (bestCost === Infinity) return coolingOf('restart', doubled);
  if (!canCatchUp(memory, stepsIn(longest), bestCost, leastRecovery)) return coolingOf('reheat', longest);

  const room = Math.floor(
    Math.min(
      total / (LEAST_SPLIT.length * SHORTEST[unit]),
      fixedCount ?? stepsIn(total) / (LEAST_SPLIT.stepsPerChoice * size),
    ),
  );
  const canBreed = isChildDue !== undefined && room >= COUNT_FOR_BREEDING;
  const chosen = canBreed ? COUNT_FOR_BREEDING : bestCount(restarts, size);
  const count = isLearning ? 1 : Math.min(fixedCount ?? (choosesCount ? chosen : 1), room);
  if (count <= 1) {
    const isLonger = restarts.every(({ steps }) => stepsIn(longest) > SAME_LENGTH_FACTOR * steps);
    return coolingOf(isLearning || isLonger ? 'restart' : 'reheat', longest);
  }
  if (isChildDue && fixedCount === undefined)
    return coolingOf('child', Math.max(CHILD_SHARE * total, SHORTEST[unit] / 2), count);
  const length = total / count / (1 + reheatShare);
  if (lastKind === 'restart' || horizon < length / 2) return coolingOf('reheat', reheatShare * length, count);
  return coolingOf('restart', length, count);
}
