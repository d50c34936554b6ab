import type { Cooling } from '../anneal.js';

/** Temperatures are measured in fixed bands, this many to a doubling, so that all coolings add to the same figures. */
const BANDS_PER_DOUBLING = 3;
/** Shares of the most choices that are ever loose: above the first a state is melted, and below the second frozen. */
const LOOSE = { melted: 0.6, frozen: 0.08 };
/** A walk that climbs in a greater share of its steps forgets where it was, however many choices are loose. */
const MOST_CLIMBING = 0.15;
/** The range starts where the need for time comes this near to its peak. Less starts hotter: safer, but slower. */
const NEAR_PEAK = 0.55;
/** The range ends, at the latest, when only this share of its fall in cost is left. */
const NEGLIGIBLE_FALL = 0.008;

/** What restarts have seen in one band of temperatures. */
export interface Band {
  steps: number;
  /** Choices that sat out their turn, and would all but surely have been refused. */
  skipped: number;
  /** Uphill moves made. */
  climbs: number;
  /** How far the mean cost lay below that of the next hotter band, times the steps, so that long coolings count most. */
  fall: number;
  /** The part of that which is owed to the temperature, and not to a walk that is catching up. */
  thermalFall: number;
}

/** Bands by number; a higher one is hotter. */
export type Profile = Record<number, Band>;

interface Curve {
  falls: number[];
  fallsBelow: number[];
  loose: number[];
}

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
function curveOf(profile: Profile, bands: number[], figure: 'fall' | 'thermalFall'): Curve {
  const falls = smoothed(bands.map((band) => profile[band][figure] / profile[band].steps));
  const fallsBelow = falls.map((own, at) => falls.slice(at + 1).reduce((sum, fall) => sum + fall, own / 2));
  // Each loose choice holds about one temperature's worth of cost.
  const loose = bands.map((band, at) =>
    isSelective(profile[band]) ? fallsBelow[at] / rangeOfBand(band).hot : 0,
  );
  return { falls, fallsBelow, loose };
}

/**
 * The temperatures at which a cooling's result is decided, or undefined if nothing is known. While most choices are
 * loose, a band needs time in proportion to how far the cost falls in it, and to how rarely the walk climbs; the range
 * starts where that need nears its peak. It ends where few choices are loose, counting those that the walk was late for.
 */
export function decisiveRange(profile: Profile): Cooling | undefined {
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
  const first = needs.findIndex((need) => need >= NEAR_PEAK * Math.max(...needs));
  const { loose, fallsBelow } = curveOf(profile, bands, 'fall');
  const last = loose.findLastIndex(
    (count, at) => count >= LOOSE.frozen * mostLoose && fallsBelow[at] >= NEGLIGIBLE_FALL * fallsBelow[first],
  );
  const coldest = Math.min(bands[last] ?? Infinity, bands[first] - 1);
  return { hot: rangeOfBand(bands[first]).hot, cold: rangeOfBand(coldest).cold };
}
