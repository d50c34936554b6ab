import type { Budget } from '../../../search/budget.js';
import { Plan } from './plan.js';
import type { Stock } from './stock.js';

/** About how many annealing moves it costs to sort one row into place. */
const STEPS_PER_ROW = 4;

/** Gives a column's smallest value to the row with the greatest `rest`, and so on. O(n log n). */
function oppose(plan: Plan, column: number, rest: Float64Array): void {
  const first = column * plan.stock.rows;
  // The sort is stable and starts from the present order, so ties move nothing.
  const rows = Array.from(plan.holder.subarray(first, first + rest.length)).sort((a, b) => rest[b] - rest[a]);
  rows.forEach((row, rank) => {
    plan.exchange(column, row, plan.holder[first + rank]);
  });
}

/** One pass over the columns, each opposed to the sum of those before it. Optimal for one or two columns. */
export function greedyPlan(stock: Stock): Plan {
  const plan = new Plan(stock);
  const soFar = new Float64Array(stock.rows);
  for (let column = 0; column < stock.columns; column++) {
    oppose(plan, column, soFar);
    for (let row = 0; row < stock.rows; row++) soFar[row] += plan.valueAt(row, column);
  }
  return plan;
}

/**
 * The Rearrangement Algorithm (Puccetti and Rüschendorf, 2012): opposes each column to the sum of the others
 * until none moves. It never raises the peak.
 */
export function rearrange(plan: Plan, budget: Budget): void {
  const { rows, columns } = plan.stock;
  for (let column = 0, unmoved = 0; unmoved < columns && !budget.isSpent; column = (column + 1) % columns) {
    const before = plan.load.slice();
    oppose(
      plan,
      column,
      before.map((load, row) => load - plan.valueAt(row, column)),
    );
    unmoved = plan.load.every((load, row) => load === before[row]) ? unmoved + 1 : 0;
    budget.spend(STEPS_PER_ROW * rows);
  }
}
