import { sumBy } from '../base/collections.js';
import type { Claim } from '../base/stride.js';
import type { Account } from './account.js';
import type { Limits, Moment } from './assignment.js';
import { FIRST_SLICE, type TimeFacts } from './slice-length.js';

/** The least weight of a test that can gain, as a share of the greatest. More starves none, but wastes more on the hopeless. */
const LEAST_SHARE = 0.002;

interface Share extends Claim {
  weight: number;
}

/** Gives the weights by which the tests share the time now. One that can gain no points has none while any other can. */
export function weightsOf(accounts: Account[]): (account: Account) => number {
  const greatest = accounts.reduce((most, { weight }) => Math.max(most, weight ?? 0), 0);
  return ({ weight }) => {
    if (weight === null) return 0;
    if (weight === 0) return greatest > 0 ? 0 : 1;
    return Math.max(weight, LEAST_SHARE * greatest);
  };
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

/** The allowance of a solver that gets this `part` of its test's time. */
export function allowanceOf(
  account: Account,
  part: number,
  all: Account[],
  { elapsed, capacity, waitingInputs = 0 }: Moment,
  { seconds: total, patience = Infinity }: Limits,
): Allowance {
  const weigh = weightsOf(all);
  const shareOf = (one: Account): Share => ({ weight: weigh(one), virtualTime: one.virtualTime });
  const own = shareOf(account);
  const waiting = Array<Share>(waitingInputs).fill({ ...own, virtualTime: 0 });
  const shares = [...waiting, ...all.map(shareOf).filter(({ weight }) => weight > 0)];
  const left = (total ?? Infinity) - elapsed;

  // So that all get their turns, one slice takes at most half its share of this run, or of the patience.
  const span = Math.min(total ?? 2 * elapsed, patience);
  const fairShare = part * (own.weight / sumBy(shares, ({ weight }) => weight)) * span * capacity;
  const fair = Math.min(Math.max(fairShare / 2, FIRST_SLICE.seconds), patience / 2);

  function ahead(): number {
    const grants = all.flatMap(({ running }) => [...running.values()]);
    const free = left * capacity - sumBy(grants, ({ endsAt }) => Math.max(endsAt - elapsed, 0));
    const seconds = left === Infinity ? left : Math.min(secondsFor(own, shares, free), left);
    return Math.min(part * seconds, patience < Infinity ? fair : Infinity);
  }
  return { fair, left, ahead };
}
