import type { Limit } from '../search/budget.js';
import type { TestEntry } from '../workspace/test-entry.js';

export interface Limits {
  /** Wall time for the whole run. */
  seconds?: number;
  /** Moves for each test. */
  steps?: number;
}

/** A slice to run: a search within a limit or, with none, a first look. */
export interface Assignment {
  test: TestEntry;
  limit?: Limit;
}

/** What a test has had in this run. */
interface Account {
  test: TestEntry;
  running: number;
  /** Seconds or steps, as the run is limited. */
  granted: number;
  /** Time granted, each second divided by the test's weight at that moment. The lowest goes next. */
  virtualTime: number;
  /** Null once nothing is left to gain. */
  weight: number | null;
}

const FIRST_SLICE = { seconds: 0.1, steps: 1_000_000 };
const LONGEST_SLICE = { seconds: 900, steps: 10_000_000_000 };
/** A slice is this many times as long as all of the test's earlier ones together. */
const GROWTH = 1;
/** The least share of its weight that a test keeps however often it repeats itself, so that none starves. */
const LEAST_HOPE = 0.01;

function weightOf(test: TestEntry): number | null {
  const { isOptimal, score, maxScore } = test.assess();
  if (isOptimal || !test.ledger.task.search) return null;
  // Points left overstate what can be won, since a full score may be out of reach: hence the narrow range.
  const stake = Math.min(Math.max((maxScore ?? 0) - (score ?? 0), 1), 3);
  return stake * Math.max((1 - test.staleness) ** 2, LEAST_HOPE);
}

/** Decides which test runs next, and for how long: first looks, then stride scheduling (Waldspurger and Weihl). */
export class Scheduler {
  private readonly firstLooks: TestEntry[];
  private readonly accounts = new Map<TestEntry, Account>();

  constructor(
    selected: TestEntry[],
    private readonly limits: Limits,
    private readonly executor: { readonly capacity: number },
  ) {
    // An answer file must be whole, so a selected test's neighbours get first answers too.
    const neighbours = [...new Set(selected.map((test) => test.ledger))].flatMap((ledger) => ledger.tests);
    this.firstLooks = neighbours
      .filter((test) => !test.best || !test.hasFirstLook)
      .sort((left, right) => left.ledger.input.text.length - right.ledger.input.text.length);
    for (const test of selected) {
      const weight = test.best && test.hasFirstLook ? weightOf(test) : null;
      this.accounts.set(test, { test, running: 0, granted: 0, virtualTime: 0, weight });
    }
  }

  get hasWork(): boolean {
    const { steps = Infinity } = this.limits;
    return this.firstLooks.length > 0 || this.neediest((one) => one.granted < steps) !== undefined;
  }

  /** Undefined if there is nothing to start until a running slice ends. */
  next(elapsed: number): Assignment | undefined {
    const { steps } = this.limits;
    return this.nextFirstLook() ?? (steps === undefined ? this.nextByTime(elapsed) : this.nextBySteps(steps));
  }

  nextFirstLook(): Assignment | undefined {
    const test = this.firstLooks.shift();
    return test && { test };
  }

  finish({ test, limit }: Assignment): void {
    const account = this.accounts.get(test);
    if (!account) return;
    if (limit) account.running--;
    const weight = weightOf(test);
    if (weight !== null && account.weight !== null && weight > account.weight) {
      // A test that has come back to life need not sit out the wait that it was given when stale.
      const now = this.neediest(() => true)?.virtualTime ?? 0;
      account.virtualTime = now + ((account.virtualTime - now) * account.weight) / weight;
    }
    account.weight = weight;
  }

  /** Takes back a slice that came to nothing, so that it is given out again. */
  retry(assignment: Assignment): void {
    const { test, limit } = assignment;
    const account = this.accounts.get(test);
    if (account && limit && 'steps' in limit) account.granted -= limit.steps;
    if (limit) this.finish(assignment);
    else this.firstLooks.push(test);
  }

  drop(test: TestEntry): void {
    this.accounts.delete(test);
  }

  /** One slice of a test at a time, so that what each starts from never depends on timing or threads. */
  private nextBySteps(stepsPerTest: number): Assignment | undefined {
    const account = this.neediest((one) => one.running === 0 && one.granted < stepsPerTest);
    if (!account) return undefined;
    const steps = lastOrWhole(grown(account.granted, 'steps'), stepsPerTest - account.granted);
    return grant(account, steps, { steps });
  }

  private nextByTime(elapsed: number): Assignment | undefined {
    const account = this.neediest((one) => one.running === 0 || !one.test.isSearchedAlone);
    const left = (this.limits.seconds ?? Infinity) - elapsed;
    if (!account || left <= 0) return undefined;
    // Earlier runs count towards growth, but one slice takes at most half the test's share of this run.
    const horizon = this.limits.seconds ?? 2 * elapsed;
    const fairShare = (horizon * this.executor.capacity * (account.weight ?? 0)) / this.totalWeight();
    const wanted = Math.min(
      grown(account.test.record.seconds, 'seconds'),
      Math.max(fairShare / 2, FIRST_SLICE.seconds),
    );
    const seconds = lastOrWhole(wanted, left);
    return grant(account, seconds, { seconds });
  }

  private neediest(isEligible: (account: Account) => boolean): Account | undefined {
    let neediest: Account | undefined;
    for (const account of this.accounts.values()) {
      if (account.weight === null || !isEligible(account)) continue;
      if (!neediest || account.virtualTime < neediest.virtualTime) neediest = account;
    }
    return neediest;
  }

  private totalWeight(): number {
    let total = 0;
    for (const { weight } of this.accounts.values()) total += weight ?? 0;
    return total;
  }
}

function grown(spent: number, unit: 'seconds' | 'steps'): number {
  return Math.min(Math.max(spent * GROWTH, FIRST_SLICE[unit]), LONGEST_SLICE[unit]);
}

/** A slice takes in the remainder where that would be too short to be of use. */
function lastOrWhole(wanted: number, left: number): number {
  return left < 1.5 * wanted ? left : wanted;
}

function grant(account: Account, amount: number, limit: Limit): Assignment {
  account.running++;
  account.granted += amount;
  account.virtualTime += amount / (account.weight ?? 1);
  return { test: account.test, limit };
}
