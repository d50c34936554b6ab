const NIL = 0;

/** A fixed scramble of a lot's number, which serves as its random priority. */
function priorityOf(lot: number): number {
  const mixed = Math.imul(lot ^ (lot >>> 16), 0x45d9f3b);
  return Math.imul(mixed ^ (mixed >>> 16), 0x45d9f3b);
}

/**
 * Lots of units in order of their marginal cost: the slopes of a convex function. It is a treap in which a lot's
 * cost is kept relative to its parent's, so that one addition shifts a whole subtree. Each operation is O(log n),
 * expected.
 */
export class SupplyCurve {
  /** The left and right child of lot `k` are at `2k` and `2k + 1`; the root is the left child of NIL. */
  private readonly child: Int32Array;
  private readonly offset: Float64Array;
  private readonly units: Float64Array;
  /** The units in a lot's left subtree. */
  private readonly unitsLeft: Float64Array;
  private readonly quarter: Int32Array;
  private lots = 0;
  /** Of the lot being added. */
  private newCost = 0;

  constructor(mostLots: number) {
    this.child = new Int32Array(2 * (mostLots + 1));
    this.offset = new Float64Array(mostLots + 1);
    this.units = new Float64Array(mostLots + 1);
    this.unitsLeft = new Float64Array(mostLots + 1);
    this.quarter = new Int32Array(mostLots + 1);
  }

  add(quarter: number, units: number, cost: number): void {
    if (units === 0) return;
    const lot = ++this.lots;
    this.quarter[lot] = quarter;
    this.units[lot] = units;
    this.newCost = cost;
    this.child[NIL] = this.insert(this.child[NIL], lot);
  }

  /** The cheapest `count` units get cheaper by `discount`, and all others dearer by `surcharge`. */
  tilt(count: number, discount: number, surcharge: number): void {
    const { child, offset, units, unitsLeft } = this;
    const excess = this.unitsPast(count);
    let straddler = NIL;
    let left = count;
    let cost = 0;
    let shift = 0;
    let excessCost = 0;
    for (let lot = child[NIL]; lot !== NIL;) {
      // Each lot on the way takes its side's shift; the subtree that the way leaves inherits it.
      const isCheap = left > unitsLeft[lot];
      const wanted = isCheap ? -discount : surcharge;
      offset[lot] += wanted - shift;
      shift = wanted;
      cost += offset[lot];
      if (isCheap && left < unitsLeft[lot] + units[lot]) {
        straddler = lot;
        units[lot] -= excess;
        excessCost = cost + discount + surcharge;
      }
      if (isCheap) left -= unitsLeft[lot] + units[lot];
      else if (left > 0) unitsLeft[lot] -= excess;
      lot = child[2 * lot + (isCheap ? 1 : 0)];
    }
    this.add(this.quarter[straddler], excess, excessCost);
  }

  /** How many of the cheapest `count` units come from each quarter. */
  cheapest(count: number, quarters: number): Float64Array {
    const taken = new Float64Array(quarters);
    const take = (lot: number, wanted: number): void => {
      if (lot === NIL || wanted <= 0) return;
      take(this.child[2 * lot], wanted);
      taken[this.quarter[lot]] += Math.min(Math.max(wanted - this.unitsLeft[lot], 0), this.units[lot]);
      take(this.child[2 * lot + 1], wanted - this.unitsLeft[lot] - this.units[lot]);
    };
    take(this.child[NIL], count);
    return taken;
  }

  /** How many units of the lot that holds the `count`-th come after it. */
  private unitsPast(count: number): number {
    const { child, units, unitsLeft } = this;
    for (let lot = child[NIL], left = count; lot !== NIL && left > 0;) {
      const isCheap = left > unitsLeft[lot];
      if (isCheap && (left -= unitsLeft[lot] + units[lot]) < 0) return -left;
      lot = child[2 * lot + (isCheap ? 1 : 0)];
    }
    return 0;
  }

  /** Returns the subtree's new root. */
  private insert(root: number, lot: number): number {
    const { child, offset } = this;
    if (root === NIL) {
      offset[lot] = this.newCost;
      return lot;
    }
    this.newCost -= offset[root];
    const side = this.newCost < 0 ? 0 : 1;
    if (side === 0) this.unitsLeft[root] += this.units[lot];
    const below = (child[2 * root + side] = this.insert(child[2 * root + side], lot));
    return below === lot && priorityOf(lot) > priorityOf(root) ? this.rotateUp(root, side) : root;
  }

  private rotateUp(root: number, side: number): number {
    const { child, offset, units, unitsLeft } = this;
    const riser = child[2 * root + side];
    const inner = child[2 * riser + 1 - side];
    child[2 * root + side] = inner;
    child[2 * riser + 1 - side] = root;
    const gap = offset[riser];
    offset[inner] += gap;
    offset[riser] += offset[root];
    offset[root] = -gap;
    if (side === 0) unitsLeft[root] -= unitsLeft[riser] + units[riser];
    else unitsLeft[riser] += unitsLeft[root] + units[root];
    return riser;
  }
}
