import { charge, furthestBehind } from '../base/stride.js';
import type { QueueUpdate, SolverRecord } from '../model/record.js';
import { secondsOf, type Solver } from '../model/solver.js';
import type { Test } from '../model/test.js';
import { isSettled, type TestState } from '../model/test-state.js';
import {
  type Account,
  type Candidate,
  closeGrant,
  grant,
  openAccount,
  pausedLanesOf,
  type TaskAccount,
  unfinishedIn,
} from './account.js';
import type { Assignment, Limits, Moment, SliceOutcome } from './assignment.js';
import type { Pins } from './pins.js';
import { type Setback, setbackOf, setbackOfFirstLook } from './retries.js';
import { type Allowance, allowanceOf, mayDoubleOthers, shortenWait, weightsOf } from './shares.js';
import { hasUntried, nextCandidate, readyIn, shareOf, statesAfter, untriedIn } from './solver-queue.js';
import { endsOnce } from './solver-state.js';
import { TaskQueue, type Weights } from './task-queue.js';
import { byWait, type Filter, isUntried, TestQueue, turnIn } from './test-queue.js';
import { freshnessOf, paceOf, weightOf } from './test-weight.js';
import { type Lenders, lendersAmong } from './tuning/values.js';
import { type Tuning, turnInSteps, turnOf, turnOfOnce } from './turn.js';

export interface SchedulerSettings extends Limits, Pins {
  seed: string;
  weights?: Weights;
  /** The solvers' records on tests that are not part of this run, by task. */
  recordsElsewhere?: ReadonlyMap<string, SolverRecord[]>;
}

/** A slice with less than this left is not stopped to make room for an untried solver. */
const SECONDS_WORTH_WAITING = 2;

/** Which of one task's tests is next. */
function nextAmong<Kind extends Account>(
  queue: TestQueue<Kind>,
  isReady: Filter,
  mayPassLook: Filter,
  elapsed: number,
): Kind | undefined {
  const weigh = weightsOf(queue.totals);
  const mayShare = ({ task, instance }: Test): boolean => !task.isSearchedAlone?.(instance);
  const isOpen: Filter = (one) => isReady(one) && (one.running.size === 0 || mayShare(one.test));
  const inReach: Filter = (one) => weigh(one) > 0 && mayPassLook(one);
  return (
    queue.first('untried', (one) => isOpen(one) && isUntried(one, elapsed), inReach) ??
    queue.first('all', isOpen, inReach)
  );
}

/**
 * Decides which test runs next: first looks, then by stride scheduling. It reads records and writes none; what a
 * slice changes in them is returned.
 */
export class Scheduler<Entry extends TestState> {
  private readonly accounts = new Map<TestState, Account<Entry>>();
  private readonly queues = new Map<TaskAccount, TestQueue<Account<Entry>>>();
  /** Those that have worked on some test in this run. */
  private readonly working = new WeakSet<Solver>();
  private readonly firstLooks: Account<Entry>[] = [];
  private readonly lendersAtStart: Lenders;
  private readonly tasks: TaskQueue;
  private lastTurn: number;
  private hasFinishedSearch = false;

  constructor(
    selected: Entry[],
    private readonly settings: SchedulerSettings,
  ) {
    this.tasks = new TaskQueue(settings.weights);
    this.lendersAtStart = lendersAmong(selected, settings.recordsElsewhere);
    this.lastTurn = selected.reduce((last, test) => Math.max(last, turnIn(test)), 0);
  }

  get hasWork(): boolean {
    const hasSearch = (queue: TestQueue<Account<Entry>>): unknown =>
      queue.first('all', () => true, this.hasStepsLeft);
    return this.firstLooks.length > 0 || [...this.queues.values()].some(hasSearch);
  }

  /** Whether some test is untried, or gained in its last slice. */
  get isImproving(): boolean {
    const isActive: Filter = (one) => this.hasStepsLeft(one) || one.running.size > 0;
    return [...this.tasks.weigh(this.queues).values()].some(({ totals, searched }) => {
      const weigh = weightsOf(totals);
      return searched.some(
        (one) => weigh(one) > 0 && isActive(one) && (one.isImproving || hasUntried(one, Infinity)),
      );
    });
  }

  /** Whether a search of the test has succeeded in this run. */
  hasWorked(test: Entry): boolean {
    return this.accounts.get(test)?.candidates.some(({ hasWorked }) => hasWorked) ?? false;
  }

