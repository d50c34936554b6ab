import type { Budget } from '../../../base/budget.js';
import { temperatureIn } from '../../anneal.js';
import { Metropolis } from '../../walk/acceptance.js';
import type { Walker } from '../../walk/walker.js';
import type { Profile } from './profile.js';
import type { Schedule } from './schedule.js';

/** A cooling's first stages are not measured, since the walk has not yet settled to their temperature. */
const UNSETTLED_STAGES = 2;
/**
 * A fall in cost is put down to the temperature only if the walk also climbed this many times as far. The rest is
 * descent that was left over from hotter stages.
 */
const LEAST_CLIMBED_PER_FALL = 2;

/**
 * Anneals along a schedule until the budget is spent, and measures each band of temperatures on the way. `reach` is
 * the share of the schedule to cover in that time, and `progress` the share that was covered. `done` is the
 * share of the whole cooling that came before this schedule.
 */
export function cool<State>(
  walker: Walker<State>,
  schedule: Schedule,
  budget: Budget,
  reach = 1,
  done = 0,
): { progress: number; profile: Profile } {
  const profile: Profile = {};
  let progress = 0;
  let start = 0;
  let hotter = { band: NaN, meanCost: 0 };
  for (const [index, stage] of schedule.entries()) {
    const end = index === schedule.length - 1 ? Infinity : start + stage.share;
    const { skipped, climbs, climbed } = walker;
    const stepsBefore = budget.steps;
    let [turns, totalCost] = [0, 0];
    for (; !budget.isSpent && !walker.isDone && (progress = reach * budget.progress) < end; turns++) {
      walker.progress = done + (1 - done) * progress;
      walker.takeTurn(new Metropolis(temperatureIn(stage, (progress - start) / stage.share)));
      totalCost += walker.cost;
    }
    start = end;
    const { band } = stage;
    if (turns === 0 || band === undefined) continue;

    const meanCost = totalCost / turns;
    if (band === hotter.band - 1 && index >= UNSETTLED_STAGES) {
      const steps = budget.steps - stepsBefore;
      const fall = hotter.meanCost - meanCost;
      const thermalFall = Math.min(fall, (walker.climbed - climbed) / LEAST_CLIMBED_PER_FALL);
      const counts = { steps, skipped: walker.skipped - skipped, climbs: walker.climbs - climbs };
      profile[band] = { ...counts, fall: steps * fall, thermalFall: steps * thermalFall };
    }
    hotter = { band, meanCost };
  }
  walker.recomputeCost();
  return { progress: budget.isStopped ? progress : reach, profile };
}
