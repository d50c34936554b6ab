// A multivariate tree-structured Parzen estimator (Bergstra et al. 2011; Falkner et al. 2018; Watanabe 2023).
import type { Random } from '../../base/random.js';
import { defaultsOf, type Parameters, type Values } from '../../model/parameters.js';
import { borrowedTrials, type Observation, type Trial, trialsOf, trustAfter } from './observations.js';
import { closeness, Parzen, type WeightedPoint } from './parzen.js';
import { Space } from './space.js';

export type { Observation };

export interface TrialHistory {
  /** On this test, oldest first, at most 200. */
  own: Observation[];
  /** One list for each other test, or for an older version of the solver. Losses compare only within a list. */
  borrowed: Observation[][];
}

/** This many first trials are spread over the whole space. More misses fewer good regions, but closes in later. */
const OPENING_TRIALS = 12;
/** The share of later trials that are spread out too. More finds a narrow band in a noisy plateau; less refines sooner. */
const SPREAD_OUT_SHARE = 0.2;
/** Draws from which a trial is chosen. More is greedier, and takes longer. */
const CANDIDATES = 12;
/** The weight of an even spread among the good points. More leaves a poor region sooner, but wastes trials. */
const GOOD_PRIOR = 0.5;
/** The weight of an even spread among the bad points. Less favours places that have not been tried. */
const BAD_PRIOR = 1;
/** How far a bad trial counts against other choices than its own. Less tries new combinations sooner; more repeats good ones. */
const BAD_REDRAW_CHANCE = 0.2;
/**
 * Each candidate for the best values is scored as if it also had this many average trials. More distrusts a lone
 * result, lucky or not.
 */
const PRIOR_TRIALS = 3;
/** Good trials from which the best values are chosen. More overlooks fewer borrowed ones, and takes longer. */
const MOST_FINALISTS = 40;

function weightedBy(trials: Trial[], share: (trial: Trial) => number): WeightedPoint[] {
  return trials
    .map((trial) => ({ point: trial.point, weight: trial.weight * share(trial) }))
    .filter(({ weight }) => weight > 0);
}

function greatestBy<Item>(items: Item[], score: (item: Item) => number): Item {
  const scores = items.map(score);
  return items[scores.indexOf(Math.max(...scores))];
}

/** Of several draws near the good trials, the one where good trials are densest compared with the rest. */
export function nextTrial(parameters: Parameters, history: TrialHistory, random: Random): Values {
  const space = new Space(parameters);
  const own = trialsOf(space, history.own);
  const trust = trustAfter(own.length);
  // A growing share of trials ignore other tests, so that those cannot hide an optimum that lies elsewhere.
  const trials =
    random.fraction() < trust ? [...own, ...borrowedTrials(space, history.borrowed, trust)] : own;
  // With no trial counted as good, the choice falls on the candidate that is furthest from all of them.
  const spreadsOut = trials.length < OPENING_TRIALS || random.fraction() < SPREAD_OUT_SHARE;
  const goodnessOf = (trial: Trial): number => (spreadsOut ? 0 : trial.goodness);
  const goodPoints = weightedBy(trials, goodnessOf);
  const kernels = space.kernelsFor(goodPoints, trials);
  const good = new Parzen(kernels, goodPoints, GOOD_PRIOR);
  const bad = new Parzen(
    kernels.map((kernel) => ('choices' in kernel ? { ...kernel, redrawChance: BAD_REDRAW_CHANCE } : kernel)),
    weightedBy(trials, (trial) => 1 - goodnessOf(trial)),
    BAD_PRIOR,
  );
  const candidates = Array.from({ length: CANDIDATES }, () => space.valuesAt(good.draw(random)));
  return greatestBy(candidates, (values) => {
    const point = space.pointOf(values);
    return good.densityAt(point) / bad.densityAt(point);
  });
}

/**
 * The values for long slices: those of the good trial whose neighbours also rank best, so that one lucky result
 * does not decide.
 */
export function bestValues(parameters: Parameters, history: TrialHistory): Values {
  const space = new Space(parameters);
  const own = trialsOf(space, history.own);
  const trials = [...own, ...borrowedTrials(space, history.borrowed, trustAfter(own.length))];
  const good = trials
    .filter(({ goodness }) => goodness > 0)
    .sort((one, other) => other.weight * other.goodness - one.weight * one.goodness)
    .slice(0, MOST_FINALISTS);
  if (good.length === 0) return defaultsOf(parameters);
  const goodPoints = weightedBy(trials, ({ goodness }) => goodness);
  const kernels = space.kernelsFor(goodPoints, trials);
  const best = greatestBy(good, (candidate) => {
    let total = PRIOR_TRIALS;
    let sum = 0;
    for (const { point, weight, advantage } of trials) {
      const share = weight * closeness(kernels, point, candidate.point);
      total += share;
      sum += share * advantage;
    }
    return sum / total;
  });
  return Object.fromEntries(Object.keys(parameters).map((name) => [name, best.values[name]]));
}
