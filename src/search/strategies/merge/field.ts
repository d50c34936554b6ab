import type { Budget } from '../../../base/budget.js';
import { IndexSet } from '../../../base/index-set.js';
import type { Random } from '../../../base/random.js';
import { temperatureIn, tolerance } from '../../anneal.js';
import type { Numbers } from '../../shapes/order.js';
import type { Graph } from '../../terms/pairs/graph.js';

/**
 * Terms are local if, of the first so many items that are reached from one, at most this share lie on the rim. On a
 * flat grid that is a tenth, and in a random graph over half.
 */
const LOCAL = { items: 500, rim: 0.3, samples: 9 };
/** A reheat ends `span` times colder than it starts. Its share of uphill tries is taken once `settled` passes are over. */
const REHEAT = { span: 5, settled: 3 };

export type Adjacency = Pick<Graph, 'size' | 'starts' | 'others'>;

/** Adds to `reached` the neighbours of an item that pass a test. */
export function addNeighbours(
  graphs: Adjacency[],
  item: number,
  reached: IndexSet,
  passes: (other: number) => boolean,
): void {
  for (const graph of graphs) {
    for (let slot = graph.starts[item]; slot < graph.starts[item + 1]; slot++)
      if (passes(graph.others[slot])) reached.add(graph.others[slot]);
  }
}

export function isLocal(graphs: Adjacency[], random: Random): boolean {
  const size = graphs.at(0)?.size ?? 0;
  const reached = new IndexSet(size);
  let votes = 0;
  for (let sample = 0; sample < LOCAL.samples && size > 0; sample++) {
    reached.clear();
    reached.add(random.below(size));
    let inside = 0;
    while (inside < reached.size && reached.size < LOCAL.items)
      addNeighbours(graphs, reached.members[inside++], reached, () => true);
    if (reached.size - inside <= LOCAL.rim * reached.size) votes++;
  }
  return 2 * votes > LOCAL.samples;
}

/** Prices and makes changes to one labelling. A price is a rise in cost, or NaN if the change is not allowed. */
export interface LabelPrices {
  readonly labels: Numbers;
  /** How many labels each item may choose from; 1 if it is fixed. */
  readonly limits: Int32Array;
  /** Items that are neighbours in none of these do not bear on each other's prices. */
  readonly graphs: Adjacency[];
  price(item: number, label: number): number;
  relabel(item: number, label: number): void;
  /** Called after each pass over the items. */
  maintain?(): void;
}

/** A labelling that is changed directly, which is quicker than by a walk's moves. */
export class Field {
  readonly size: number;
  private readonly labels: Numbers;
  private readonly limits: Int32Array;
  private readonly part: IndexSet;
  private readonly seen: Uint8Array;
  private readonly undone: Int32Array;

  constructor(
    readonly prices: LabelPrices,
    public cost: number,
    private readonly random: Random,
  ) {
    ({ labels: this.labels, limits: this.limits } = prices);
    this.size = this.labels.length;
    this.part = new IndexSet(this.size);
    this.seen = new Uint8Array(this.size);
    this.undone = new Int32Array(this.size);
  }

  /** The mean size of what a change adds, or 1 if none adds anything. */
  typicalRise(): number {
    const sizeAt = (item: number): number =>
      this.limits[item] > 1 ? Math.abs(this.prices.price(item, this.otherLabel(item))) || 0 : 0;
    return this.limits.reduce((sum, _, item) => sum + sizeAt(item), 0) / this.size || 1;
  }

  /** Cools from `heat` in so many passes. Returns the share of the tries that went uphill early on, unless it was cut short. */
  reheat(heat: number, sweeps: number, budget: Budget): number | undefined {
    const range = { hot: heat, cold: heat / REHEAT.span };
    let climbing: number | undefined;
    for (let sweep = 0; sweep < sweeps && !budget.isCutShort; sweep++) {
      const share = this.sweep(temperatureIn(range, sweep / (sweeps - 1)));
      if (sweep === REHEAT.settled) climbing = share;
      budget.spend(this.size);
    }
    return climbing;
  }

  /** Changes about half of the items, whatever that costs. */
  scramble(): void {
    const { prices, limits, random } = this;
    for (let item = 0; item < this.size; item++) {
      if (limits[item] < 2 || random.bits() < 0) continue;
      const label = this.otherLabel(item);
      this.cost += prices.price(item, label);
      prices.relabel(item, label);
    }
  }

  /** Tries a change to each item by the Metropolis rule. Returns the share of the items that went uphill. */
  private sweep(temperature: number): number {
    const { size, limits, prices, random } = this;
    const hopeless = temperature * tolerance(0);
    let climbs = 0;
    let { cost } = this;
    for (let item = 0; item < size; item++) {
      if (limits[item] < 2) continue;
      const label = this.otherLabel(item);
      const rise = prices.price(item, label);
      if (!(rise <= 0 || (rise < hopeless && rise <= temperature * tolerance(random.bits())))) continue;
      if (rise > 0) climbs++;
      prices.relabel(item, label);
      cost += rise;
    }
    this.cost = cost;
    prices.maintain?.();
    return climbs / size;
  }

  /** Splits the items on which another labelling differs into parts that share no term, and takes each that is better. */
  takeBetterParts(other: Numbers, takesTies = false): void {
    const { labels, part, seen, undone, prices } = this;
    const differs = (item: number): boolean => labels[item] !== other[item];
    seen.fill(0);
    for (let first = 0; first < this.size; first++) {
      if (seen[first] === 1 || !differs(first)) continue;
      let rise = 0;
      part.clear();
      part.add(first);
      let made = 0;
      for (; made < part.size; made++) {
        const item = part.members[made];
        addNeighbours(prices.graphs, item, part, differs);
        seen[item] = 1;
        undone[made] = labels[item];
        rise += prices.price(item, other[item]);
        if (Number.isNaN(rise)) break;
        prices.relabel(item, other[item]);
      }
      if (rise < 0 || (takesTies && rise === 0)) this.cost += rise;
      else while (made-- > 0) prices.relabel(part.members[made], undone[made]);
    }
  }

  private otherLabel(item: number): number {
    const limit = this.limits[item];
    return limit === 2
      ? 1 - this.labels[item]
      : (this.labels[item] + 1 + this.random.below(limit - 1)) % limit;
  }
}
