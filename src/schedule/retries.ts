import { solverRecordIn } from '../model/record.js';
import { hasChoices } from '../model/task.js';
import { type Account, type Candidate, unfinishedIn } from './account.js';
import type { Limits } from './assignment.js';

/** A trial may fail only because of its values, so trials get more tries. */
const TRIES_WITHOUT_PAUSE = { plain: 3, trial: 10 };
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
  /** Another solver still works on the test. */
  hasWorkingOther: boolean;
}

/** A first look is the same each time, and so is its failure: no pause would help. */
export function setbackOfFirstLook(failures: number): Setback {
  return { failures, pause: failures < TRIES_WITHOUT_PAUSE.plain ? 0 : null, hasWorkingOther: false };
}

/** `all` are the run's accounts. */
export function setbackOf(
  account: Account,
  candidate: Candidate,
  isTrial: boolean,
  all: Account[],
  { steps, seconds }: Limits,
): Setback {
  const { failures, solver } = candidate;
  const { task, record } = account.test;
  const hasWorkingOther = unfinishedIn(account).some(
    (other) => other !== candidate && other.failures < TRIES_WITHOUT_PAUSE.plain,
  );
  const pauses = failures - TRIES_WITHOUT_PAUSE[isTrial ? 'trial' : 'plain'];
  if (pauses < 0) return { failures, pause: 0, hasWorkingOther };

  const hasEverWorked = hasChoices(task)
    ? solverRecordIn(record, solver.name).slices > 0
    : candidate.hasWorked || record.steps > 0;
  const worksElsewhere = all.some(({ candidates }) =>
    candidates.some((one) => one.solver === solver && one.hasWorked),
  );
  // It may only be waiting for another solver's answer to start from.
  const isWorthWaitingFor =
    steps === undefined
      ? hasEverWorked || hasWorkingOther || (seconds !== undefined && worksElsewhere)
      : hasEverWorked && pauses < MOST_PAUSES_UNDER_STEPS;
  const pause = Math.min(PAUSE_SECONDS.first * 2 ** pauses, PAUSE_SECONDS.longest);
  return { failures, pause: isWorthWaitingFor ? pause : null, hasWorkingOther };
}
