import type { Cooling } from '../../anneal.js';
import type { NextCooling } from './next-cooling.js';
import type { Notes } from './notes.js';
import { bandsIn, decisiveRange, rangeOfBand } from './profile.js';
import type { TemperatureEstimate } from './sample.js';
import { FROZEN, type Schedule, scheduleOf } from './schedule.js';

/**
 * How many times hotter and colder than its decisive range a cooling goes. More mends a wrongly fitted range
 * sooner, and takes time from a right one.
 */
const MARGIN = { hotter: 6, colder: 6 };
/**
 * Outside the decisive range, each band gets this share of the time of its neighbour on the inside. More measures
 * those bands better, and leaves less for the range.
 */
const FADE = { hotter: 0.25, colder: 0.5 };
/** The share of the time that is spread evenly over all bands. More measures them better, and gives a worse result. */
const EVEN_SHARE = { calibration: 0.6, otherwise: 0.04 };
/**
 * The ratio of a reheat's first temperature to its last: at least `least`, and `unmeasured` if no restart has shown
 * where a state freezes.
 */
const REHEAT_SPAN = { least: 1.5, unmeasured: 8 };
/** The last stage only goes downhill. */
const FINAL_DESCENT = { hot: FROZEN, cold: FROZEN, share: 0.015 };

/** A cooling's schedule, and the range in which it spends most of its time. */
export interface Temperatures {
  schedule: Schedule;
  range: Cooling;
}

/** A schedule over `whole` that spends most of its time in `range`. */
function concentratedIn(range: Cooling, whole: Cooling, evenShare: number): Temperatures {
  const bands = bandsIn(whole);
  const inside = bandsIn(range);
  const [first, last] = [inside[0], inside[inside.length - 1]];
  const weights = bands.map(
    (band) => FADE.hotter ** Math.max(band - first, 0) * FADE.colder ** Math.max(last - band, 0),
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
  notes: Notes,
): Temperatures {
  const decisive = decisiveRange(notes.profile);
  if (kind === 'restart') {
    if (!decisive) return concentratedIn({ hot: sample.hot, cold: sample.cold }, sample, 1);
    const whole = { hot: decisive.hot * MARGIN.hotter, cold: decisive.cold / MARGIN.colder };
    return concentratedIn(decisive, whole, isCalibration ? EVEN_SHARE.calibration : EVEN_SHARE.otherwise);
  }
  const hot = Math.min(Math.max(sample.warm, notes.reheatTo ?? 0), sample.hot);
  const cold =
    decisive && decisive.cold < hot
      ? Math.min(decisive.cold, hot / REHEAT_SPAN.least)
      : hot / REHEAT_SPAN.unmeasured;
  return concentratedIn({ hot, cold }, { hot, cold: cold / MARGIN.colder }, EVEN_SHARE.otherwise);
}
