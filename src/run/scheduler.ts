import { hasChoices, secondsOf, STEPS_PER_SECOND } from '../tasks/solver.js';
import type { Solver } from '../tasks/task.js';
import type { Ledger } from '../workspace/ledger.js';
import type { TestEntry } from '../workspace/test-entry.js';
import type { Assignment, Limits, SliceOutcome } from './assignment.js';
import type { Pins } from './pins.js';
import { isSettled, weightOf } from './prospects.js';
import { finalVirtualTime } from './shares.js';
import { FIRST_SLICE, stepsOfSlice } from './slice-length.js';
import type { SolverAccount, Turn } from './solver-account.js';
import { SolverQueue } from './solver-queue.js';
import { Tuning, type TuningSettings } from './tuning.js';

export interface SchedulerSettings extends Limits, Pins, TuningSettings {}

/** A slice that is running. */
interface Grant {
  /** The second of the run at which it is due to end. */
  endsAt: number;
  /** The test's, as the slice began. */
  weight: number;
}

/** What a test has had in this run. */
interface Account {
  test: TestEntry;
  solvers: SolverQueue;
  /** By lane. */
  running: Map<number, Grant>;
  /** Seconds or steps, as the run is limited. */
  granted: number;
  /** Time granted, each second divided by the test's weight at that moment. The lowest goes next. */
  virtualTime: number;
  /** Null once its search is over, and 0 if it can gain no points. */
  weight: number | null;
  /** It is untried, or gained in its last slice. */
  isImproving: boolean;
}

/** The least weight of a test that can gain, as a share of the greatest, so that none starves. */
const LEAST_SHARE = 0.002;

function turnOf(test: TestEntry): number {
  return test.record.turn ?? 0;
}

/** Those that have waited longest come first, so that short runs in a row reach every test. */
function byWait(one: TestEntry, other: TestEntry): number {
  return (
    turnOf(one) - turnOf(other) ||
    Number(one.best !== null) - Number(other.best !== null) ||
    one.ledger.input.text.length - other.ledger.input.text.length
  );
}

/** The lowest, unless paused work is to be taken up. Other slices leave the lanes of such work free. */
function freeLaneOf({ test, running }: Account, resumes: boolean): number {
  const paused = (test.pausedLanes ?? []).filter((lane) => !running.has(lane));
  if (resumes && paused.length > 0) return paused[0];
  let lane = 0;
  while (running.has(lane) || paused.includes(lane)) lane++;
  return lane;
}

function weightFor({ test, solvers }: Account): number | null {
  return solvers.unfinished.length > 0 ? weightOf(test) : null;
}

/** Decides which test runs next, and for how long: first looks, then stride scheduling (Waldspurger and Weihl). */
export class Scheduler {
  private readonly unopened: Set<Ledger>;
  private readonly firstLooks: TestEntry[] = [];
  private readonly accounts = new Map<TestEntry, Account>();
  private readonly selected: Set<TestEntry>;
  private readonly tuning: Tuning;
  private lastTurn: number;
  private hasFinishedSearch = false;

  constructor(
    selected: TestEntry[],
    private readonly settings: SchedulerSettings,
    private readonly executor: { readonly capacity: number },
  ) {
    this.unopened = new Set(selected.map((test) => test.ledger));
    this.lastTurn = selected.reduce((last, test) => Math.max(last, turnOf(test)), 0);
    this.selected = new Set(selected);
    this.tuning = new Tuning(selected, settings);
  }

  get hasWork(): boolean {
    const { steps = Infinity } = this.settings;
    return this.firstLooks.length > 0 || this.neediest((one) => one.granted < steps) !== undefined;
  }

  get isImproving(): boolean {
    const { steps = Infinity } = this.settings;
    const weigh = this.weighing();
    return (
      this.neediest(
        (one) =>
          weigh(one) > 0 &&
          (one.isImproving || one.solvers.hasUntried(Infinity)) &&
          (one.granted < steps || one.running.size > 0),
      ) !== undefined
    );
  }

  /** Starts to schedule the tests whose saved answers have been judged since the last call. */
  admitOpenTests(): void {
    const opened = [...this.unopened].filter((ledger) => ledger.isOpen);
    // An answer file must be whole, so a selected test's neighbours get first answers too.
    for (const test of opened.flatMap((ledger) => ledger.tests)) {
      const account = this.selected.has(test) ? this.openAccount(test) : undefined;
      if (!test.best || !test.hasFirstLook) this.firstLooks.push(test);
      else if (account) account.weight = weightFor(account);
      this.unopened.delete(test.ledger);
    }
    if (opened.length > 0) this.firstLooks.sort(byWait);
  }

