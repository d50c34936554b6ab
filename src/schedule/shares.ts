import type { TestAccount } from './test-account.js';

/** The least weight of a test that can gain, as a share of the greatest. More starves none, but wastes more on the hopeless. */
const LEAST_SHARE = 0.002;

/** A test's standing in stride scheduling. */
interface Claim {
  weight: number;
  /** Time granted, each second divided by the weight at that moment. */
  virtualTime: number;
}

/** The virtual time at which `seconds` run out, if each of them goes to the claim that is furthest behind. */
function finalVirtualTime(claims: Claim[], seconds: number): number {
  let weight = 0;
  let weightedTime = 0;
  let reached = Infinity;
  for (const claim of claims.toSorted((one, other) => one.virtualTime - other.virtualTime)) {
    if (claim.virtualTime >= reached) break;
    weight += claim.weight;
    weightedTime += claim.weight * claim.virtualTime;
    reached = (weightedTime + seconds) / weight;
  }
  return reached;
}

/** How the tests share the time, as their weights stand at one moment. */
export class Shares {
  private readonly greatest: number;

  /** Each of the `waitingInputs`, which are still being judged, counts as much as the test that is asked about. */
  constructor(
    private readonly accounts: TestAccount[],
    private readonly waitingInputs: number,
  ) {
    this.greatest = accounts.reduce((greatest, { weight }) => Math.max(greatest, weight ?? 0), 0);
  }

  /** A test that can gain no points has none while any other can. */
  weightOf({ weight }: TestAccount): number {
    if (weight === null) return 0;
    if (weight === 0) return this.greatest > 0 ? 0 : 1;
    return Math.max(weight, LEAST_SHARE * this.greatest);
  }

  /** From 0 to 1. */
  fractionOf(account: TestAccount): number {
    return this.weightOf(account) / this.claimsBeside(account).reduce((sum, { weight }) => sum + weight, 0);
  }

  /** The seconds that one thread can still give to a test, of the `left` that each of `threads` has. */
  secondsAhead(account: TestAccount, threads: number, elapsed: number, left: number): number {
    if (left === Infinity) return left;
    const grants = this.accounts.flatMap(({ running }) => [...running.values()]);
    const free = grants.reduce(
      (seconds, { endsAt }) => seconds - Math.max(endsAt - elapsed, 0),
      left * threads,
    );
    const virtualTimeLeft = finalVirtualTime(this.claimsBeside(account), free) - account.virtualTime;
    return Math.min(this.weightOf(account) * virtualTimeLeft, left);
  }

  private claimsBeside(account: TestAccount): Claim[] {
    const waiting = Array<Claim>(this.waitingInputs).fill({ weight: this.weightOf(account), virtualTime: 0 });
    const claims = this.accounts.map((one) => ({ weight: this.weightOf(one), virtualTime: one.virtualTime }));
    return [...waiting, ...claims.filter(({ weight }) => weight > 0)];
  }
}
