import type { Solver } from '../model/solver.js';
import type { TestEntry } from '../store/test-entry.js';
import type { Assignment, Limits, SliceOutcome } from './assignment.js';
import type { Pins } from './pins.js';
import { Shares } from './shares.js';
import { FIRST_SLICE } from './slice-length.js';
import { SolverQueue } from './solver-queue.js';
import { TestAccount } from './test-account.js';
import { isSettled } from './test-weight.js';
import { Tuning, type TuningSettings } from './tuning/values.js';

export interface SchedulerSettings extends Limits, Pins, TuningSettings {
  /** The selected tests and those that share their inputs. An answer file must be whole, so all get first answers. */
  allTests?: TestEntry[];
}

type Filter = (account: TestAccount) => boolean;

/** Those that have waited longest come first, so that short runs in a row reach every test. */
function byWait(one: TestEntry, other: TestEntry): number {
  return (
    one.turn - other.turn ||
    Number(one.best !== null) - Number(other.best !== null) ||
    one.input.source.text.length - other.input.source.text.length
  );
}

/** Decides which test runs next, and for how long: first looks, then stride scheduling (Waldspurger and Weihl). */
export class Scheduler {
  /** Those whose saved answers are still being judged. */
  private waiting: TestEntry[];
  private readonly selected: Set<TestEntry>;
  private readonly firstLooks: TestEntry[] = [];
  private readonly accounts = new Map<TestEntry, TestAccount>();
  private readonly tuning: Tuning;
  private lastTurn: number;
  private hasFinishedSearch = false;

  constructor(
    selected: TestEntry[],
    private readonly settings: SchedulerSettings,
    private readonly executor: { readonly capacity: number },
  ) {
    this.waiting = settings.allTests ?? selected;
    this.selected = new Set(selected);
    this.tuning = new Tuning(selected, settings);
    this.lastTurn = selected.reduce((last, { turn }) => Math.max(last, turn), 0);
  }

  get hasWork(): boolean {
    return this.firstLooks.length > 0 || this.furthestBehind(this.hasStepsLeft) !== undefined;
  }

  /** Whether some test is untried, or gained in its last slice. */
  get isImproving(): boolean {
    const shares = this.shares();
    const isActive: Filter = (one) =>
      shares.weightOf(one) > 0 && (this.hasStepsLeft(one) || one.running.size > 0);
    const mayGain: Filter = (one) => one.isImproving || one.solvers.hasUntried(Infinity);
    return this.furthestBehind((one) => isActive(one) && mayGain(one)) !== undefined;
  }

  /** Starts to schedule the tests whose saved answers have been judged since the last call. */
  admitJudgedTests(): void {
    const judged = this.waiting.filter(({ input }) => input.isJudged);
    if (judged.length === 0) return;
    this.waiting = this.waiting.filter(({ input }) => !input.isJudged);
    for (const test of judged) {
      if (this.selected.has(test))
        this.accounts.set(test, new TestAccount(test, new SolverQueue(test, this.settings, this.tuning)));
      if (test.best && test.hasFirstLook) this.accounts.get(test)?.updateWeight();
      else this.firstLooks.push(test);
    }
    this.firstLooks.sort(byWait);
  }

  /** Undefined if there is nothing to start until a running slice or a pause ends. */
  next(elapsed: number): Assignment | undefined {
    const { steps } = this.settings;
    const look = this.firstLooks.at(0);
    // First looks come before searches. But one that took up a whole run must let the other tests go first in the next.
    const mayPassLook: Filter = (one) => !look || (one.granted === 0 && one.test.turn < look.turn);
    const isReady: Filter = (one) => mayPassLook(one) && one.solvers.next(elapsed) !== undefined;
    const search =
      steps === undefined ? this.nextByTime(elapsed, isReady) : this.nextBySteps(elapsed, steps, isReady);
    return search ? { ...search, isEarly: !this.hasFinishedSearch } : this.nextFirstLook();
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
    if (outcome.isComplete ? limit : isEarly) this.sendToBack(test);
    this.updateAccount(assignment, outcome);
  }

