import { solverRecordIn } from '../model/record.js';
import { hasChoices } from '../model/task.js';
import { type Account, type Candidate, unfinishedIn } from './account.js';
import type { Limits } from './assignment.js';
import { isTuned } from './tuning/values.js';

/** A trial may fail only because of its values, so trials get more tries. */
const TRIES_WITHOUT_PAUSE = { plain: 3, trial: 10 };
/** A solver may work for only a few of its values, so a timed run tries many at once, and then goes on slowly. */
const SEEKING_VALUES = { tries: 200, pauseSeconds: 1 };
/** A run that is limited in steps has no clock to end it, so after this many pauses it gives a solver up. */
const MOST_PAUSES_UNDER_STEPS = 3;
/** Pauses double from the first to the longest, so that a broken solver costs little and a mended one is soon back. */
const PAUSE_SECONDS = { first: 0.25, longest: 300 };

/** What becomes of a slice that failed. */
export interface Setback {
  /** In a row. */
  failures: number;
  /** The seconds until it is tried again; null if it is given up. */
  pause: number | null;
  /** It keeps failing, and nothing else works on the test. */
  isFailing: boolean;
}

/** A first look is the same each time, and so is its failure: no pause would help. */
export function setbackOfFirstLook(failures: number): Setback {
  const isFailing = failures >= TRIES_WITHOUT_PAUSE.plain;
  return { failures, pause: isFailing ? null : 0, isFailing };
}

/** `worksElsewhere` says that the solver has worked on some test in this run. */
export function setbackOf(
  account: Account,
  candidate: Candidate,
  isTrial: boolean,
  worksElsewhere: boolean,
  { steps, seconds }: Limits,
): Setback {
  const { failures, solver, pinned } = candidate;
  const { task, record } = account.test;
  const hasWorkingOther = unfinishedIn(account).some(
    (other) => other !== candidate && other.failures < TRIES_WITHOUT_PAUSE.plain,
  );
  const seeksValues = steps === undefined && !solver.isOnce && isTuned(solver, pinned);
  const pauses = failures - TRIES_WITHOUT_PAUSE[isTrial || seeksValues ? 'trial' : 'plain'];
  const isFailing = !hasWorkingOther && (pauses >= 0 || (solver.isOnce && !account.test.best));
  if (pauses < 0 || (seeksValues && failures < SEEKING_VALUES.tries))
    return { failures, pause: 0, isFailing };

  const hasEverWorked = hasChoices(task)
    ? solverRecordIn(record, solver.name).slices > 0
    : candidate.hasWorked || record.steps > 0;
  // It may only be waiting for another solver's answer to start from.
  const isWorthWaitingFor =
    steps === undefined
      ? hasEverWorked || hasWorkingOther || (seconds !== undefined && (worksElsewhere || seeksValues))
      : hasEverWorked && pauses < MOST_PAUSES_UNDER_STEPS;
  const pause = seeksValues
    ? SEEKING_VALUES.pauseSeconds
    : Math.min(PAUSE_SECONDS.first * 2 ** pauses, PAUSE_SECONDS.longest);
  return { failures, pause: isWorthWaitingFor ? pause : null, isFailing };
}
