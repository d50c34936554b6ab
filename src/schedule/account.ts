import type { Limit } from '../base/budget.js';
import { charge, type Claim } from '../base/stride.js';
import { secondsOf, type Solver } from '../model/solver.js';
import type { TestState } from '../model/test-state.js';
import type { Assignment, SliceOutcome } from './assignment.js';
import { type PinnedSolver, pinnedValuesOf, type Pins } from './pins.js';
import { hasRunOnce } from './solver-state.js';

/** One solver on one test, in this run. */
export interface Candidate extends PinnedSolver {
  /** In seconds of the run. */
  pausedUntil: number;
  /** It has run and is marked `once`, or it does not suit the test, or this run has given it up. */
  isFinished: boolean;
  /** In a row. */
  failures: number;
  hasWorked: boolean;
}

/** A slice that is running. */
export interface Grant {
  candidate: Candidate;
  seconds: number;
  /** The second of the run at which it is due to end. */
  endsAt: number;
  /** The test's, as the slice began. */
  weight: number;
  taskWeight: number;
}

/** What a task has had in this run. */
export interface TaskAccount extends Claim {
  readonly name: string;
  /** The weight that the user gave it. */
  readonly given: number;
  weight: number;
  /** The seconds for which its untried solvers may yet go before other tasks. */
  outOfTurn: number;
}

/** What a test has had in this run. What must outlast the run is in its record. */
export interface Account<Entry extends TestState = TestState> extends Claim {
  readonly test: Entry;
  readonly task: TaskAccount;
  readonly candidates: Candidate[];
  /** By lane. */
  readonly running: Map<number, Grant>;
  /** Seconds or steps, as the run is limited. */
  granted: number;
  /** Null while there is nothing to search for, and 0 if it can gain no points. */
  weight: number | null;
  /** As `freshnessOf` and `paceOf` gave them when it was last weighed. */
  freshness: number;
  pace: number;
  /** It is untried, or gained in its last slice. */
  isImproving: boolean;
  /** How often its first look has failed. */
  failures: number;
}

export function openAccount<Entry extends TestState>(
  test: Entry,
  task: TaskAccount,
  solvers: Solver[],
  pins: Pins,
): Account<Entry> {
  const candidates = solvers.map((solver): Candidate => {
    const pinned = pinnedValuesOf(solver, pins);
    const isFinished = solver.isOnce && hasRunOnce(test, solver, pinned);
    return { solver, pinned, pausedUntil: 0, isFinished, failures: 0, hasWorked: false };
  });
  const nothingYet = { granted: 0, virtualTime: 0, failures: 0, weight: null, isImproving: true };
  return { test, task, candidates, running: new Map(), freshness: 0, pace: 0, ...nothingYet };
}

/** The solvers that may still run. */
export function unfinishedIn({ candidates }: Account): Candidate[] {
  return candidates.filter(({ isFinished }) => !isFinished);
}

/** The lanes whose search was paused, to be resumed. Undefined if the task's search never pauses. */
export function pausedLanesOf({ task, record: { notes } }: TestState): number[] | undefined {
  return notes === null ? undefined : task.pausedLanes?.(notes);
}

/** The lowest, unless paused work is to be taken up. Other slices leave the lanes of such work free. */
function freeLane({ test, running }: Account, resumes: boolean): number {
  const paused = (pausedLanesOf(test) ?? []).filter((lane) => !running.has(lane));
  if (resumes && paused.length > 0) return paused[0];
  let lane = 0;
  while (running.has(lane) || paused.includes(lane)) lane++;
  return lane;
}

/** Charges a test and its task in advance for a slice. */
export function grant<Entry extends TestState>(
  account: Account<Entry>,
  given: Grant,
  { choice, horizon }: Pick<Assignment, 'choice' | 'horizon'>,
  limit: Limit,
): Assignment<Entry> {
  const lane = freeLane(account, horizon !== undefined);
  const amount = 'steps' in limit ? limit.steps : limit.seconds;
  account.running.set(lane, given);
  account.granted += amount;
  charge(account, amount, given.weight);
  charge(account.task, given.seconds, given.taskWeight);
  given.candidate.pausedUntil = 0;
  return { test: account.test, choice, limit, horizon, lane };
}

/** Charges a slice for the time that it took, in place of what it was granted. Returns that time, in seconds. */
export function closeGrant(account: Account, lane: number, limit: Limit, outcome?: SliceOutcome): number {
  const given = account.running.get(lane);
  const allowed = secondsOf(limit);
  const seconds = 'steps' in limit ? allowed : (outcome?.seconds ?? allowed);
  account.running.delete(lane);
  account.isImproving = outcome?.hasImproved ?? false;
  charge(account, seconds - allowed, given?.weight ?? 1);
  charge(account.task, seconds - allowed, given?.taskWeight ?? 1);
  // A `once` solver needs the time that it needs, which must not use up the others' steps.
  const isFree = (given?.candidate.solver.isOnce || outcome?.isUnsuited) && outcome?.cutShortBy === null;
  if (isFree && 'steps' in limit) account.granted -= limit.steps;
  return seconds;
}
