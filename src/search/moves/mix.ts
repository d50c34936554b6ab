/** The least of its share that a move keeps while it earns nothing, since it may open the way for others. */
const LEAST_FAVOUR = 0.1;
/** After each turn of its own, a move's past counts for this much. Less follows the temperature sooner, but is noisier. */
const MEMORY = 0.98;
const TURNS_PER_REVIEW = 16;

/** A move's recent record. Costs are in seconds or in steps, as the search is limited. */
export interface Account {
  readonly weight: number;
  tries: number;
  cost: number;
  /** How far it has moved the objective, up or down. At a steady temperature the two cancel, but both are work done. */
  earnings: number;
  share: number;
  /** Cost so far, divided by the share at the time. The lowest goes next. */
  virtualTime: number;
}

function sumOf(values: number[]): number {
  return values.reduce((sum, value) => sum + value, 0);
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
        earnings: 0,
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

  charge(account: Account, tries: number, cost: number, earnings: number): void {
    account.tries = MEMORY * account.tries + tries;
    account.cost = MEMORY * account.cost + cost;
    account.earnings = MEMORY * account.earnings + earnings;
    account.virtualTime += cost / account.share;
    if (this.accounts.length > 1 && ++this.turns % TURNS_PER_REVIEW === 0) this.review();
  }

  private review(): void {
    const accounts = this.accounts.filter(({ cost }) => cost > 0);
    const bestRate = Math.max(...accounts.map(({ earnings, cost }) => earnings / cost));
    const costs = accounts.map(({ weight, cost, tries }) => (weight * cost) / tries);
    const totalCost = sumOf(costs);
    accounts.forEach((account, index) => {
      // Halfway between weights as shares of tries and as shares of time, so neither slow nor quick moves starve.
      const asked = (costs[index] / totalCost + account.weight) / 2;
      const favour = bestRate > 0 ? Math.sqrt(account.earnings / account.cost / bestRate) : 1;
      account.share = asked * Math.max(favour, LEAST_FAVOUR);
    });
  }
}