  /** Undefined if there is nothing to start until a running slice or a pause ends. */
  next(elapsed: number): Assignment | undefined {
    const { steps } = this.settings;
    const look = this.firstLooks.at(0);
    // A first look that took up a whole run and did not end must let the other tests go first in the next.
    const isOverdue = (one: Account): boolean =>
      one.granted === 0 && turnOf(one.test) < turnOf(look ?? one.test);
    const isEligible = (one: Account): boolean =>
      (!look || isOverdue(one)) && one.solvers.next(elapsed) !== undefined;
    const search =
      steps === undefined
        ? this.nextByTime(elapsed, isEligible)
        : this.nextBySteps(elapsed, steps, isEligible);
    return search ?? this.nextFirstLook();
  }

  nextFirstLook(): Assignment | undefined {
    const test = this.firstLooks.shift();
    return test && { test, isEarly: !this.hasFinishedSearch };
  }

  /** False once the test is settled or given up. */
  isNeeded({ test, limit }: Assignment): boolean {
    return !limit || (this.accounts.has(test) && !isSettled(test));
  }

  /** The test's solvers that may still run. */
  solversLeft(test: TestEntry): Solver[] {
    return this.accounts.get(test)?.solvers.unfinished.map(({ solver }) => solver) ?? [];
  }

  finish(assignment: Assignment, outcome: SliceOutcome): void {
    const { test, limit, isEarly } = assignment;
    // A slice that the end of the run cut short keeps its place in the queue, unless it could not have begun sooner.
    if (outcome.isComplete ? limit : isEarly) this.countTurn(test);
    this.settle(assignment, outcome);
  }

  /**
   * Takes back a slice that failed, so that it is given out again: at the given second of the run or later, or with
   * null not at all. With no `outcome`, the failure was not its solver's.
   */
  retry(assignment: Assignment, notBefore: number | null = 0, outcome?: SliceOutcome): void {
    const { test, choice, limit } = assignment;
    if (!choice || !limit) {
      if (notBefore !== null) return void this.firstLooks.push(test);
      this.accounts.delete(test);
      return this.countTurn(test);
    }
    this.countTurn(test);
    const account = this.accounts.get(test);
    if (!account) return;
    const solver = account.solvers.accountOf(choice);
    if (notBefore === null) solver.isFinished = true;
    else solver.pausedUntil = notBefore;
    if ('steps' in limit) account.granted -= limit.steps;
    this.settle(assignment, outcome);
  }

  private openAccount(test: TestEntry): Account {
    const solvers = new SolverQueue(test, this.settings, this.tuning);
    const account = {
      test,
      solvers,
      running: new Map(),
      granted: 0,
      virtualTime: 0,
      weight: null,
      isImproving: true,
    };
    this.accounts.set(test, account);
    return account;
  }

  /** Charges a slice for the time that it took, in place of what it was granted. */
  private charge(account: Account, { choice, limit, lane = 0 }: Assignment, outcome?: SliceOutcome): void {
    const grant = account.running.get(lane);
    if (!choice || !limit || !grant) return;
    account.running.delete(lane);
    account.isImproving = outcome?.hasImproved ?? false;
    const allowed = secondsOf(limit);
    const seconds = 'steps' in limit ? allowed : (outcome?.seconds ?? allowed);
    account.virtualTime += (seconds - allowed) / grant.weight;
    account.solvers.finish(choice, { allowed, seconds }, outcome);
    // A `once` solver needs the time that it needs, which must not use up the others' steps.
    const isFree = choice.solver.isOnce && outcome?.cutShortBy === null;
    if (isFree && 'steps' in limit) account.granted -= limit.steps;
  }

  private settle(assignment: Assignment, outcome?: SliceOutcome): void {
    this.hasFinishedSearch ||= assignment.limit !== undefined;
    const account = this.accounts.get(assignment.test);
    if (!account) return;
    this.charge(account, assignment, outcome);
    const before = this.weighing()(account);
    account.weight = weightFor(account);
    const weigh = this.weighing();
    if (before > 0 && weigh(account) > before) {
      // A test that has come back to life need not sit out the wait that it was given when stale.
      const now = this.neediest((one) => weigh(one) > 0)?.virtualTime ?? 0;
      account.virtualTime = now + ((account.virtualTime - now) * before) / weigh(account);
    }
  }

  private countTurn(test: TestEntry): void {
    test.record.turn = ++this.lastTurn;
    test.ledger.hasUnsavedRecords = true;
  }

