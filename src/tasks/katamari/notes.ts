import { Population } from '../../search/population.js';
import type { PausedAscent } from './bound/ascent.js';
import { type Instance, type Route, timeOf, usesLargeSearch } from './instance.js';

/** What is known of t_opt, the least time with no weight rule. */
export interface TOptEstimate {
  /** The best path found, and its time. */
  path: Route;
  time: number;
  /** Proved. It equals `time` once that is. */
  lowerBound: number;
  /** Independent searches that ended at `time`. */
  confirmations: number;
  /** Whether Held and Karp's ascent has run to its end, or has nothing left to prove. */
  isAscentDone: boolean;
  /** Only while it is under way. */
  ascent?: PausedAscent;
  /** Steps spent on proofs so far. */
  proofSteps: number;
}

export interface Notes {
  /** Absent while the organisers' figure is at hand. */
  tOpt?: TOptEstimate;
  /** The least time under the weight rule, where the test is small enough to know it. */
  optimum?: number;
  /** For later slices to breed with: good routes that differ, best first, or a large test's latest routes. */
  elite: Route[];
}

const ELITE_SIZE = 16;
/** Large tests keep fewer routes, so that their notes stay small. */
const ELITE_OBJECTS = 40_000;
/** Elite routes differ in at least this share of their legs. */
const ELITE_SPACING = 0.1;
/** More routes in the notes let more threads add up their gains, and take longer to store and to cross. */
const KEPT_ROUTES = { least: 4, most: 12, objects: 120_000 };

/** An independent result this near to the best is the same in all but trifles: under 0.002 points. */
const SAME_RESULT = 1e-4;

export function isSameResult(result: number, best: number): boolean {
  return Math.abs(result - best) <= SAME_RESULT * best;
}

/** Sums of square roots taken in another order agree to far better than this. */
export function isSameTime(left: number, right: number): boolean {
  return Math.abs(left - right) <= 1e-12 * right + 1e-9;
}

export function eliteOf(instance: Instance, candidates: Route[]): Route[] {
  const { length } = instance.edible;
  const capacity = Math.min(ELITE_SIZE, Math.ceil(ELITE_OBJECTS / length));
  const elite = new Population<{ route: Route; time: number; place: Int32Array }>(
    {
      costOf: ({ time }) => time,
      copy: (member) => member,
      isNear: ({ route }, { place }, spacing) =>
        route.filter((id, at) => at > 0 && Math.abs(place[id] - place[route[at - 1]]) !== 1).length <=
        spacing * length,
    },
    capacity,
  );
  elite.spacing = ELITE_SPACING;
  for (const route of candidates) {
    const place = new Int32Array(instance.items.length);
    route.forEach((id, at) => (place[id] = at));
    elite.admit({ route, place, time: timeOf(instance, route) });
  }
  return elite.members.map(({ route }) => route);
}

/** As many as a large test's notes keep, of routes that come newest first. */
function latestRoutes({ edible }: Instance, routes: Route[]): Route[] {
  const { least, most, objects } = KEPT_ROUTES;
  return routes.slice(0, Math.min(Math.max(objects / edible.length, least), most));
}

export function mergeTOpt(known: TOptEstimate, found: TOptEstimate): TOptEstimate {
  const isSame = isSameTime(known.time, found.time);
  const { path, time, confirmations } = found.time < known.time ? found : known;
  const lowerBound = Math.min(Math.max(known.lowerBound, found.lowerBound), time);
  const isAscentDone = known.isAscentDone || found.isAscentDone || isSameTime(time, lowerBound);
  const { ascent } = (found.ascent?.progress ?? -1) > (known.ascent?.progress ?? -1) ? found : known;
  return {
    path,
    time,
    lowerBound,
    confirmations: isSame ? Math.max(known.confirmations, found.confirmations) : confirmations,
    isAscentDone,
    ascent: isAscentDone ? undefined : ascent,
    proofSteps: Math.max(known.proofSteps, found.proofSteps),
  };
}

export function mergeNotes(instance: Instance, known: Notes, found: Notes): Notes {
  return {
    tOpt: known.tOpt && found.tOpt ? mergeTOpt(known.tOpt, found.tOpt) : (known.tOpt ?? found.tOpt),
    optimum: known.optimum ?? found.optimum,
    elite: usesLargeSearch(instance)
      ? latestRoutes(instance, [...found.elite, ...known.elite])
      : eliteOf(instance, [...known.elite, ...found.elite]),
  };
}
