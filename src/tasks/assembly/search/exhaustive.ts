import type { Budget } from '../../../base/budget.js';
import type { Arrangement } from './arrangement.js';

/** A larger search would hardly ever end, and its recursion is as deep as the matrix has cells. */
const MOST_CELLS = 150;
/** More read the clock less often, and notice a stop later. */
const STEPS_PER_SPEND = 4096;

/**
 * Improves an arrangement until no better one exists, and returns whether it got that far. It fills rows one by one,
 * depth first, and backs out as soon as they have wasted more than all the slack. Exponential.
 */
export function searchExhaustively(arrangement: Arrangement, bound: number, budget: Budget): boolean {
  const { rows, columns, value } = arrangement.normalized;
  if (rows * columns > MOST_CELLS) return false;
  const isUsed = new Uint8Array(rows * columns);
  /** By `row * columns + column`. */
  const chosen = new Int32Array(rows * columns);
  /** For each row, the least and the most that its columns from each one on could add. */
  const leastToCome = new Float64Array(rows * (columns + 1));
  const mostToCome = new Float64Array(rows * (columns + 1));
  let target = 0;
  let unspentSteps = 0;
  let isOutOfBudget = false;

  function fillRow(row: number, slack: number): boolean {
    if (row === rows) return true;
    for (let column = columns - 1, at = row * (columns + 1) + column; column >= 0; column--, at--) {
      leastToCome[at] = leastToCome[at + 1] + value[isUsed.indexOf(0, column * rows)];
      mostToCome[at] = mostToCome[at + 1] + value[isUsed.lastIndexOf(0, (column + 1) * rows - 1)];
    }
    return fillCell(row, 0, target, slack);
  }

  function fillCell(row: number, column: number, room: number, slack: number): boolean {
    if (column === columns) return fillRow(row + 1, slack - room);
    if (++unspentSteps === STEPS_PER_SPEND) {
      budget.spend(STEPS_PER_SPEND);
      unspentSteps = 0;
      isOutOfBudget = budget.isSpent;
    }
    const next = row * (columns + 1) + column + 1;
    let tried = -1;
    for (let item = (column + 1) * rows - 1; item >= column * rows && !isOutOfBudget; item--) {
      if (isUsed[item] === 1 || value[item] === tried) continue;
      tried = value[item];
      if (room - tried - mostToCome[next] > slack) return false;
      const fits = room - tried >= leastToCome[next];
      if (fits) {
        isUsed[item] = 1;
        chosen[row * columns + column] = item;
        if (fillCell(row, column + 1, room - tried, slack)) return true;
        isUsed[item] = 0;
      }
      // Rows are taken in the order of the first column; and in the last, the largest value that fits is best.
      if (column === 0 || (fits && column === columns - 1)) return false;
    }
    return false;
  }

  while (arrangement.peak > bound) {
    target = arrangement.peak - 1;
    const slack = arrangement.load.reduce((sum, load) => sum + (target - load), 0);
    isUsed.fill(0);
    unspentSteps = 0;
    const isMet = fillRow(0, slack);
    budget.spend(unspentSteps + 1);
    if (!isMet) return !isOutOfBudget;
    chosen.forEach((item, cell) => {
      arrangement.exchange(cell % columns, Math.floor(cell / columns), arrangement.holder[item]);
    });
  }
  return true;
}
