import { temperatureIn } from '../../anneal.js';
import { isNear } from '../../landscape.js';
import type { Memory, UnfinishedCooling } from './memory.js';
import { STEPS_PER_CHOICE } from './next-cooling.js';
import type { Settings } from './settings.js';

/**
 * Where moves are slow or a state is huge, time may run out before a local optimum, and heat only undoes work. That is
 * so while a descent goes downhill this many times for each choice in a state, and gains this share of the cost; or
 * while each gains more than the one before.
 */
const FAST = { falls: 0.1, gain: 0.0005 };

interface Result {
  cost: number;
  isNewBest: boolean;
  size: number;
  /** The share of its last steps that went downhill. */
  fallRate: number;
  /** What the descent before it gained. */
  gainBefore: number;
}

/** What a finished cooling adds to the memory. */
export function lessonOf(
  { kind, spent, startCost, range }: UnfinishedCooling,
  { cost, isNewBest, size, fallRate, gainBefore }: Result,
  { reheatProgress, reheatFactor }: Settings,
): Partial<Memory> {
  if (kind === 'descent') {
    const lastGain = startCost - cost;
    const isFast = fallRate * spent.steps >= FAST.falls * size && lastGain >= FAST.gain * Math.abs(cost);
    const goesOn = isFast || lastGain > gainBefore || spent.steps < size;
    return { descended: spent, lastGain, ...(!goesOn && { hasSettled: true }) };
  }
  if (kind === 'child') return { spent, counts: { reheat: 1, restart: 0 } };
  const lesson: Partial<Memory> = { spent, lastKind: kind, counts: { reheat: 0, restart: 0, [kind]: 1 } };
  if (kind === 'restart') {
    lesson.restarts = [{ steps: spent.steps, startCost, cost }];
    if (isNewBest) lesson.reheatTo = temperatureIn(range, reheatProgress);
  } else if (spent.steps >= STEPS_PER_CHOICE * size) {
    const result = isNear(cost, startCost) ? 'same' : cost < startCost ? 'better' : 'worse';
    lesson.reheatTo = range.hot * reheatFactor[result];
  }
  return lesson;
}
