const NODE_SIZE = 32;
const HALF = NODE_SIZE / 2;

/**
 * Lots of units in order of their marginal cost: the slopes of a convex function. Each lot keeps only its rise in
 * cost over the one before, so that one addition shifts all dearer lots. The lots are the leaves' entries in a
 * B-tree, whose other entries sum the rises and units below them. Each operation is O(log n).
 */
export class SupplyCurve {
  // By entry. A node's entries start at `node * NODE_SIZE`.
  private readonly rise: Float64Array;
  private readonly units: Float64Array;
  /** A lot's quarter, or the node below. */
  private readonly item: Int32Array;
  private readonly entryCount: Uint8Array;
  private nodes = 1;
  private root = 0;
  private height = 0;
  /** The cost that the first lot rises from. */
  private base = 0;

  /** Each `add` and each `tilt` makes one lot. */
  constructor(mostLots: number) {
    const mostNodes = Math.ceil(mostLots / (HALF - 1)) + 2;
    this.rise = new Float64Array(mostNodes * NODE_SIZE);
    this.units = new Float64Array(mostNodes * NODE_SIZE);
    this.item = new Int32Array(mostNodes * NODE_SIZE);
    this.entryCount = new Uint8Array(mostNodes);
    // A sentinel lot of infinite size and cost comes last, so that every search ends at some lot.
    this.rise[0] = this.units[0] = Infinity;
    this.entryCount[0] = 1;
  }

  /** The cost must not be negative. */
  add(quarter: number, units: number, cost: number): void {
    if (units === 0) return;
    const lower = this.splitLot(this.rise, cost - this.base, this.units, units);
    this.units[lower] = units;
    this.item[lower] = quarter;
  }

  /** The cheapest `count` units get cheaper by `discount`, and all others dearer by `surcharge`. */
  tilt(count: number, discount: number, surcharge: number): void {
    if (discount + surcharge === 0) return;
    const lower = this.splitLot(this.units, count, this.rise, discount + surcharge);
    this.rise[lower + 1] = discount + surcharge;
    this.base -= discount;
  }

  /** How many of the cheapest `count` units come from each quarter. */
  cheapest(count: number, quarters: number): Float64Array {
    const taken = new Float64Array(quarters);
    const take = (node: number, height: number, wanted: number): void => {
      const end = node * NODE_SIZE + this.entryCount[node];
      for (
        let entry = node * NODE_SIZE, left = wanted;
        entry < end && left > 0;
        left -= this.units[entry++]
      ) {
        if (height > 0) take(this.item[entry], height - 1, left);
        else taken[this.item[entry]] += Math.min(left, this.units[entry]);
      }
    };
    take(this.root, this.height, count);
    return taken;
  }

  /**
   * Splits the lot in which the running sum of `along` passes `position`, and returns the lower part's entry. Both
   * parts keep the lot's `across`; the caller is to set one to `added`, which the sums above already include.
   */
  private splitLot(along: Float64Array, position: number, across: Float64Array, added: number): number {
    if (this.entryCount[this.root] === NODE_SIZE) this.addRoot();
    let left = position;
    for (let node = this.root, height = this.height; ; height--) {
      let entry = node * NODE_SIZE;
      while (left >= along[entry]) left -= along[entry++];
      if (height === 0) {
        this.duplicate(node, entry);
        along[entry] = left;
        along[entry + 1] -= left;
        return entry;
      }
      if (this.entryCount[this.item[entry]] === NODE_SIZE) {
        this.splitChild(node, entry);
        if (left >= along[entry]) left -= along[entry++];
      }
      across[entry] += added;
      node = this.item[entry];
    }
  }

  private addRoot(): void {
    const root = this.nodes++;
    this.item[root * NODE_SIZE] = this.root;
    this.entryCount[root] = 1;
    this.sumUp(root * NODE_SIZE);
    this.root = root;
    this.height++;
  }

  private splitChild(node: number, entry: number): void {
    const child = this.item[entry];
    const sibling = this.nodes++;
    for (let index = 0; index < HALF; index++)
      this.copy(child * NODE_SIZE + HALF + index, sibling * NODE_SIZE + index);
    this.entryCount[child] = this.entryCount[sibling] = HALF;
    this.duplicate(node, entry);
    this.item[entry + 1] = sibling;
    this.sumUp(entry);
    this.sumUp(entry + 1);
  }

  private sumUp(entry: number): void {
    const { rise, units } = this;
    const first = this.item[entry] * NODE_SIZE;
    rise[entry] = units[entry] = 0;
    for (let below = first; below < first + this.entryCount[this.item[entry]]; below++) {
      rise[entry] += rise[below];
      units[entry] += units[below];
    }
  }

  private duplicate(node: number, entry: number): void {
    for (let to = node * NODE_SIZE + this.entryCount[node]++; to > entry; to--) this.copy(to - 1, to);
  }

  private copy(from: number, to: number): void {
    this.rise[to] = this.rise[from];
    this.units[to] = this.units[from];
    this.item[to] = this.item[from];
  }
}
