import { furthestBehind } from '../base/stride.js';
import type { QueueUpdate, SolverRecord } from '../model/record.js';
import { secondsOf, type Solver } from '../model/solver.js';
import type { Test } from '../model/test.js';
import type { TestState } from '../model/test-state.js';
import { type Account, type Candidate, closeGrant, grant, openAccount, unfinishedIn } from './account.js';
import type { Assignment, Limits, Moment, SliceOutcome } from './assignment.js';
import type { Pins } from './pins.js';
import { type Setback, setbackOf, setbackOfFirstLook } from './retries.js';
import { allowanceOf, weightsOf } from './shares.js';
import { hasUntried, nextCandidate, readyIn, shareOf, statesAfter } from './solver-queue.js';
import { endsOnce } from './solver-state.js';
import { weightOf } from './test-weight.js';
import { type Lenders, lendersAmong } from './tuning/values.js';
import { type Tuning, turnInSteps, turnOf } from './turn.js';

export interface SchedulerSettings extends Limits, Pins {
  seed: string;
  /** The solvers' records on tests that are not part of this run, by task. */
  recordsElsewhere?: ReadonlyMap<string, SolverRecord[]>;
}

type Filter = (account: Account) => boolean;

function turnIn({ record }: TestState): number {
  return record.turn ?? 0;
}

/** Those that have waited longest come first, so that short runs in a row reach every test. */
function byWait({ test: one }: Account, { test: other }: Account): number {
  return (
    turnIn(one) - turnIn(other) ||
    Number(one.best !== null) - Number(other.best !== null) ||
    one.input.source.text.length - other.input.source.text.length
  );
}

/**
 * Decides which test runs next: first looks, then by stride scheduling. It reads records and writes none; what a
 * slice changes in them is returned.
 */
export class Scheduler<Entry extends TestState> {
  private readonly accounts = new Map<TestState, Account<Entry>>();
  private readonly firstLooks: Account<Entry>[] = [];
  private readonly lendersAtStart: Lenders;
  private lastTurn: number;
  private hasFinishedSearch = false;

  constructor(
    selected: Entry[],
    private readonly settings: SchedulerSettings,
  ) {
    this.lendersAtStart = lendersAmong(selected, settings.recordsElsewhere);
    this.lastTurn = selected.reduce((last, test) => Math.max(last, turnIn(test)), 0);
  }

  get hasWork(): boolean {
    return this.firstLooks.length > 0 || this.searched.some(this.hasStepsLeft);
  }

  /** Whether some test is untried, or gained in its last slice. */
  get isImproving(): boolean {
    const weigh = weightsOf(this.searched);
    const isActive: Filter = (one) => weigh(one) > 0 && (this.hasStepsLeft(one) || one.running.size > 0);
    return this.searched.some((one) => isActive(one) && (one.isImproving || hasUntried(one, Infinity)));
  }

  /** Whether a search of the test has succeeded in this run. */
  hasWorked(test: Entry): boolean {
    return this.accounts.get(test)?.candidates.some(({ hasWorked }) => hasWorked) ?? false;
  }

  /** Starts to schedule tests. One with no solver gets only its first look. */
  admit(tests: Entry[], solversOf: (test: Entry) => Solver[]): void {
    if (tests.length === 0) return;
    // A test that joins late has saved up no time.
    const front = furthestBehind(this.searched)?.virtualTime ?? 0;
    for (const test of tests) {
      const account = openAccount(test, solversOf(test), this.settings);
      account.virtualTime = front;
      this.accounts.set(test, account);
      if (test.best && test.record.hasFirstLook) this.updateWeight(account);
      else this.firstLooks.push(account);
    }
    this.firstLooks.sort(byWait);
  }

  /** Stops scheduling a test. Its running slices must not be handed back. */
  withdraw(test: Entry): void {
    const look = this.firstLooks.findIndex((account) => account.test === test);
    if (look >= 0) this.firstLooks.splice(look, 1);
    this.accounts.delete(test);
  }

  /** Undefined if there is nothing to start until a running slice or a pause ends. */
  next(now: Moment): Assignment<Entry> | undefined {
    const { steps } = this.settings;
    const look = this.firstLooks.at(0);
    // First looks come before searches. But one that took up a whole run must let the other tests go first in the next.
    const mayPassLook: Filter = (one) => !look || (one.granted === 0 && turnIn(one.test) < turnIn(look.test));
    const ready = this.searched.filter(
      (one) => now.capacity > 0 && mayPassLook(one) && readyIn(one, now.elapsed).length > 0,
    );
    const search = steps === undefined ? this.nextByTime(ready, now) : this.nextBySteps(ready, now, steps);
    if (look && !search) this.firstLooks.shift();
    const assignment = search ?? (look && { test: look.test });
    return assignment && { ...assignment, isEarly: !this.hasFinishedSearch };
  }

  finish(assignment: Assignment<Entry>, outcome: SliceOutcome): QueueUpdate {
    const { candidate } = this.ownersOf(assignment);
    if (candidate && outcome.isComplete) Object.assign(candidate, { failures: 0, hasWorked: true });
    // A slice that the end of the run cut short keeps its place in the queue, unless it could not have begun sooner.
    const isSentBack = outcome.isComplete ? candidate : assignment.isEarly;
    return { turn: isSentBack ? ++this.lastTurn : undefined, states: this.settle(assignment, outcome) };
  }

