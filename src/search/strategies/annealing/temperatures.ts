import { type Cooling, temperatureIn } from '../../anneal.js';
import type { Memory } from './memory.js';
import type { NextCooling } from './next-cooling.js';
import { bandsIn, decisiveRange, rangeOfBand } from './profile.js';
import type { TemperatureEstimate } from './sample.js';
import { FROZEN, type Schedule, scheduleOf } from './schedule.js';
import type { Settings } from './settings.js';

/** A reheat's first temperature over its last. It is `unmeasured` until a restart shows where a state freezes. */
const REHEAT_SPAN = { least: 1.5, unmeasured: 8 };
/** A child starts this far through the range of a restart, and ends so many times colder. */
const CHILD = { from: 0.15, colder: 1.5 };
/** The last stage only goes downhill. */
const FINAL_DESCENT = { hot: FROZEN, cold: FROZEN, share: 0.015 };

/** A cooling's schedule, and the range in which it spends most of its time. */
export interface Temperatures {
  schedule: Schedule;
  range: Cooling;
}

/** A schedule over `whole` that spends most of its time in `range`. */
function concentratedIn(range: Cooling, whole: Cooling, evenShare: number, { fade }: Settings): Temperatures {
  const bands = bandsIn(whole);
  const inside = bandsIn(range);
  const [first, last] = [inside[0], inside[inside.length - 1]];
  const weights = bands.map(
    (band) => fade.hotter ** Math.max(band - first, 0) * fade.colder ** Math.max(last - band, 0),
  );
  const total = weights.reduce((sum, weight) => sum + weight);
  const stages = bands.map((band, at) => ({
    ...rangeOfBand(band),
    band,
    share: ((1 - evenShare) * weights[at]) / total + evenShare / bands.length,
  }));
  return { schedule: scheduleOf([...stages, FINAL_DESCENT]), range };
}

export function givenTemperatures(range: Cooling): Temperatures {
  return { schedule: scheduleOf([{ ...range, share: 1 }, FINAL_DESCENT]), range };
}

/** `sample` comes from the state that the cooling starts from. */
export function fitTemperatures(
  { kind, isCalibration }: NextCooling,
  sample: TemperatureEstimate,
  memory: Memory,
  settings: Settings,
): Temperatures {
  const { margin, evenShare } = settings;
  const decisive = settings.fitsRange ? decisiveRange(memory.profile, settings) : undefined;
  if (kind === 'restart') {
    if (!decisive) return concentratedIn({ hot: sample.hot, cold: sample.cold }, sample, 1, settings);
    const whole = { hot: decisive.hot * margin.hotter, cold: decisive.cold / margin.colder };
    return concentratedIn(decisive, whole, evenShare[isCalibration ? 'calibration' : 'otherwise'], settings);
  }
  if (kind === 'child' && decisive)
    return givenTemperatures({
      hot: temperatureIn(decisive, CHILD.from),
      cold: decisive.cold / CHILD.colder,
    });
  const hot = Math.min(Math.max(sample.warm, memory.reheatTo ?? 0), sample.hot);
  const cold =
    decisive && decisive.cold < hot
      ? Math.min(decisive.cold, hot / REHEAT_SPAN.least)
      : hot / REHEAT_SPAN.unmeasured;
  return concentratedIn({ hot, cold }, { hot, cold: cold / margin.colder }, evenShare.otherwise, settings);
}
