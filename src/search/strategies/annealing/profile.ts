import type { Cooling } from '../../anneal.js';
import type { Settings } from './settings.js';

/**
 * Temperatures are measured in fixed bands, this many to a doubling, so that all coolings add to the same figures.
 * More bands place the range more finely, but each gets fewer steps to measure.
 */
const BANDS_PER_DOUBLING = 3;
/**
 * A choice in a state is loose at a temperature if the walk still changes it. These are shares of the most that are
 * loose in any band: above `melted` a state is as good as random, and below `frozen` it hardly changes.
 */
const LOOSE = { melted: 0.6, frozen: 0.08 };
/** A band is too hot to matter if more than this share of its steps go uphill, since the walk then keeps nothing. */
const MOST_CLIMBING = 0.15;

/** What restarts have seen in one band of temperatures. */
interface Band {
  steps: number;
  /** Tries that a sweep skipped, because they would almost surely have been refused. */
  skipped: number;
  /** Uphill moves made. */
  climbs: number;
  /** How far the mean cost lay below that of the next hotter band, times the steps, so that long coolings count most. */
  fall: number;
  /** The part of `fall` that is due to the temperature, and not to descent left over from hotter bands. */
  thermalFall: number;
}

/** Bands by number; a higher one is hotter. */
export type Profile = Record<number, Band>;

export function rangeOfBand(band: number): Cooling {
  return { hot: 2 ** ((band + 0.5) / BANDS_PER_DOUBLING), cold: 2 ** ((band - 0.5) / BANDS_PER_DOUBLING) };
}

/** The bands whose middles lie in a range, hottest first. There is always one. */
export function bandsIn({ hot, cold }: Cooling): number[] {
  const first = Math.floor(BANDS_PER_DOUBLING * Math.log2(hot));
  const last = Math.ceil(BANDS_PER_DOUBLING * Math.log2(cold));
  return Array.from({ length: Math.max(first - last, 0) + 1 }, (_, index) => first - index);
}

function isSelective({ climbs, steps }: Band): boolean {
  return climbs > 0 && climbs <= MOST_CLIMBING * steps;
}

function smoothed(values: number[]): number[] {
  return values.map((value, at) => ((values[at - 1] ?? value) + 2 * value + (values[at + 1] ?? value)) / 4);
}

/** For each band, hottest first: the fall in cost in it, the fall from its middle down, and the choices still loose. */
function curveOf(
  profile: Profile,
  bands: number[],
  figure: 'fall' | 'thermalFall',
): Record<'falls' | 'fallsBelow' | 'loose', number[]> {
  const falls = smoothed(bands.map((band) => profile[band][figure] / profile[band].steps));
  const fallsBelow = falls.map((own, at) => falls.slice(at + 1).reduce((sum, fall) => sum + fall, own / 2));
  // Each loose choice adds about the temperature to the mean cost, so the quotient counts them.
  const loose = bands.map((band, at) =>
    isSelective(profile[band]) ? fallsBelow[at] / rangeOfBand(band).hot : 0,
  );
  return { falls, fallsBelow, loose };
}

/**
 * The temperatures at which a cooling's result is decided, or undefined if nothing is known. A band needs time in
 * proportion to how far the cost falls in it, and to how rarely the walk climbs there. The range starts at the
 * first band whose need is near the greatest, and ends at the last in which enough choices are still loose.
 */
export function decisiveRange(profile: Profile, { nearPeak, negligibleFall }: Settings): Cooling | undefined {
  const bands = Object.keys(profile)
    .map(Number)
    .sort((one, other) => other - one);
  const thermal = curveOf(profile, bands, 'thermalFall');
  const mostLoose = Math.max(...thermal.loose);
  if (!(mostLoose > 0)) return undefined;

  const needs = bands.map((band, at) => {
    const { steps, skipped, climbs } = profile[band];
    if (thermal.loose[at] < LOOSE.melted * mostLoose) return 0;
    return (Math.max(thermal.falls[at], 0) * (steps + skipped)) / climbs;
  });
  const first = needs.findIndex((need) => need >= nearPeak * Math.max(...needs));
  const { loose, fallsBelow } = curveOf(profile, bands, 'fall');
  const last = loose.findLastIndex(
    (count, at) => count >= LOOSE.frozen * mostLoose && fallsBelow[at] >= negligibleFall * fallsBelow[first],
  );
  const coldest = Math.min(bands[last] ?? Infinity, bands[first] - 1);
  return { hot: rangeOfBand(bands[first]).hot, cold: rangeOfBand(coldest).cold };
}
