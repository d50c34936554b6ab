import { firstAtLeast } from '../../base/sorted.js';
import { Flow, type Group } from './flow.js';
import { type CostSteps, type JobsInput, LIMITS } from './input.js';

/** More than any input asks for. */
const ALL_UNITS = LIMITS.products * LIMITS.value + 1;

/** How many units an employee makes at a cost under `price` each. */
function unitsUnder({ ends, costs }: CostSteps, price: number): number {
  const steps = firstAtLeast(costs, price, 0, costs.length);
  return steps > ends.length ? ALL_UNITS : steps === 0 ? 0 : ends[steps - 1];
}

function costOf({ ends, costs }: CostSteps, units: number): bigint {
  let total = 0n;
  for (let step = 0, start = 0; start < units; step++) {
    const end = step < ends.length ? Math.min(ends[step], units) : units;
    total += BigInt(end - start) * BigInt(costs[step]);
    start = end;
  }
  return total;
}

/**
 * The least total cost, and the units of each product by each employee (`product * employees + employee`).
 *
 * The employees' possible outputs form a polymatroid, so it is optimal to take units greedily by rising cost. The
 * decomposition algorithm (Groenevelt, 1991) does so by bisection: a maximum flow of all units up to some cost parts
 * the employees whose last unit costs no more from the others, and the two groups share no product. That is about
 * 30 rounds of maximum flows, however many steps the costs have.
 */
export function assign(input: JobsInput): { total: bigint; made: Int32Array } {
  const { costSteps, demand } = input;
  const flow = new Flow(input);

  function makeAllUnder(price: number, group: Group): void {
    for (const employee of group.employees) flow.capacity[employee] = unitsUnder(costSteps[employee], price);
    flow.maximize(group);
  }

  /** The group needs all its units that cost less than `low`, and none that cost more than `high`. */
  function settle(group: Group, low: number, high: number): void {
    if (group.products.length === 0) return;
    if (low === high) {
      makeAllUnder(low, group);
      makeAllUnder(low + 1, group);
      return;
    }
    const middle = Math.floor((low + high) / 2);
    makeAllUnder(middle + 1, group);
    const { ample, scarce } = flow.cut(group);
    flow.clear(ample);
    settle(ample, low, middle);
    settle(scarce, middle + 1, high);
  }

  const dearest = Math.max(...costSteps.map(({ costs }) => costs[costs.length - 1]));
  settle({ employees: [...costSteps.keys()], products: [...demand.keys()] }, 0, dearest);
  const total = costSteps.reduce((sum, steps, employee) => sum + costOf(steps, flow.output[employee]), 0n);
  return { total, made: flow.made };
}
