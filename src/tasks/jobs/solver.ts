import type { Workshop } from './workshop.js';

const NONE = -1;

/** A flow of units from employees to products that only ever grows, along shortest augmenting paths. */
class Assignment {
  /** By `product * employees + employee`. */
  readonly made: Int32Array;
  private readonly unmet: Float64Array;
  /** The last search to reach each employee and product; Infinity once no search can get on from it. */
  private readonly employeeSeen: Float64Array;
  private readonly productSeen: Float64Array;
  private searches = 0;
  /** On the path found: who makes more of each product, and of which product each employee makes less. */
  private readonly takenUpBy: Int32Array;
  private readonly givesUp: Int32Array;
  private readonly queue: Int32Array;

  constructor(private readonly workshop: Workshop) {
    const { employees, demand } = workshop;
    this.made = new Int32Array(employees * demand.length);
    this.unmet = demand.slice();
    this.employeeSeen = new Float64Array(employees);
    this.productSeen = new Float64Array(demand.length);
    this.takenUpBy = new Int32Array(demand.length);
    this.givesUp = new Int32Array(employees);
    this.queue = new Int32Array(employees);
  }

  /** Raises an employee's output by up to `units`, with no change in anyone else's. Returns by how many. */
  employ(employee: number, units: number): number {
    let added = 0;
    while (added < units && this.employeeSeen[employee] !== Infinity) {
      const product = this.findUnmetProduct(employee);
      if (product === NONE) this.retireReached();
      else added += this.augment(employee, product, units - added);
    }
    return added;
  }

  /** Breadth first: from an employee to what they can make, and from a product to those who make it now. O(mn). */
  private findUnmetProduct(source: number): number {
    const { made, unmet, employeeSeen, productSeen, queue } = this;
    const { employees, canMake } = this.workshop;
    const search = ++this.searches;
    employeeSeen[(queue[0] = source)] = search;
    for (let head = 0, tail = 1; head < tail; head++) {
      const row = queue[head] * unmet.length;
      // Looking for an open product first spares most searches the long way round.
      for (let product = 0; product < unmet.length; product++) {
        if (canMake[row + product] === 0 || unmet[product] === 0) continue;
        this.takenUpBy[product] = queue[head];
        return product;
      }
      for (let product = 0; product < unmet.length; product++) {
        if (canMake[row + product] === 0 || productSeen[product] >= search) continue;
        productSeen[product] = search;
        this.takenUpBy[product] = queue[head];
        for (let maker = 0; maker < employees; maker++) {
          if (made[product * employees + maker] === 0 || employeeSeen[maker] >= search) continue;
          employeeSeen[(queue[tail++] = maker)] = search;
          this.givesUp[maker] = product;
        }
      }
    }
    return NONE;
  }

  /** Nothing leads out of what a failed search reached, and no later path can change that. */
  private retireReached(): void {
    for (const seen of [this.employeeSeen, this.productSeen]) {
      for (let index = 0; index < seen.length; index++)
        if (seen[index] === this.searches) seen[index] = Infinity;
    }
  }

  private augment(source: number, last: number, most: number): number {
    const { made, takenUpBy, givesUp } = this;
    const { employees } = this.workshop;
    let units = Math.min(most, this.unmet[last]);
    for (let maker = takenUpBy[last]; maker !== source; maker = takenUpBy[givesUp[maker]]) {
      units = Math.min(units, made[givesUp[maker] * employees + maker]);
    }
    this.unmet[last] -= units;
    for (let product = last; ;) {
      const maker = takenUpBy[product];
      made[product * employees + maker] += units;
      if (maker === source) return units;
      product = givesUp[maker];
      made[product * employees + maker] -= units;
    }
  }
}

/**
 * The least total cost, and the units of each product by each employee (`product * employees + employee`).
 * The employees' possible outputs form a polymatroid, so it is optimal to fill the segments greedily by rising
 * cost. O(mn) for each augmenting path, and there are about as many of those as segments and products.
 */
export function assign(workshop: Workshop): { total: bigint; made: Int32Array } {
  const assignment = new Assignment(workshop);
  let total = 0n;
  for (const { employee, units, unitCost } of workshop.segments.toSorted((a, b) => a.unitCost - b.unitCost)) {
    total += BigInt(assignment.employ(employee, units)) * BigInt(unitCost);
  }
  return { total, made: assignment.made };
}
