import type { SolverState, Trial } from '../../model/record.js';
import type { Goal } from '../../model/scoring.js';
import { FIRST_SLICE } from '../slice-length.js';
import type { Observation } from './tuner.js';

/** More would slow the tuner, and make scores/ large. */
const KEPT_TRIALS = 200;
/** Trials compare only at equal lengths, so a length is kept for many of them, and then grows by a large factor. */
const LENGTH = { trialsBeforeGrowth: 100, growth: 4 };
/**
 * Trials find good values, and long slices make use of them. The first trials come before any long slice, as far as
 * their share of the run allows. Later ones take a lesser share as the search goes.
 */
const SHARE = { firstTrials: KEPT_TRIALS, first: 0.4, later: 0.2 };
/** With no deadline, a solver is taken to have as long again as it has had, and this much more. */
const SECONDS_AHEAD = 10;
/** A solver that ends worse than it began in under this share of its trials is taken to build on its start. */
const MOST_SETBACKS = 0.25;
/** Gains shrink as an answer gets better, so each is set against this many trials on either side. */
const NEIGHBOURS = 5;
/** After this many trials with no gain, the gains are taken to have ended. Later trials then say nothing of values. */
const TRIALS_AFTER_LAST_GAIN = 20;

export function secondsOfTrial({ trialSeconds }: SolverState): number {
  let seconds = FIRST_SLICE.seconds;
  while (trialSeconds >= LENGTH.trialsBeforeGrowth * seconds) seconds *= LENGTH.growth;
  return seconds;
}

/** `ahead` is the time that the solver can expect on this test in the rest of the run. */
export function isTrialDue({ trials, trialSeconds, spent, endsEarly }: SolverState, ahead: number): boolean {
  const inAll = spent + (ahead < Infinity ? ahead : spent + SECONDS_AHEAD);
  const isFirst = trials.length < SHARE.firstTrials && trialSeconds < SHARE.first * inAll;
  return endsEarly === true || isFirst || trialSeconds <= SHARE.later * spent;
}

/** How many of the first trials tell values apart. The rest came when no values could gain any more. */
function tellingCount(trials: readonly Trial[], goal: Goal | undefined): number {
  const last = buildsOnStart(trials, goal)
    ? trials.findLastIndex((trial) => gainIn(trial, goal) > 0)
    : trials.findLastIndex(({ objective }) => objective !== trials.at(-1)?.objective);
  return last < 0 ? trials.length : Math.min(last + 1 + TRIALS_AFTER_LAST_GAIN, trials.length);
}

/** Failures always tell. */
export function tellingTrials(trials: readonly Trial[], goal: Goal | undefined): Trial[] {
  const count = tellingCount(trials, goal);
  return trials.filter(({ objective }, index) => index < count || objective === null);
}

/** The oldest trial makes room, unless most tell nothing. */
export function withTrial(state: SolverState, trial: Trial, goal: Goal | undefined): SolverState {
  const trials = [...state.trials, trial];
  if (trials.length > KEPT_TRIALS) {
    const count = tellingCount(trials, goal);
    trials.splice(count < KEPT_TRIALS / 2 ? count : 0, 1);
  }
  return { ...state, trials, trialSeconds: state.trialSeconds + trial.seconds };
}

/** By how much a trial beat its start. NaN if either is missing. */
export function gainIn({ objective, start }: Trial, goal: Goal | undefined): number {
  return (goal === 'maximize' ? 1 : -1) * ((objective ?? NaN) - (start ?? NaN));
}

/** Such a solver's objectives improve whatever its values are, so only its gains tell them apart. */
export function buildsOnStart(trials: readonly Trial[], goal: Goal | undefined): boolean {
  const gains = trials.map((trial) => gainIn(trial, goal)).filter((gain) => !Number.isNaN(gain));
  return (
    gains.length > 2 * NEIGHBOURS && gains.filter((gain) => gain < 0).length < MOST_SETBACKS * gains.length
  );
}

/** A longer trial does better whatever its values are. The nearest usual length stands for one that was cut to fit the run. */
function groupOf({ seconds, allowed = seconds }: Trial): number {
  return Math.round(Math.log(allowed / FIRST_SLICE.seconds) / Math.log(LENGTH.growth));
}

function lossesByObjective(trials: readonly Trial[], goal: Goal | undefined): number[] {
  const sign = goal === 'maximize' ? -1 : 1;
  return trials.map(({ objective }) => (objective === null ? Infinity : sign * objective));
}

function lossesByGain(trials: readonly Trial[], goal: Goal | undefined): number[] {
  const gains = trials.map((trial) => Math.max(gainIn(trial, goal) || 0, 0));
  return gains.map((gain, index) => {
    const nearby = gains.slice(Math.max(index - NEIGHBOURS, 0), index + NEIGHBOURS + 1);
    const usual = nearby.reduce((sum, one) => sum + one, 0) / nearby.length;
    return gain > 0 ? -gain / usual : Infinity;
  });
}

export function observationsOf(trials: readonly Trial[], goal: Goal | undefined): Observation[] {
  const losses = (buildsOnStart(trials, goal) ? lossesByGain : lossesByObjective)(trials, goal);
  return trials.map((trial, index) => ({
    values: trial.parameters,
    loss: losses[index],
    group: groupOf(trial),
  }));
}