  /** Takes back a slice that its solver failed, to be given out again at once, after a pause, or not at all. */
  fail(assignment: Assignment<Entry>, outcome: SliceOutcome, elapsed: number): QueueUpdate & Setback {
    const { account, candidate } = this.ownersOf(assignment);
    if (!candidate) {
      const setback = setbackOfFirstLook(++account.failures);
      const update = setback.pause === null ? { turn: ++this.lastTurn } : this.takeBack(assignment);
      return { ...setback, ...update };
    }
    candidate.failures++;
    const isTrial = assignment.choice?.isTrial ?? false;
    const setback = setbackOf(account, candidate, isTrial, [...this.accounts.values()], this.settings);
    if (setback.pause === null) candidate.isFinished = true;
    else candidate.pausedUntil = elapsed + setback.pause;
    return { ...setback, ...this.takeBack(assignment, outcome) };
  }

  /** With no `outcome` the slice was lost, and says nothing of its solver. */
  takeBack(assignment: Assignment<Entry>, outcome?: SliceOutcome): QueueUpdate {
    const { account } = this.ownersOf(assignment);
    const { limit } = assignment;
    if (!limit) {
      this.firstLooks.push(account);
      return {};
    }
    if ('steps' in limit) account.granted -= limit.steps;
    return { turn: ++this.lastTurn, states: this.settle(assignment, outcome) };
  }

  private get searched(): Account<Entry>[] {
    return [...this.accounts.values()].filter(({ weight }) => weight !== null);
  }

  /** Under `--steps`, timing must not change a result, so tests lend only what they knew as the run began. */
  private get tuning(): Tuning {
    const { seed, steps, recordsElsewhere } = this.settings;
    const latest: Lenders = (test) => lendersAmong([...this.accounts.keys()], recordsElsewhere)(test);
    return { seed, lenders: steps === undefined ? latest : this.lendersAtStart };
  }

  private readonly hasStepsLeft: Filter = ({ granted }) => granted < (this.settings.steps ?? Infinity);

  private ownersOf({ test, choice }: Assignment): { account: Account<Entry>; candidate?: Candidate } {
    const account = this.accounts.get(test);
    if (!account) throw new Error(`${test.label} is not being scheduled`);
    return { account, candidate: account.candidates.find(({ solver }) => solver === choice?.solver) };
  }

  /** One slice of a test at a time, so that what each starts from never depends on timing or threads. */
  private nextBySteps(ready: Account<Entry>[], now: Moment, total: number): Assignment<Entry> | undefined {
    const idle = ready.filter((one) => one.running.size === 0 && this.hasStepsLeft(one));
    const account = furthestBehind(idle, byWait);
    const candidate = account && nextCandidate(account, now.elapsed);
    if (!account || !candidate) return undefined;
    const { steps, ...turn } = turnInSteps(account, candidate, total, this.tuning);
    return grant(account, { candidate, seconds: turn.seconds, weight: 1, endsAt: Infinity }, turn, { steps });
  }

  private nextByTime(ready: Account<Entry>[], now: Moment): Assignment<Entry> | undefined {
    const { elapsed } = now;
    const weigh = weightsOf(this.searched);
    const mayShare = ({ task, instance }: Test): boolean => !task.isSearchedAlone?.(instance);
    const open = ready.filter((one) => weigh(one) > 0 && (one.running.size === 0 || mayShare(one.test)));
    const untried = open.filter((one) => one.granted === 0 || hasUntried(one, elapsed));
    const account = furthestBehind(untried, byWait) ?? furthestBehind(open, byWait);
    const candidate = account && nextCandidate(account, elapsed);
    if (!account || !candidate || elapsed >= (this.settings.seconds ?? Infinity)) return undefined;

    const allowance = allowanceOf(account, shareOf(candidate, account), this.searched, now, this.settings);
    const turn = turnOf(account.test, candidate, allowance, this.tuning);
    const { seconds } = turn;
    const given = { candidate, seconds, weight: weigh(account), endsAt: elapsed + seconds };
    return grant(account, given, turn, { seconds });
  }

  /** Closes a slice's grant, learns from it, and weighs its test again. */
  private settle(assignment: Assignment, outcome?: SliceOutcome): QueueUpdate['states'] {
    const { account, candidate } = this.ownersOf(assignment);
    const { choice, limit, lane = 0 } = assignment;
    let states;
    if (candidate && choice && limit) {
      this.hasFinishedSearch = true;
      const seconds = closeGrant(account, lane, limit, outcome);
      const slice = outcome && { ...outcome, choice, seconds, allowed: secondsOf(limit) };
      states = slice && statesAfter(account, candidate, slice, this.tuning.lenders);
      candidate.isFinished ||= slice !== undefined && endsOnce(slice);
    }

    const before = weightsOf(this.searched)(account);
    this.updateWeight(account);
    const weigh = weightsOf(this.searched);
    if (before > 0 && weigh(account) > before) {
      // A test whose weight has risen need not sit out the long wait that its low weight gave it.
      const front = furthestBehind(this.searched.filter((one) => weigh(one) > 0))?.virtualTime ?? 0;
      account.virtualTime = front + ((account.virtualTime - front) * before) / weigh(account);
    }
    return states;
  }

  private updateWeight(account: Account): void {
    account.weight = unfinishedIn(account).length > 0 ? weightOf(account.test) : null;
  }
}
