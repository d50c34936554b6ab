import type { Cooling } from '../anneal.js';
import type { Notes } from './notes.js';
import type { Plan } from './plan.js';
import { bandsIn, decisiveRange, rangeOfBand } from './profile.js';
import type { Sample } from './sample.js';
import { FROZEN, type Schedule, scheduleOf } from './schedule.js';

/** How many times hotter and colder than its decisive range a cooling goes, so that a wrong fit shows and is mended. */
const MARGIN = { hotter: 6, colder: 6 };
/** Outside the decisive range, each band gets this share of the time of its neighbour on the inside. */
const FADE = { hotter: 0.25, colder: 0.5 };
/** The share of the time that is spread evenly over all bands. It buys knowledge at the price of the result. */
const EVEN_SHARE = { survey: 0.6, otherwise: 0.04 };
/** A reheat cools by at least the first factor, and by the second if no restart has shown where a state freezes. */
const REHEAT_SPAN = { least: 1.5, blind: 8 };
/** The last stage only goes downhill. */
const DESCENT = { hot: FROZEN, cold: FROZEN, share: 0.015 };

/** A cooling's schedule, and the range in which it spends most of its time. */
export interface Temperatures {
  schedule: Schedule;
  range: Cooling;
}

function lingeringIn(range: Cooling, whole: Cooling, evenShare: number): Temperatures {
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
  return { schedule: scheduleOf([...stages, DESCENT]), range };
}

export function givenTemperatures(range: Cooling): Temperatures {
  return { schedule: scheduleOf([{ ...range, share: 1 }, DESCENT]), range };
}

/** `sample` is of the state that the cooling starts from. */
export function fitTemperatures({ kind, isSurvey }: Plan, sample: Sample, notes: Notes): Temperatures {
  const decisive = decisiveRange(notes.profile);
  if (kind === 'restart') {
    if (!decisive) return lingeringIn({ hot: sample.hot, cold: sample.cold }, sample, 1);
    const whole = { hot: decisive.hot * MARGIN.hotter, cold: decisive.cold / MARGIN.colder };
    return lingeringIn(decisive, whole, isSurvey ? EVEN_SHARE.survey : EVEN_SHARE.otherwise);
  }
  const hot = Math.min(Math.max(sample.warm, notes.reheatTo ?? 0), sample.hot);
  const cold =
    decisive && decisive.cold < hot
      ? Math.min(decisive.cold, hot / REHEAT_SPAN.least)
      : hot / REHEAT_SPAN.blind;
  return lingeringIn({ hot, cold }, { hot, cold: cold / MARGIN.colder }, EVEN_SHARE.otherwise);
}