  /**
   * Takes back a slice that failed, so that it is given out again: at the given second of the run or later, or with
   * null not at all. With no `outcome`, the failure was not its solver's.
   */
  retry(assignment: Assignment, notBefore: number | null = 0, outcome?: SliceOutcome): void {
    const { test, choice, limit } = assignment;
    if (!choice && notBefore !== null) return void this.firstLooks.push(test);
    this.sendToBack(test);
    const account = this.accounts.get(test);
    if (!choice || !limit || !account) return void this.accounts.delete(test);
    const solver = account.solvers.accountOf(choice);
    if (notBefore === null) solver.isFinished = true;
    else solver.pausedUntil = notBefore;
    if ('steps' in limit) account.granted -= limit.steps;
    this.updateAccount(assignment, outcome);
  }

  private readonly hasStepsLeft: Filter = ({ granted }) => granted < (this.settings.steps ?? Infinity);

  private updateAccount(assignment: Assignment, outcome?: SliceOutcome): void {
    this.hasFinishedSearch ||= assignment.limit !== undefined;
    const account = this.accounts.get(assignment.test);
    if (!account) return;
    account.finish(assignment, outcome);
    const before = this.shares().weightOf(account);
    account.updateWeight();
    const shares = this.shares();
    const after = shares.weightOf(account);
    if (before > 0 && after > before) {
      // A test whose weight has risen need not sit out the long wait that its low weight gave it.
      const now = this.furthestBehind((one) => shares.weightOf(one) > 0)?.virtualTime ?? 0;
      account.virtualTime = now + ((account.virtualTime - now) * before) / after;
    }
  }

  private sendToBack(test: TestEntry): void {
    test.record.turn = ++this.lastTurn;
    test.input.hasUnsavedRecords = true;
  }

  /** One slice of a test at a time, so that what each starts from never depends on timing or threads. */
  private nextBySteps(elapsed: number, stepsPerTest: number, isReady: Filter): Assignment | undefined {
    const account = this.furthestBehind(
      (one) => one.running.size === 0 && this.hasStepsLeft(one) && isReady(one),
    );
    const solver = account?.solvers.next(elapsed);
    return solver && account?.startBySteps(solver, stepsPerTest);
  }

  private nextByTime(elapsed: number, isReady: Filter): Assignment | undefined {
    const { seconds: total, patience = Infinity } = this.settings;
    const shares = this.shares();
    const mayStart: Filter = (one) =>
      shares.weightOf(one) > 0 && (one.running.size === 0 || !one.test.isSearchedAlone) && isReady(one);
    const isNew: Filter = (one) => one.granted === 0 || one.solvers.hasUntried(elapsed);
    const account =
      this.furthestBehind((one) => isNew(one) && mayStart(one)) ?? this.furthestBehind(mayStart);
    const solver = account?.solvers.next(elapsed);
    const left = (total ?? Infinity) - elapsed;
    if (!account || !solver || left <= 0) return undefined;

    // So that all get their turns, one slice takes at most half its share of this run, or of the patience.
    const { capacity } = this.executor;
    const span = Math.min(total ?? 2 * elapsed, patience);
    const part = account.solvers.shareOf(solver);
    const fairShare = part * shares.fractionOf(account) * span * capacity;
    const fair = Math.min(Math.max(fairShare / 2, FIRST_SLICE.seconds), patience / 2);
    const ahead = (): number =>
      Math.min(
        part * shares.secondsAhead(account, capacity, elapsed, left),
        patience < Infinity ? fair : Infinity,
      );
    return account.startByTime(
      solver,
      solver.nextTurn({ fair, left }, ahead),
      shares.weightOf(account),
      elapsed,
    );
  }

  /** Of the tests that are being searched and pass the filter. */
  private furthestBehind(filter: Filter): TestAccount | undefined {
    let found: TestAccount | undefined;
    for (const account of this.accounts.values()) {
      if (account.weight === null || !filter(account)) continue;
      if (!found || (account.virtualTime - found.virtualTime || byWait(account.test, found.test)) < 0)
        found = account;
    }
    return found;
  }

  private shares(): Shares {
    return new Shares([...this.accounts.values()], new Set(this.waiting.map(({ input }) => input)).size);
  }
}
