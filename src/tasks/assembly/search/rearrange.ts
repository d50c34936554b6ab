import type { Budget } from '../../../search/budget.js';
import { columnOf } from '../instance.js';
import { Sorter } from '../sorter.js';
import { Plan, rowsInOrder } from './plan.js';
import type { Stock } from './stock.js';

/** About how many annealing moves it costs to sort one row into place. */
const STEPS_PER_ROW = 4;

/**
 * The rows by falling `rest`, which is the order in which they should take a column's rising values. The sort is
 * stable and starts from the present holders, so ties move nothing. O(n).
 */
function opposed(holders: Int32Array, rest: Float64Array, sorter: Sorter): Int32Array {
  const { keys, labels } = sorter;
  labels.set(holders);
  for (let rank = 0; rank < holders.length; rank++) keys[rank] = -rest[holders[rank]];
  sorter.sort();
  return sorter.labels;
}

/**
 * One pass over the columns, each opposed to the sum of those before it. Optimal for one or two columns.
 * It calls `onProgress` as `Plan.of` does.
 */
export function greedyPlan(stock: Stock, onProgress?: () => void): Plan {
  const sorter = new Sorter(stock.rows);
  const inOrder = rowsInOrder(stock.rows);
  return new Plan(stock, (_, soFar) => {
    onProgress?.();
    return opposed(inOrder, soFar, sorter);
  });
}

/**
 * The Rearrangement Algorithm (Puccetti and Rüschendorf, 2012): opposes each column to the sum of the others
 * until none moves. It never raises the peak.
 */
export function rearrange(plan: Plan, budget: Budget): void {
  const { rows, columns, value } = plan.stock;
  const sorter = new Sorter(rows);
  const before = new Float64Array(rows);
  for (let column = 0, unmoved = 0; unmoved < columns && !budget.isSpent; column = (column + 1) % columns) {
    const holders = columnOf(plan.holder, rows, column);
    before.set(plan.load);
    for (let rank = 0; rank < rows; rank++) plan.load[holders[rank]] -= value[column * rows + rank];
    plan.deal(column, opposed(holders, plan.load, sorter));
    unmoved = plan.load.every((load, row) => load === before[row]) ? unmoved + 1 : 0;
    budget.spend(STEPS_PER_ROW * rows);
  }
}