  /** One slice of a test at a time, so that what each starts from never depends on timing or threads. */
  private nextBySteps(
    elapsed: number,
    stepsPerTest: number,
    isEligible: (account: Account) => boolean,
  ): Assignment | undefined {
    const account = this.neediest(
      (one) => one.running.size === 0 && one.granted < stepsPerTest && isEligible(one),
    );
    const solver = account?.solvers.next(elapsed);
    if (!account || !solver) return undefined;
    const { test, granted } = account;
    const { isOnce } = solver.solver;
    const left = stepsPerTest - granted;
    const share = account.solvers.shareOf(solver) / STEPS_PER_SECOND;
    const facts = { fair: (share * stepsPerTest) / 2, left: isOnce ? Infinity : left / STEPS_PER_SECOND };
    const turn = solver.nextTurn(facts, () => share * left);
    // A lone solver's slices do not depend on earlier runs, and it can count on all the steps.
    const isLone = !isOnce && !hasChoices(test.ledger.task);
    const steps = isLone
      ? stepsOfSlice(granted, left)
      : Math.max(Math.round(turn.seconds * STEPS_PER_SECOND), 1);
    const horizon = turn.horizon && { length: isLone ? left : steps, isFirm: true };
    return {
      ...this.grant(account, solver, turn, steps, { weight: 1, endsAt: Infinity }),
      limit: { steps },
      horizon,
    };
  }

  private nextByTime(elapsed: number, isEligible: (account: Account) => boolean): Assignment | undefined {
    const { seconds: total, patience = Infinity } = this.settings;
    const weigh = this.weighing();
    const mayStart = (one: Account): boolean =>
      weigh(one) > 0 && (one.running.size === 0 || !one.test.isSearchedAlone) && isEligible(one);
    const isNew = (one: Account): boolean => one.granted === 0 || one.solvers.hasUntried(elapsed);
    const account = this.neediest((one) => isNew(one) && mayStart(one)) ?? this.neediest(mayStart);
    const solver = account?.solvers.next(elapsed);
    const left = (total ?? Infinity) - elapsed;
    if (!account || !solver || left <= 0) return undefined;
    // Earlier runs count towards growth, but one slice takes at most half its share of this run, or of the patience.
    const span = Math.min(total ?? 2 * elapsed, patience);
    const part = account.solvers.shareOf(solver);
    const fairShare =
      (part * span * this.executor.capacity * weigh(account)) / this.totalWeight(weigh, account);
    const fair = Math.min(Math.max(fairShare / 2, FIRST_SLICE.seconds), patience / 2);
    const turn = solver.nextTurn({ fair, left }, () =>
      Math.min(part * this.shareOf(account, elapsed, left), patience < Infinity ? fair : Infinity),
    );
    const { seconds, horizon } = turn;
    const grant = { weight: weigh(account), endsAt: elapsed + seconds };
    return { ...this.grant(account, solver, turn, seconds, grant), limit: { seconds }, horizon };
  }

  /** The seconds that one thread can still give to a test, if the weights stay as they are. */
  private shareOf(account: Account, elapsed: number, left: number): number {
    if (left === Infinity) return left;
    const weigh = this.weighing();
    let free = left * this.executor.capacity;
    const claims = [...this.unopened].map(() => ({ weight: weigh(account), virtualTime: 0 }));
    for (const one of this.accounts.values()) {
      for (const { endsAt } of one.running.values()) free -= Math.max(endsAt - elapsed, 0);
      if (weigh(one) > 0) claims.push({ weight: weigh(one), virtualTime: one.virtualTime });
    }
    return Math.min(weigh(account) * (finalVirtualTime(claims, free) - account.virtualTime), left);
  }

  private grant(
    account: Account,
    solver: SolverAccount,
    turn: Turn,
    amount: number,
    grant: Grant,
  ): Assignment {
    const { choice, seconds, horizon } = turn;
    const lane = freeLaneOf(account, horizon !== undefined);
    account.running.set(lane, grant);
    account.granted += amount;
    account.virtualTime += amount / grant.weight;
    solver.running.set(choice, seconds);
    solver.pausedUntil = 0;
    return { test: account.test, choice, lane, isEarly: !this.hasFinishedSearch };
  }

  private neediest(isEligible: (account: Account) => boolean): Account | undefined {
    let neediest: Account | undefined;
    for (const account of this.accounts.values()) {
      if (account.weight === null || !isEligible(account)) continue;
      if (
        !neediest ||
        (account.virtualTime - neediest.virtualTime || byWait(account.test, neediest.test)) < 0
      )
        neediest = account;
    }
    return neediest;
  }

  /** Gives each test's weight as things stand. One that can gain no points has none while any other can. */
  private weighing(): (account: Account) => number {
    let greatest = 0;
    for (const { weight } of this.accounts.values()) greatest = Math.max(greatest, weight ?? 0);
    const idleWeight = greatest > 0 ? 0 : 1;
    return ({ weight }) =>
      weight === null ? 0 : weight === 0 ? idleWeight : Math.max(weight, LEAST_SHARE * greatest);
  }

  /** Inputs that are yet to open count as much as the next test, or the first to open would take their time. */
  private totalWeight(weigh: (account: Account) => number, next: Account): number {
    let total = this.unopened.size * weigh(next);
    for (const account of this.accounts.values()) total += weigh(account);
    return total;
  }
}
