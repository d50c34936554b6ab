import type { Budget } from '../../../base/budget.js';
import { columnOf } from '../instance.js';
import { Sorter } from '../sorter.js';
import { Arrangement, inOrder } from './arrangement.js';
import type { NormalizedMatrix } from './normalized-matrix.js';

/** About how many annealing moves it costs to sort one row into place. */
const STEPS_PER_ROW = 4;

/**
 * The rows by falling `rest`, which is the order in which they should take a column's rising values. The sort is
 * stable and starts from the present holders, so ties move nothing. O(n).
 */
function oppositeOrder(holders: Int32Array, rest: Float64Array, sorter: Sorter): Int32Array {
  const { keys, labels } = sorter;
  labels.set(holders);
  for (let rank = 0; rank < holders.length; rank++) keys[rank] = -rest[holders[rank]];
  sorter.sort();
  return sorter.labels;
}

/**
 * One pass over the columns, each sorted in the opposite order to the sum of those before it. Optimal for one or two
 * columns. It calls `onProgress` as `Arrangement.of` does.
 */
export function greedyArrangement(normalized: NormalizedMatrix, onProgress?: () => void): Arrangement {
  const sorter = new Sorter(normalized.rows);
  const rows = inOrder(normalized.rows);
  return new Arrangement(normalized, (_, soFar) => {
    onProgress?.();
    return oppositeOrder(rows, soFar, sorter);
  });
}

/**
 * The Rearrangement Algorithm (Puccetti and Rüschendorf, 2012): sorts each column in the opposite order to
 * the sum of the others, until none moves. It never raises the peak.
 */
export function rearrange(arrangement: Arrangement, budget: Budget): void {
  const { rows, columns, value } = arrangement.normalized;
  const sorter = new Sorter(rows);
  const before = new Float64Array(rows);
  for (let column = 0, unmoved = 0; unmoved < columns && !budget.isSpent; column = (column + 1) % columns) {
    const holders = columnOf(arrangement.holder, rows, column);
    before.set(arrangement.load);
    for (let rank = 0; rank < rows; rank++) arrangement.load[holders[rank]] -= value[column * rows + rank];
    arrangement.assignColumn(column, oppositeOrder(holders, arrangement.load, sorter));
    unmoved = arrangement.load.every((load, row) => load === before[row]) ? unmoved + 1 : 0;
    budget.spend(STEPS_PER_ROW * rows);
  }
}
