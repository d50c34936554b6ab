import type { TestRecord } from '../model/record.js';
import type { Assessment } from '../model/scoring.js';
import { assess, isSettled, stalenessOf, type TestState } from '../model/test-state.js';

/**
 * How far a test's objective may be expected to move, as a share of its size: as far as it did in the later half of
 * its search so far, within these limits. The least keeps a quiet test in the running; the most keeps the leap from a
 * poor first answer from passing for a trend.
 */
const REACH = { least: 0.001, untried: 0.01, most: 0.03 };
/** A test is expected to get this share of the way to its best known figure. More sends time to the tests that are furthest behind. */
const REACH_TOWARDS_BEST_KNOWN = 0.25;
/** Gains beyond the best known figure count for this much. More chases records, at the cost of the tests that are behind. */
const CHANCE_BEYOND_BEST_KNOWN = 0.1;
/** Points are sampled at improvements that double, from a quarter of the least reach to four times the objective. */
const SAMPLES = 15;
/**
 * Slices that only repeat what was known say little until a test has had about this long. Fresh searches that agree
 * are soon believed; one that is stuck at the best answer may need many seconds to get past it.
 */
const BENEFIT_OF_DOUBT_SECONDS = { afresh: 0.5, fromBest: 10 };
/** The least share of its weight that a test keeps however often it repeats itself. */
const LEAST_WEIGHT_WHEN_STALE = 0.01;

/**
 * Gains count as drying up once a test has gone without one for this long more than it took to get its last. More
 * waits longer for a slow starter, and wastes more on a test that is at its best.
 */
const GRACE_SECONDS = 1;
/** Fewer slices may all have gone on setting up, which says nothing of gains. */
const SLICES_BEFORE_DRY = 5;
/** What is left of a share whose gains have dried up. More finds a late gain sooner. */
const LEAST_FRESHNESS = 0.1;

/** The time before a first look gave its answer, which says nothing of the search. */
function secondsOfFirstLook({ history }: TestRecord): number {
  return history.at(0)?.foundBy?.seed === null ? history[0].seconds : 0;
}

/** How far the objective has moved in the later half of the search so far. Undefined if it is too early to say. */
function recentGainOf({ record }: TestState, objective: number): number | undefined {
  const middle = (secondsOfFirstLook(record) + record.seconds) / 2;
  const halfway = record.history.findLast(({ seconds }) => seconds <= middle);
  return halfway && record.steps > 0 ? Math.abs(Number(halfway.objective) - objective) : undefined;
}

/** In the objective's own units. */
function reachOf(test: TestState, objective: number, size: number): number {
  const gain = recentGainOf(test, objective);
  return size * Math.min(Math.max(gain === undefined ? REACH.untried : gain / size, REACH.least), REACH.most);
}

/** How fast a test is improving for its size, from 0 to 1. Until that is known, it counts as fast while it is fresh. */
export function paceOf(test: TestState): number {
  const objective = test.best?.objective;
  const gain = typeof objective === 'number' ? recentGainOf(test, objective) : undefined;
  if (gain === undefined) return freshnessOf(test);
  return gain === 0 ? 0 : Math.min(gain / Math.abs(Number(objective)) / REACH.most, 1);
}

/** 1 while a test goes on gaining, and less as its gains dry up. */
export function freshnessOf({ record }: TestState): number {
  if (record.slices < SLICES_BEFORE_DRY) return 1;
  const allowed = 2 * (record.history.at(-1)?.seconds ?? 0) + GRACE_SECONDS;
  return Math.max((allowed / Math.max(record.seconds, allowed)) ** 2, LEAST_FRESHNESS);
}

/**
 * The share of its worth that a test can be expected to gain: each point on the way to the bound counts by the chance
 * of getting that far. So a near threshold counts for much, and a far one for little.
 */
function expectedShare(test: TestState, objective: number, now: Assessment, worth: number): number {
  const direction = test.task.goal === 'maximize' ? 1 : -1;
  const distanceTo = (figure: unknown): number =>
    figure === null ? Infinity : direction * (Number(figure) - objective);
  const toBestKnown = distanceTo(test.bestKnown);
  // A cost is taken not to fall below zero.
  const toBound = Math.min(distanceTo(now.bound), direction < 0 && objective > 0 ? objective : Infinity);
  const size = Math.abs(objective) || [toBestKnown, toBound].find((one) => one > 0 && one < Infinity) || 1;
  const reach = Math.max(
    reachOf(test, objective, size),
    toBestKnown < Infinity ? REACH_TOWARDS_BEST_KNOWN * toBestKnown : 0,
  );

  const gainAt = (step: number): number => {
    const isByFormula = (now.scoring ?? 'formula') === 'formula' && now.score !== null;
    const score = isByFormula ? assess(test, objective + direction * step).score : null;
    // With no formula to ask, points are taken to move in proportion to the objective.
    if (score === null) return step / size;
    return (Math.min(score, now.maxScore ?? Infinity) - (now.score ?? 0)) / worth;
  };
  let [expected, gained] = [0, 0];
  for (let sample = 0; sample < SAMPLES; sample++) {
    const wanted = (size * REACH.least * 2 ** sample) / 4;
    const step = Math.min(Number.isInteger(objective) ? Math.ceil(wanted) : wanted, toBound);
    const gain = Math.max(gainAt(step), gained);
    const chance = (reach / (reach + step)) * (step > toBestKnown ? CHANCE_BEYOND_BEST_KNOWN : 1);
    expected += (gain - gained) * chance;
    gained = gain;
  }
  return expected;
}

/**
 * A test's claim on time: in proportion to its worth, and to the square root of what it may gain, since that is only a
 * guess. It is 0 if the test has all its points but may still set a record, and null if there is nothing to search for.
 */
export function weightOf(test: TestState, freshness = 1): number | null {
  if (isSettled(test) || test.task.isExact) return null;
  const now = assess(test);
  const { score, maxScore, reference } = now;
  const worth =
    (maxScore ??
      Math.max(Math.abs(score ?? 0), now.scoring === 'objective' ? Math.abs(test.bestKnown ?? 0) : 0)) ||
    1;
  if (typeof test.best?.objective !== 'number') return worth;
  const share = expectedShare(test, test.best.objective, now, worth);
  if (share === 0 && score === maxScore && reference?.kind === 'official') return 0;
  const { seconds } = test.record;
  const { searchesFromBest, solvers, code } = test.task;
  const doubt =
    BENEFIT_OF_DOUBT_SECONDS[
      searchesFromBest || solvers.some(({ kind }) => kind !== 'search') ? 'fromBest' : 'afresh'
    ];
  const staleness = (stalenessOf(test.record) * seconds) / (seconds + doubt);
  // A built-in search knows when it repeats itself. A user's may show that it is at its best only by gaining nothing.
  const hope = Math.min((1 - staleness) ** 2, code ? freshness : 1);
  return worth * Math.sqrt(Math.max(share, REACH.least ** 2)) * Math.max(hope, LEAST_WEIGHT_WHEN_STALE);
}
