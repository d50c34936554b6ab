import type { Horizon, Limit } from '../search/budget.js';
import type { Ledger } from '../workspace/ledger.js';
import type { TestEntry } from '../workspace/test-entry.js';
import { isSettled, weightOf } from './prospects.js';
import { finalVirtualTime } from './shares.js';
import { FIRST_SLICE, horizonOf, secondsOfSlice, secondsWithin, stepsOfSlice } from './slice-length.js';

export interface Limits {
  /** Wall time for the whole run. */
  seconds?: number;
  /** Moves for each test. */
  steps?: number;
  /** The seconds without a gain after which the run ends. */
  patience?: number;
}

/** A slice to run: a search within a limit or, with none, a first look. */
export interface Assignment {
  test: TestEntry;
  limit?: Limit;
  horizon?: Horizon;
  lane?: number;
  /** It began before any search of this run had ended, so it had all the time that the run could give. */
  isEarly: boolean;
}

/** How a slice went, if it did not fail. */
export interface SliceOutcome {
  isComplete: boolean;
  hasImproved: boolean;
}

/** What a test has had in this run. */
interface Account {
  test: TestEntry;
  /** For each lane with a running slice, the second of the run at which that is due to end. */
  running: Map<number, number>;
  /** Seconds or steps, as the run is limited. */
  granted: number;
  /** Time granted, each second divided by the test's weight at that moment. The lowest goes next. */
  virtualTime: number;
  /** Null once its search is over, and 0 if it can gain no points. */
  weight: number | null;
  /** It is untried, or gained in its last slice. */
  isImproving: boolean;
  /** In seconds of the run. */
  pausedUntil: number;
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

/** One with paused work if there is any, or else the lowest. */
function freeLaneOf({ test, running }: Account): number {
  let lane = test.pausedLanes?.find((paused) => !running.has(paused)) ?? 0;
  while (running.has(lane)) lane++;
  return lane;
}

/** Decides which test runs next, and for how long: first looks, then stride scheduling (Waldspurger and Weihl). */
export class Scheduler {
  private readonly unopened: Set<Ledger>;
  private readonly firstLooks: TestEntry[] = [];
  private readonly accounts = new Map<TestEntry, Account>();
  private lastTurn: number;
  private hasFinishedSearch = false;

  constructor(
    selected: TestEntry[],
    private readonly limits: Limits,
    private readonly executor: { readonly capacity: number },
  ) {
    this.unopened = new Set(selected.map((test) => test.ledger));
    this.lastTurn = selected.reduce((last, test) => Math.max(last, turnOf(test)), 0);
    for (const test of selected) {
      const account = {
        running: new Map<number, number>(),
        granted: 0,
        virtualTime: 0,
        weight: null,
        isImproving: true,
        pausedUntil: 0,
      };
      this.accounts.set(test, { test, ...account });
    }
  }

  get hasWork(): boolean {
    const { steps = Infinity } = this.limits;
    return this.firstLooks.length > 0 || this.neediest((one) => one.granted < steps) !== undefined;
  }

  get isImproving(): boolean {
    const { steps = Infinity } = this.limits;
    const weigh = this.weighing();
    return (
      this.neediest(
        (one) => weigh(one) > 0 && one.isImproving && (one.granted < steps || one.running.size > 0),
      ) !== undefined
    );
  }

  /** Starts to schedule the tests whose saved answers have been judged since the last call. */
  admitOpenTests(): void {
    const opened = [...this.unopened].filter((ledger) => ledger.isOpen);
    // An answer file must be whole, so a selected test's neighbours get first answers too.
    for (const test of opened.flatMap((ledger) => ledger.tests)) {
      const account = this.accounts.get(test);
      if (!test.best || !test.hasFirstLook) this.firstLooks.push(test);
      else if (account) account.weight = weightOf(test);
      this.unopened.delete(test.ledger);
    }
    if (opened.length > 0) this.firstLooks.sort(byWait);
  }

