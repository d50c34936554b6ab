import { sumBy } from '../../../base/collections.js';
import { IndexSet } from '../../../base/index-set.js';
import type { Random } from '../../../base/random.js';
import { tolerance } from '../../anneal.js';
import { PairTerms } from './pair-terms.js';
import type { PairTable } from './table.js';

/**
 * Terms are local if, of the first so many items that are reached from one, at most this share lie on the rim. On a
 * flat grid that is a tenth, and in a random graph over half.
 */
const LOCAL = { items: 500, rim: 0.3, samples: 9 };

/** Adds to `reached` the neighbours of an item that pass a test. */
function addNeighbours(
  tables: PairTable[],
  item: number,
  reached: IndexSet,
  passes: (other: number) => boolean,
): void {
  for (const { graph } of tables) {
    for (let slot = graph.starts[item]; slot < graph.starts[item + 1]; slot++)
      if (passes(graph.others[slot])) reached.add(graph.others[slot]);
  }
}

export function isLocal(tables: PairTable[], random: Random): boolean {
  const size = tables.at(0)?.graph.size ?? 0;
  const reached = new IndexSet(size);
  let votes = 0;
  for (let sample = 0; sample < LOCAL.samples && size > 0; sample++) {
    reached.clear();
    reached.add(random.below(size));
    let inside = 0;
    while (inside < reached.size && reached.size < LOCAL.items)
      addNeighbours(tables, reached.members[inside++], reached, () => true);
    if (reached.size - inside <= LOCAL.rim * reached.size) votes++;
  }
  return 2 * votes > LOCAL.samples;
}

/** One labelling whose whole cost lies in tables of pairs. It is changed directly, which is quicker than by moves. */
export class PairField {
  readonly size: number;
  private readonly terms: PairTerms[];
  /** How many labels each item may choose from; 1 if it is fixed. */
  private readonly limits: Int32Array;
  private readonly part: IndexSet;
  private readonly seen: Uint8Array;
  private readonly undone: Int32Array;

  constructor(
    private readonly tables: PairTable[],
    readonly labels: Int32Array,
    sign: number,
    private readonly random: Random,
  ) {
    const { shape } = tables[0].part;
    const labelling = shape.kind === 'labels' ? shape.labelling : undefined;
    this.size = labels.length;
    this.terms = tables.map((table) => new PairTerms(table, labels.slice(), sign));
    this.limits = labels.map((_, item) =>
      !labelling ? 2 : labelling.isFree(item) ? labelling.limits[item] : 1,
    );
    this.part = new IndexSet(this.size);
    this.seen = new Uint8Array(this.size);
    this.undone = new Int32Array(this.size);
  }

  get cost(): number {
    return sumBy(this.terms, (terms) => terms.guide());
  }

  /** The mean size of what a change adds, or 1 if none adds anything. */
  typicalRise(): number {
    const sizeAt = (item: number): number =>
      this.limits[item] > 1 ? Math.abs(this.price(item, this.otherLabel(item, 0))) : 0;
    return this.labels.reduce((sum, _, item) => sum + sizeAt(item), 0) / this.size || 1;
  }

  /** Tries a change to each item by the Metropolis rule. Returns the share of the items that went uphill. */
  sweep(temperature: number): number {
    const { size, limits, random } = this;
    let climbs = 0;
    for (let item = 0; item < size; item++) {
      if (limits[item] < 2) continue;
      const bits = random.bits();
      const label = this.otherLabel(item, bits & 0xfffff);
      const rise = this.price(item, label);
      if (rise > temperature * tolerance(bits)) continue;
      if (rise > 0) climbs++;
      this.relabel(item, label);
    }
    for (const terms of this.terms) terms.maintain();
    return climbs / size;
  }

  /** Splits the items on which another labelling differs into parts that share no term, and takes each that is better. */
  takeBetterParts(other: Int32Array): void {
    const { labels, part, seen, undone, tables } = this;
    const differs = (item: number): boolean => labels[item] !== other[item];
    seen.fill(0);
    for (let first = 0; first < this.size; first++) {
      if (seen[first] === 1 || !differs(first)) continue;
      let rise = 0;
      part.clear();
      part.add(first);
      for (let at = 0; at < part.size; at++) {
        const item = part.members[at];
        addNeighbours(tables, item, part, differs);
        seen[item] = 1;
        undone[at] = labels[item];
        rise += this.price(item, other[item]);
        this.relabel(item, other[item]);
      }
      for (let at = 0; rise >= 0 && at < part.size; at++) this.relabel(part.members[at], undone[at]);
    }
  }

  private otherLabel(item: number, bits: number): number {
    const limit = this.limits[item];
    return limit === 2 ? 1 - this.labels[item] : (this.labels[item] + 1 + (bits % (limit - 1))) % limit;
  }

  private price(item: number, label: number): number {
    const { terms } = this;
    let rise = 0;
    for (let at = 0; at < terms.length; at++) rise += terms[at].priceRelabel(item, label);
    return rise;
  }

  private relabel(item: number, label: number): void {
    const { terms } = this;
    for (let at = 0; at < terms.length; at++) terms[at].relabel(item, label);
    this.labels[item] = label;
  }
}
