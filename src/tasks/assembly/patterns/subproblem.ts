import type { Budget } from '../../../base/budget.js';
import { firstAtLeast } from '../../../base/sorted.js';
import { combinationsOf, type Pools, type Row } from './pools.js';

/**
 * Values that are still to be put in rows of at most a target load. A pattern is a row that meets the target, and
 * would not with any one value raised to the next. It covers the rows that are nowhere greater, so every row that
 * meets the target is covered by a pattern. A pattern is ruled out only if no solution has a row that it covers.
 */
export class Subproblem {
  readonly columns: number;
  /** What the rows fall short of the target by, in all. It is the same in every solution. */
  readonly slack: number;
  /** A pool for each column, pattern after pattern. */
  readonly patterns: number[] = [];
  readonly isRuledOut: boolean[] = [];
  /** By pool: how much greater the column's next value is. */
  private readonly rise: number[];

  private constructor(
    readonly pools: Pools,
    readonly rows: number,
    readonly target: number,
  ) {
    const { first, value, count } = pools;
    this.columns = first.length - 1;
    this.slack = value.reduce((left, each, pool) => left - each * count[pool], rows * target);
    this.rise = value.map((each, pool) => (first.includes(pool + 1) ? Infinity : value[pool + 1] - each));
  }

  /** Lists all patterns, even beyond the budget. Null after a stop. */
  static of(pools: Pools, target: number, budget: Budget): Subproblem | null {
    const { first, count } = pools;
    const rows = count.slice(0, first[1]).reduce((sum, each) => sum + each);
    const whole = new Subproblem(pools, rows, target);
    const value = Float64Array.from(pools.value);
    const chosen = new Array<number>(whole.columns).fill(0);
    for (let pool = 0; pool < first[1]; pool++) {
      chosen[0] = pool;
      whole.addPatterns(value, chosen, 1, target - value[pool]);
      budget.spend(combinationsOf(pools) / first[1]);
      if (budget.isStopped) return null;
    }
    return whole;
  }

  holds(row: Row): boolean {
    const { first, value } = this.pools;
    return row.every((wanted, column) => value.slice(first[column], first[column + 1]).includes(wanted));
  }

  /** What is left once a row of values that it holds is taken out. */
  without(row: Row): Subproblem {
    const { columns, patterns, isRuledOut } = this;
    const { first, value, count } = this.pools;
    const pools: Pools = { first: [0], value: [], count: [] };
    /** For each pool, the new one with the greatest value that is no greater, or -1. */
    const successor: number[] = [];
    for (let column = 0; column < columns; column++) {
      for (let pool = first[column]; pool < first[column + 1]; pool++) {
        const left = count[pool] - (value[pool] === row[column] ? 1 : 0);
        if (left > 0) {
          pools.value.push(value[pool]);
          pools.count.push(left);
        }
        successor.push(pools.value.length > pools.first[column] ? pools.value.length - 1 : -1);
      }
      pools.first.push(pools.value.length);
    }
    const rest = new Subproblem(pools, this.rows - 1, this.target);
    const lowered = row.map(() => 0);
    for (let pattern = 0; pattern < isRuledOut.length; pattern++) {
      if (isRuledOut[pattern]) continue;
      for (let column = 0; column < columns; column++)
        lowered[column] = successor[patterns[pattern * columns + column]];
      if (!lowered.includes(-1)) rest.addIfPattern(lowered);
    }
    return rest;
  }

  rowOf(pattern: number): Row {
    const { columns, patterns, pools } = this;
    return patterns.slice(pattern * columns, (pattern + 1) * columns).map((pool) => pools.value[pool]);
  }

  /** For a row that no solution has, nor any row that it covers. */
  ruleOut(row: Row): void {
    const { columns, patterns, isRuledOut } = this;
    const { value } = this.pools;
    for (let pattern = 0; pattern < isRuledOut.length; pattern++) {
      let column = 0;
      while (column < columns && value[patterns[pattern * columns + column]] <= row[column]) column++;
      if (column === columns) isRuledOut[pattern] = true;
    }
  }

  /** Adds those that begin with the pools chosen for the columns before this one. */
  private addPatterns(value: Float64Array, chosen: number[], column: number, room: number): void {
    const { first } = this.pools;
    if (column === this.columns - 1) {
      chosen[column] = firstAtLeast(value, room + 1, first[column], first[column + 1]) - 1;
      if (chosen[column] >= first[column]) this.addIfPattern(chosen);
      return;
    }
    for (let pool = first[column]; pool < first[column + 1] && value[pool] <= room; pool++) {
      chosen[column] = pool;
      this.addPatterns(value, chosen, column + 1, room - value[pool]);
    }
  }

  /** The pools' values must meet the target. */
  private addIfPattern(chosen: number[]): void {
    let waste = this.target;
    let leastRise = Infinity;
    for (let column = 0; column < chosen.length; column++) {
      waste -= this.pools.value[chosen[column]];
      leastRise = Math.min(leastRise, this.rise[chosen[column]]);
    }
    if (waste > this.slack || waste >= leastRise) return;
    for (let column = 0; column < chosen.length; column++) this.patterns.push(chosen[column]);
    this.isRuledOut.push(false);
  }
}
