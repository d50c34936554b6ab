import { sumBy } from '../base/collections.js';
import type { Claim } from '../base/stride.js';
import type { Account } from './account.js';
import type { Limits, Moment } from './assignment.js';
import { FIRST_SLICE, type TimeFacts } from './slice-length.js';
import type { Totals } from './test-queue.js';

/** The least weight of a test that can gain, as a share of the greatest. More starves none, but wastes more on the hopeless. */
const LEAST_SHARE = 0.002;

/** The tests that are improving fast may claim this much beside the others' weight, however little they are worth. */
const SHARE_FOR_FAST = 1 / 3;

export interface Share extends Claim {
  weight: number;
}

function weightWhenFast({ weight, pace, greatestWeight }: Totals): number {
  return SHARE_FOR_FAST * Math.min(weight / Math.max(pace, 1), greatestWeight);
}

/** Whether a change in one test's weight may have more than doubled another's. */
export function mayDoubleOthers(before: Totals, after: Totals): boolean {
  return (
    after.greatestWeight > 2 * before.greatestWeight || weightWhenFast(after) > 2 * weightWhenFast(before)
  );
}

/** Gives the weights by which one task's tests share its time now. One that can gain no points has none while any other can. */
export function weightsOf(totals: Totals): (account: Pick<Account, 'weight' | 'pace'>) => number {
  const [greatest, whenFast] = [totals.greatestWeight, weightWhenFast(totals)];
  return ({ weight, pace }) => {
    if (weight === null) return 0;
    if (weight === 0) return greatest > 0 ? 0 : 1;
    return Math.max(weight, LEAST_SHARE * greatest, pace * whenFast);
  };
}

/** A claim whose weight has risen need not sit out the long wait that its low weight gave it. */
export function shortenWait(claim: Claim, front: number, factor: number): void {
  claim.virtualTime = front + (claim.virtualTime - front) * factor;
}

/** What a share will get of these seconds, if each of them goes to the share that is furthest behind. */
function secondsFor(own: Share, all: Share[], seconds: number): number {
  let [weight, weightedTime, reached] = [0, 0, Infinity];
  for (const share of all.toSorted((one, other) => one.virtualTime - other.virtualTime)) {
    if (share.virtualTime >= reached) break;
    weight += share.weight;
    weightedTime += share.weight * share.virtualTime;
    reached = (weightedTime + seconds) / weight;
  }
  return own.weight * (reached - own.virtualTime);
}

/** What a run can give one solver on one test, in seconds. */
export interface Allowance extends Omit<TimeFacts, 'spent'> {
  /** What the solver can expect there in the rest of the run. */
  ahead: () => number;
}

/** Who shares a run with a test. */
export interface Rivals {
  tasks: Share[];
  /** The tests of all tasks. */
  tests: Account[];
  /** Of the test's own task. */
  totals: Totals;
}

function fractionOf(own: Share, all: Share[]): number {
  return own.weight / sumBy(all, ({ weight }) => weight);
}

/** The allowance of a solver that gets this `part` of its test's time. */
export function allowanceOf(
  account: Account,
  part: number,
  { tasks, tests, totals }: Rivals,
  { elapsed, capacity, waitingInputs }: Moment,
  { seconds: total, patience = Infinity }: Limits,
): Allowance {
  const { task } = account;
  const siblings = tests.filter((one) => one.task === task);
  const weigh = weightsOf(totals);
  const shareOf = (one: Account): Share => ({ weight: weigh(one), virtualTime: one.virtualTime });
  const own = shareOf(account);
  const waiting = Array<Share>(waitingInputs?.get(task.name) ?? 0).fill({ ...own, virtualTime: 0 });
  const shares = [...waiting, ...siblings.map(shareOf).filter(({ weight }) => weight > 0)];
  const left = (total ?? Infinity) - elapsed;

  // So that all get their turns, one slice takes at most half its share of this run, or of the patience.
  const span = Math.min(total ?? 2 * elapsed, patience);
  const fairShare = part * fractionOf(own, shares) * fractionOf(task, tasks) * span * capacity;
  const fair = Math.min(Math.max(fairShare / 2, FIRST_SLICE.seconds), patience / 2);

  function ahead(): number {
    const grants = tests.flatMap(({ running }) => [...running.values()]);
    const free = left * capacity - sumBy(grants, ({ endsAt }) => Math.max(endsAt - elapsed, 0));
    const seconds =
      left === Infinity ? left : Math.min(secondsFor(own, shares, secondsFor(task, tasks, free)), left);
    return Math.min(part * seconds, patience < Infinity ? fair : Infinity);
  }
  return { fair, left, lanes: account.running.size + 1, ahead };
}
