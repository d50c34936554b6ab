import { temperatureIn } from '../../anneal.js';
import { isNear } from '../../landscape.js';
import { STEPS_PER_CHOICE } from './next-cooling.js';
import { emptyNotes, type Notes, type UnfinishedCooling } from './notes.js';

/**
 * After a restart finds a new best state, the next reheat starts this far through the restart's range of
 * temperatures. Less is hotter, which changes more of that state and loses more of it.
 */
const REHEAT_PROGRESS = 0.3;
/**
 * What a reheat's first temperature is multiplied by for the next one, by how its cost ended against its start. The
 * same cost means that it was too cold to get away, and a worse one that it was too hot.
 */
const REHEAT_FACTOR = { same: 1.6, better: 1.25, worse: 0.7 };

export interface CoolingResult {
  cost: number;
  isNewBest: boolean;
  size: number;
}

/** What a finished cooling adds to the notes. */
export function notesOnFinished(cooling: UnfinishedCooling, { cost, isNewBest, size }: CoolingResult): Notes {
  const { kind, spent, startCost, range } = cooling;
  const notes: Notes = { ...emptyNotes(), spent, lastKind: kind };
  notes.counts[kind] = 1;
  if (kind === 'restart') {
    notes.restarts.push({ steps: spent.steps, startCost, cost });
    if (isNewBest) notes.reheatTo = temperatureIn(range, REHEAT_PROGRESS);
  } else if (spent.steps >= STEPS_PER_CHOICE * size) {
    const result = isNear(cost, startCost) ? 'same' : cost < startCost ? 'better' : 'worse';
    notes.reheatTo = range.hot * REHEAT_FACTOR[result];
  }
  return notes;
}
