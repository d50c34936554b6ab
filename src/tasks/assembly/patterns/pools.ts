import type { NormalizedMatrix } from '../search/normalized-matrix.js';

/** A value for each column. */
export type Row = number[];

/** Values, with the equal ones of each column counted as one pool. */
export interface Pools {
  /** Each column's first pool, and then the number of pools. */
  first: number[];
  /** By pool, rising within a column. */
  value: number[];
  count: number[];
}

/** Beyond these, one linear program costs more seconds and megabytes than its answer is worth. */
const LARGEST = { columns: 5, rows: 1000, pools: 1000, combinations: 1_000_000 };

/** The ways to choose a pool from each column but the last, which is the work of listing all patterns. */
export function combinationsOf({ first }: Pools): number {
  return first.slice(1, -1).reduce((product, end, column) => product * (end - first[column]), 1);
}

/** Null if the matrix is too large for a linear program, or its values too large for exact sums of targets. */
export function poolsOf({ rows, columns, value, total }: NormalizedMatrix): Pools | null {
  if (columns > LARGEST.columns || rows > LARGEST.rows || !Number.isSafeInteger(rows * total)) return null;
  const pools: Pools = { first: [], value: [], count: [] };
  for (let item = 0; item < value.length; item++) {
    if (item % rows === 0) pools.first.push(pools.value.length);
    if (item % rows > 0 && value[item] === value[item - 1]) pools.count[pools.count.length - 1]++;
    else {
      pools.value.push(value[item]);
      pools.count.push(1);
    }
  }
  pools.first.push(pools.value.length);
  return pools.value.length <= LARGEST.pools && combinationsOf(pools) <= LARGEST.combinations ? pools : null;
}
