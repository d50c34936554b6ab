import { temperatureIn } from '../../anneal.js';
import { isNear } from '../../landscape.js';
import type { Memory, UnfinishedCooling } from './memory.js';
import { STEPS_PER_CHOICE } from './next-cooling.js';
import type { Settings } from './settings.js';

/** What a finished cooling adds to the memory. */
export function lessonOf(
  { kind, spent, startCost, range }: UnfinishedCooling,
  { cost, isNewBest, size }: { cost: number; isNewBest: boolean; size: number },
  { reheatProgress, reheatFactor }: Settings,
): Partial<Memory> {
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
