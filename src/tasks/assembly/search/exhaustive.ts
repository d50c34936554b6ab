import type { Budget } from '../../../base/budget.js';
import type { Arrangement } from './arrangement.js';

/** A larger search would hardly ever end, and its recursion is as deep as the matrix has cells. */
export const MOST_EXHAUSTIVE_CELLS = 150;
/** More read the clock less often, and notice a stop later. */
const STEPS_PER_SPEND = 4096;

/** Fills rows one by one, depth first, and backs out as soon as they have wasted more than all the slack. */
class ExhaustiveSearch {
  private readonly isUsed: Uint8Array;
  /** By `row * columns + column`. */
  readonly chosen: Int32Array;
  /** For each row, the least and the most that its columns from each one on could add. */
  private readonly leastToCome: Float64Array;
  private readonly mostToCome: Float64Array;
  private unspentSteps = 0;
  private isOutOfBudget = false;

  constructor(
    private readonly arrangement: Arrangement,
    private readonly target: number,
    private readonly budget: Budget,
  ) {
    const { rows, columns } = arrangement.normalized;
    this.isUsed = new Uint8Array(rows * columns);
    this.chosen = new Int32Array(rows * columns);
    this.leastToCome = new Float64Array(rows * (columns + 1));
    this.mostToCome = new Float64Array(rows * (columns + 1));
  }

  run(): 'met' | 'impossible' | 'unknown' {
    const slack = this.arrangement.load.reduce((sum, load) => sum + (this.target - load), 0);
    const isMet = this.fillRow(0, slack);
    this.budget.spend(this.unspentSteps + 1);
    if (isMet) return 'met';
    return this.isOutOfBudget ? 'unknown' : 'impossible';
  }

  private fillRow(row: number, slack: number): boolean {
    const { isUsed, leastToCome, mostToCome } = this;
    const { rows, columns, value } = this.arrangement.normalized;
    if (row === rows) return true;
    for (let column = columns - 1, at = row * (columns + 1) + column; column >= 0; column--, at--) {
      leastToCome[at] = leastToCome[at + 1] + value[isUsed.indexOf(0, column * rows)];
      mostToCome[at] = mostToCome[at + 1] + value[isUsed.lastIndexOf(0, (column + 1) * rows - 1)];
    }
    return this.fillCell(row, 0, this.target, slack);
  }

  private fillCell(row: number, column: number, room: number, slack: number): boolean {
    const { isUsed } = this;
    const { rows, columns, value } = this.arrangement.normalized;
    if (column === columns) return this.fillRow(row + 1, slack - room);
    if (++this.unspentSteps === STEPS_PER_SPEND) {
      this.budget.spend(STEPS_PER_SPEND);
      this.unspentSteps = 0;
      this.isOutOfBudget = this.budget.isSpent;
    }
    const next = row * (columns + 1) + column + 1;
    let tried = -1;
    for (let item = (column + 1) * rows - 1; item >= column * rows && !this.isOutOfBudget; item--) {
      if (isUsed[item] === 1 || value[item] === tried) continue;
      tried = value[item];
      if (room - tried - this.mostToCome[next] > slack) return false;
      const fits = room - tried >= this.leastToCome[next];
      if (fits) {
        isUsed[item] = 1;
        this.chosen[row * columns + column] = item;
        if (this.fillCell(row, column + 1, room - tried, slack)) return true;
        isUsed[item] = 0;
      }
      // Rows are taken in the order of the first column; and in the last, the largest value that fits is best.
      if (column === 0 || (fits && column === columns - 1)) return false;
    }
    return false;
  }
}

/** Improves an arrangement until no better one exists, and returns whether it got that far. Exponential. */
export function searchExhaustively(arrangement: Arrangement, bound: number, budget: Budget): boolean {
  const { columns } = arrangement.normalized;
  while (arrangement.peak > bound) {
    const search = new ExhaustiveSearch(arrangement, arrangement.peak - 1, budget);
    const outcome = search.run();
    if (outcome !== 'met') return outcome === 'impossible';
    search.chosen.forEach((item, cell) => {
      arrangement.exchange(cell % columns, Math.floor(cell / columns), arrangement.holder[item]);
    });
  }
  return true;
}