  /** Starts to schedule tests. One with no solver gets only its first look. */
  admit(tests: Entry[], solversOf: (test: Entry) => Solver[]): void {
    if (tests.length === 0) return;
    // A test that joins late has saved up no time.
    const fronts = new Map(
      [...this.queues].map(([task, { totals }]) => [task, totals.count && totals.front]),
    );
    for (const test of tests) {
      const task = this.tasks.accountOf(test.task.name);
      const account = openAccount(test, task, solversOf(test), this.settings);
      account.virtualTime = fronts.get(task) ?? 0;
      if (this.hasFinishedSearch && untriedIn(account, Infinity)) this.tasks.allowOutOfTurn(task);
      this.accounts.set(test, account);
      this.queueOf(account).update(account);
      // Under a checker program, a first look gives no answer.
      if (test.record.hasFirstLook && (test.best || test.task.isProgram)) this.updateWeight(account);
      else this.firstLooks.push(account);
    }
    this.firstLooks.sort(byWait);
  }

  /** Stops scheduling a test. Its running slices must not be handed back. */
  withdraw(test: Entry, elapsed: number): void {
    const { account } = this.ownersOf({ test });
    const { task, running } = account;
    for (const { endsAt, taskWeight } of running.values()) charge(task, elapsed - endsAt, taskWeight);
    const look = this.firstLooks.indexOf(account);
    if (look >= 0) this.firstLooks.splice(look, 1);
    this.queueOf(account).remove(account);
    this.accounts.delete(test);
  }

  /** The slice to stop, if tests that have just joined would wait long to try a solver. The youngest loses least. */
  inTheWayOf(tests: Entry[], { elapsed, capacity }: Moment): Pick<Assignment, 'test' | 'lane'> | undefined {
    const isNew = (test: Entry): unknown =>
      !isSettled(test) && untriedIn(this.ownersOf({ test }).account, elapsed);
    const long = [...this.accounts.values()]
      .flatMap(({ test, running }) => [...running].map(([lane, given]) => ({ test, lane, ...given })))
      .filter(({ endsAt }) => endsAt - elapsed > SECONDS_WORTH_WAITING);
    if (this.settings.steps !== undefined || long.length < capacity || !tests.some(isNew)) return undefined;
    return long
      .filter(({ candidate }) => !candidate.solver.isOnce)
      .sort((one, other) => one.endsAt - one.seconds - (other.endsAt - other.seconds))
      .at(-1);
  }

  /** Undefined if there is nothing to start until a running slice or a pause ends. */
  next(now: Moment): Assignment<Entry> | undefined {
    const { steps } = this.settings;
    const look = this.firstLooks.at(0);
    // First looks come before searches. But one that took up a whole run must let the other tests go first in the next.
    const mayPassLook: Filter = (one) => !look || (one.granted === 0 && turnIn(one.test) < turnIn(look.test));
    const inReach: Filter = (one) => now.capacity > 0 && mayPassLook(one);
    const isReady: Filter = (one) => readyIn(one, now.elapsed).length > 0;
    const search =
      steps === undefined
        ? this.nextByTime(isReady, inReach, now)
        : this.nextBySteps(isReady, inReach, now, steps);
    if (look && !search) this.firstLooks.shift();
    const assignment = search ?? (look && { test: look.test });
    return assignment && { ...assignment, isEarly: !this.hasFinishedSearch };
  }

  finish(assignment: Assignment<Entry>, outcome: SliceOutcome): QueueUpdate {
    const { account, candidate } = this.ownersOf(assignment);
    if (!candidate && this.settings.steps === undefined)
      charge(account.task, outcome.seconds, account.task.weight);
    if (candidate && outcome.isComplete) {
      Object.assign(candidate, { failures: 0, hasWorked: true });
      this.working.add(candidate.solver);
    }
    // A slice that the end of the run cut short keeps its place in the queue, unless it could not have begun sooner.
    const isSentBack = outcome.isComplete ? candidate : assignment.isEarly;
    return { turn: isSentBack ? ++this.lastTurn : undefined, states: this.settle(assignment, outcome) };
  }

