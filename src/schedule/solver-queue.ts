// Shares one test's time between its solvers.

import { sumBy } from '../base/collections.js';
import { charge, furthestBehind } from '../base/stride.js';
import { solverRecordIn, type SolverState } from '../model/record.js';
import { isSpecialist } from '../model/solver.js';
import { type Account, type Candidate, type Grant, unfinishedIn } from './account.js';
import { type EndedSlice, stateAfter, weightOfSolver } from './solver-state.js';
import { type Lenders, valuesFor } from './tuning/values.js';

/** With fewer trials, a report would show guesses as if they had been learnt. */
const TRIALS_BEFORE_TUNED = 10;
/**
 * A strategy that suits only some tests nearly always does best on them, and a short run is over before gains can show
 * that. So a general one has this much of its weight there. It still takes over if it alone gains.
 */
const BESIDE_A_SPECIALIST = 0.1;

function stateOf({ test }: Account, { solver }: Candidate): SolverState {
  return solverRecordIn(test.record, solver.name).state;
}

/** Multiplies a solver's weight. */
function standingOf(candidate: Candidate, account: Account): number {
  const isGeneral = candidate.solver.kind === 'search' && !isSpecialist(candidate.solver);
  return isGeneral && unfinishedIn(account).some(({ solver }) => isSpecialist(solver))
    ? BESIDE_A_SPECIALIST
    : 1;
}

function weightOf(candidate: Candidate, account: Account): number {
  return standingOf(candidate, account) * weightOfSolver(stateOf(account, candidate));
}

function grantsTo(candidate: Candidate, { running }: Account): Grant[] {
  return [...running.values()].filter((grant) => grant.candidate === candidate);
}

export function readyIn(account: Account, elapsed: number): Candidate[] {
  return unfinishedIn(account).filter(
    (one) => one.pausedUntil <= elapsed && !(one.solver.isOnce && grantsTo(one, account).length > 0),
  );
}

/** A solver that is new or changed, and can start now. */
export function untriedIn(account: Account, elapsed: number): Candidate | undefined {
  return readyIn(account, elapsed).find(
    (one) => stateOf(account, one).spent === 0 && grantsTo(one, account).length === 0,
  );
}

/** Whether one of several solvers is untried. */
export function hasUntried(account: Account, elapsed: number): boolean {
  return account.candidates.length > 1 && untriedIn(account, elapsed) !== undefined;
}

/** Whose turn it is on a test: an untried solver's, or else by stride scheduling, with running slices counted. */
export function nextCandidate(account: Account, elapsed: number): Candidate | undefined {
  const claims = readyIn(account, elapsed).map((candidate) => {
    const state = stateOf(account, candidate);
    const claim = { candidate, virtualTime: state.wait };
    for (const { seconds } of grantsTo(candidate, account))
      charge(claim, seconds, weightOf(candidate, account));
    return claim;
  });
  return untriedIn(account, elapsed) ?? furthestBehind(claims)?.candidate;
}

/** A solver's share of its test's time, from 0 to 1. */
export function shareOf(candidate: Candidate, account: Account): number {
  const weigh = (one: Candidate): number => weightOf(one, account);
  const lasting = unfinishedIn(account).filter(({ solver }) => !solver.isOnce);
  return weigh(candidate) / Math.max(sumBy(lasting, weigh), weigh(candidate));
}

/** The solvers' states after a slice of one of them, by name. */
export function statesAfter(
  account: Account,
  candidate: Candidate,
  slice: EndedSlice,
  lenders: Lenders,
): Map<string, SolverState> {
  const { test, candidates } = account;
  const { solver } = candidate;
  const others = unfinishedIn(account).filter((one) => one !== candidate);
  // The general search runs seldom beside a specialist, so its rate is most likely that of the first, easy gains.
  const rivals = others.filter((one) => standingOf(one, account) === 1);
  const othersRate = Math.max(
    0,
    ...(isSpecialist(solver) ? rivals : others).map((one) => stateOf(account, one).rate),
  );
  let state = stateAfter(test, slice, othersRate, standingOf(candidate, account));
  if (slice.choice.isTrial && state.trials.length >= TRIALS_BEFORE_TUNED) {
    const own = { ...solverRecordIn(test.record, solver.name), state };
    state = { ...state, tuned: valuesFor(test, { solver, pinned: {} }, own, lenders) };
  }

  // The front of the queue stays at 0, where a new solver joins it. One that is paused saves up no time.
  const active = others.filter(({ pausedUntil }) => pausedUntil === 0);
  const front = Math.min(state.wait, ...active.map((one) => stateOf(account, one).wait));
  return new Map(
    candidates.map((one) => {
      const latest = one === candidate ? state : stateOf(account, one);
      return [one.solver.name, { ...latest, wait: Math.max(latest.wait - front, 0) }];
    }),
  );
}