  /** Undefined if there is nothing to start until a running slice or a pause ends. */
  next(elapsed: number): Assignment | undefined {
    const { steps } = this.limits;
    const look = this.firstLooks.at(0);
    // A first look that took up a whole run and did not end must let the other tests go first in the next.
    const isOverdue = (one: Account): boolean =>
      one.granted === 0 && turnOf(one.test) < turnOf(look ?? one.test);
    const isEligible = (one: Account): boolean => one.pausedUntil <= elapsed && (!look || isOverdue(one));
    const search =
      steps === undefined ? this.nextByTime(elapsed, isEligible) : this.nextBySteps(steps, isEligible);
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

  finish(assignment: Assignment, { isComplete, hasImproved }: SliceOutcome): void {
    const { test, limit, lane, isEarly } = assignment;
    // A slice that the end of the run cut short keeps its place in the queue, unless it could not have begun sooner.
    if (isComplete ? limit : isEarly) this.countTurn(test);
    this.hasFinishedSearch ||= limit !== undefined;
    const account = this.accounts.get(test);
    if (!account) return;
    if (lane !== undefined) {
      account.running.delete(lane);
      account.isImproving = hasImproved;
    }
    const before = this.weighing()(account);
    account.weight = weightOf(test);
    const weigh = this.weighing();
    if (before > 0 && weigh(account) > before) {
      // A test that has come back to life need not sit out the wait that it was given when stale.
      const now = this.neediest((one) => weigh(one) > 0)?.virtualTime ?? 0;
      account.virtualTime = now + ((account.virtualTime - now) * before) / weigh(account);
    }
  }

  /** Takes back a slice that came to nothing, so that it is given out again, at the given time or later. */
  retry(assignment: Assignment, notBefore = 0): void {
    const { test, limit } = assignment;
    if (!limit) return void this.firstLooks.push(test);
    const account = this.accounts.get(test);
    if (account) {
      if ('steps' in limit) account.granted -= limit.steps;
      account.pausedUntil = notBefore;
    }
    this.finish(assignment, { isComplete: true, hasImproved: false });
  }

  drop(test: TestEntry): void {
    this.countTurn(test);
    this.accounts.delete(test);
  }

  private countTurn(test: TestEntry): void {
    test.record.turn = ++this.lastTurn;
    test.ledger.hasUnsavedRecords = true;
  }

  /** One slice of a test at a time, so that what each starts from never depends on timing or threads. */
  private nextBySteps(
    stepsPerTest: number,
    isEligible: (account: Account) => boolean,
  ): Assignment | undefined {
    const account = this.neediest(
      (one) => one.running.size === 0 && one.granted < stepsPerTest && isEligible(one),
    );
    if (!account) return undefined;
    const left = stepsPerTest - account.granted;
    const steps = stepsOfSlice(account.granted, left);
    const horizon = account.test.pausedLanes && { length: left, isFirm: true };
    return { ...this.grant(account, steps, 1, Infinity), limit: { steps }, horizon };
  }

  private nextByTime(elapsed: number, isEligible: (account: Account) => boolean): Assignment | undefined {
    const { seconds: total, patience = Infinity } = this.limits;
    const weigh = this.weighing();
    const account = this.neediest(
      (one) => weigh(one) > 0 && (one.running.size === 0 || !one.test.isSearchedAlone) && isEligible(one),
    );
    const left = (total ?? Infinity) - elapsed;
    if (!account || left <= 0) return undefined;
    // Earlier runs count towards growth, but one slice takes at most half the test's share of this run, or of the patience.
    const span = Math.min(total ?? 2 * elapsed, patience);
    const fairShare = (span * this.executor.capacity * weigh(account)) / this.totalWeight(weigh, account);
    const fair = Math.min(Math.max(fairShare / 2, FIRST_SLICE.seconds), patience / 2);
    const facts = { spent: account.test.record.seconds, fair, left };
    const horizon =
      account.test.pausedLanes &&
      horizonOf(facts, Math.min(this.shareOf(account, elapsed, left), patience < Infinity ? fair : Infinity));
    const seconds = horizon ? secondsWithin(horizon) : secondsOfSlice(facts);
    return {
      ...this.grant(account, seconds, weigh(account), elapsed + seconds),
      limit: { seconds },
      horizon,
    };
  }

  /** The seconds that one thread can still give to a test, if the weights stay as they are. */
  private shareOf(account: Account, elapsed: number, left: number): number {
    if (left === Infinity) return left;
    const weigh = this.weighing();
    let free = left * this.executor.capacity;
    const claims = [...this.unopened].map(() => ({ weight: weigh(account), virtualTime: 0 }));
    for (const one of this.accounts.values()) {
      for (const endsAt of one.running.values()) free -= Math.max(endsAt - elapsed, 0);
      if (weigh(one) > 0) claims.push({ weight: weigh(one), virtualTime: one.virtualTime });
    }
    return Math.min(weigh(account) * (finalVirtualTime(claims, free) - account.virtualTime), left);
  }

  private grant(account: Account, amount: number, weight: number, endsAt: number): Assignment {
    const lane = freeLaneOf(account);
    account.running.set(lane, endsAt);
    account.granted += amount;
    account.virtualTime += amount / weight;
    return { test: account.test, lane, isEarly: !this.hasFinishedSearch };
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