  /** Takes back a slice that its solver failed, to be given out again at once, after a pause, or not at all. */
  fail(assignment: Assignment<Entry>, outcome: SliceOutcome, elapsed: number): QueueUpdate & Setback {
    const { account, candidate } = this.ownersOf(assignment);
    if (!candidate) {
      const setback = setbackOfFirstLook(++account.failures);
      if (setback.pause !== null) return { ...setback, ...this.takeBack(assignment) };
      // A search can start from a saved answer, with no first look.
      if (account.test.best) this.updateWeight(account);
      return { ...setback, isFailing: account.weight === null, turn: ++this.lastTurn };
    }
    candidate.failures++;
    const isTrial = assignment.choice?.isTrial ?? false;
    const setback = setbackOf(account, candidate, isTrial, this.working.has(candidate.solver), this.settings);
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

  private queueOf({ task }: Account): TestQueue<Account<Entry>> {
    const goesLast: Filter = (one) =>
      this.settings.steps === undefined ? one.weight === 0 : !this.hasStepsLeft(one);
    const queue = this.queues.get(task) ?? new TestQueue<Account<Entry>>(goesLast);
    this.queues.set(task, queue);
    return queue;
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
  private nextBySteps(
    isReady: Filter,
    inReach: Filter,
    now: Moment,
    total: number,
  ): Assignment<Entry> | undefined {
    const isIdle: Filter = (one) => isReady(one) && one.running.size === 0;
    const offers = [...this.queues.values()].flatMap(
      (queue) => queue.first('all', isIdle, (one) => inReach(one) && this.hasStepsLeft(one)) ?? [],
    );
    const account = furthestBehind(offers, byWait);
    const candidate = account && nextCandidate(account, now.elapsed);
    if (!account || !candidate) return undefined;
    const { steps, ...turn } = turnInSteps(account, candidate, total, this.tuning);
    this.queueOf(account).update(account);
    return grant(
      account,
      { candidate, seconds: turn.seconds, weight: 1, taskWeight: 1, endsAt: Infinity },
      turn,
      { steps },
    );
  }

  private nextByTime(isReady: Filter, inReach: Filter, now: Moment): Assignment<Entry> | undefined {
    const { elapsed } = now;
    const { tasks } = this;
    const { seconds: deadline = Infinity } = this.settings;
    const byTask = tasks.weigh(this.queues);
    const nextWhere = (holds: Filter, mayGo = inReach): Account<Entry> | undefined =>
      tasks.next(
        [...byTask.values()].flatMap((queue) => nextAmong(queue, holds, mayGo, elapsed) ?? []),
        byWait,
      );
    const edited = nextWhere(
      (one) => untriedIn(one, elapsed) !== undefined,
      (one) => one.task.outOfTurn > 0 && inReach(one),
    );
    const account = edited ?? nextWhere(isReady);
    const candidate = account && nextCandidate(account, elapsed);
    if (!account || !candidate || elapsed >= deadline) return undefined;

    const { task } = account;
    if (!edited) tasks.noteTurn(task, now);
    const queue = this.queueOf(account);
    const { totals } = queue;
    const shares = tasks.sharesWith(byTask.keys(), now);
    const allowance = (): Allowance => {
      const tests = [...this.queues.values()].flatMap(({ searched }) => searched);
      return allowanceOf(
        account,
        shareOf(candidate, account),
        { tasks: shares, tests, totals },
        now,
        this.settings,
      );
    };
    const turn = candidate.solver.isOnce
      ? turnOfOnce(account.test, candidate, deadline - elapsed)
      : turnOf(account.test, candidate, allowance(), this.tuning);
    const { seconds } = turn;
    task.outOfTurn -= Math.max(seconds, candidate.solver.leastSeconds ?? 0);
    const weight = weightsOf(totals)(account);
    queue.update(account);
    return grant(
      account,
      { candidate, seconds, weight, taskWeight: task.weight, endsAt: elapsed + seconds },
      turn,
      { seconds },
    );
  }

  /** Closes a slice's grant, learns from it, and weighs its test again. */
  private settle(assignment: Assignment, outcome?: SliceOutcome): QueueUpdate['states'] {
    const { account, candidate } = this.ownersOf(assignment);
    const { choice, limit, lane = 0 } = assignment;
    let states;
    this.queueOf(account).update(account);
    if (candidate && choice && limit) {
      this.hasFinishedSearch = true;
      const seconds = closeGrant(account, lane, limit, outcome);
      const slice = outcome && { ...outcome, choice, seconds, allowed: secondsOf(limit) };
      states = slice && statesAfter(account, candidate, slice, this.tuning.lenders);
      candidate.isFinished ||= slice !== undefined && (endsOnce(slice) || slice.isUnsuited === true);
    }

    this.reweigh(account);
    return states;
  }

  /** The least weights follow the greatest, so a leap in one test's weight may raise the others' too. */
  private reweigh(account: Account<Entry>): void {
    const queue = this.queueOf(account);
    const before = queue.totals;
    const weighBefore = weightsOf(before);
    const ownBefore = weighBefore(account);
    this.updateWeight(account);
    const after = queue.totals;
    const weigh = weightsOf(after);
    const front = after.greatestWeight > 0 ? after.gainingFront : after.front;
    for (const one of mayDoubleOthers(before, after) ? queue.searched : [account]) {
      const factor = (one === account ? ownBefore : weighBefore(one)) / weigh(one);
      if (!(factor > 0 && factor < (one === account ? 1 : 0.5))) continue;
      shortenWait(one, front, factor);
      queue.update(one);
    }
    // Its record is about to change.
    queue.update(account);
  }

  private updateWeight(account: Account<Entry>): void {
    const { test } = account;
    // A cooling gains at its end, so one that is paused is not yet held against its test.
    const isMidway = (pausedLanesOf(test)?.length ?? 0) > 0;
    account.freshness = Math.max(freshnessOf(test), isMidway ? account.freshness || 1 : 0);
    account.weight = unfinishedIn(account).length > 0 ? weightOf(test, account.freshness) : null;
    account.pace = account.weight ? paceOf(test) : 0;
    this.queueOf(account).update(account);
  }
}
