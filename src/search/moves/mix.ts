/** The least of its share that a move keeps while it earns nothing, since it may open the way for others. */
const LEAST_FAVOUR = 0.1;
/** After each turn of its own, a move's past counts for this much. Less follows the temperature sooner, but is noisier. */
const MEMORY = 0.995;
/** Gains show which move makes progress, but at a steady temperature they are noise, and only travel shows work done. */
const SHARE_BY_GAIN = 0.7;
const TURNS_PER_REVIEW = 16;

/** A move's recent record. Costs are in seconds or in steps, as the search is limited. */
export interface Account {
  readonly weight: number;
  tries: number;
  cost: number;
  /** By how much it has lowered the walk's cost in all, and how far it has moved it, up or down. */
  gain: number;
  travel: number;
  share: number;
  /** Cost so far, divided by the share at the time. The lowest goes next. */
  virtualTime: number;
}

function sumOf(values: number[]): number {
  return values.reduce((sum, value) => sum + value, 0);
}

function againstBest(rates: number[]): number[] {
  const best = Math.max(...rates);
  return rates.map((rate) => (best > 0 ? rate / best : 0));
}

/** Shares a walk's effort between its moves, by their weights and by what each has lately earned for its cost. */
export class Mix {
  readonly accounts: Account[];
  private turns = 0;

  constructor(weights: number[]) {
    const total = sumOf(weights);
    this.accounts = weights.map((weight) => {
      return {
        weight: weight / total,
        share: weight / total,
        tries: 0,
        cost: 0,
        gain: 0,
        travel: 0,
        virtualTime: 0,
      };
    });
  }

  /** The index of the move whose turn it is. */
  next(): number {
    const { accounts } = this;
    let next = 0;
    for (let index = 1; index < accounts.length; index++) {
      if (accounts[index].virtualTime < accounts[next].virtualTime) next = index;
    }
    return next;
  }

  charge(account: Account, tries: number, cost: number, gain: number, travel: number): void {
    account.tries = MEMORY * account.tries + tries;
    account.cost = MEMORY * account.cost + cost;
    account.gain = MEMORY * account.gain + gain;
    account.travel = MEMORY * account.travel + travel;
    account.virtualTime += cost / account.share;
    if (this.accounts.length > 1 && ++this.turns % TURNS_PER_REVIEW === 0) this.review();
  }

  private review(): void {
    const accounts = this.accounts.filter(({ cost }) => cost > 0);
    const gains = againstBest(accounts.map(({ gain, cost }) => Math.max(gain, 0) / cost));
    const travels = againstBest(accounts.map(({ travel, cost }) => travel / cost));
    const costs = accounts.map(({ weight, cost, tries }) => (weight * cost) / tries);
    const totalCost = sumOf(costs);
    accounts.forEach((account, index) => {
      // Halfway between weights as shares of tries and as shares of time, so neither slow nor quick moves starve.
      const asked = (costs[index] / totalCost + account.weight) / 2;
      const favour = Math.sqrt(SHARE_BY_GAIN * gains[index] + (1 - SHARE_BY_GAIN) * travels[index]);
      account.share = asked * Math.max(favour, LEAST_FAVOUR);
    });
  }
}
