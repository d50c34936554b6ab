import type { Random } from '../base/random.js';

/** An input file with one line for each row that is not empty. */
export function linesOf(rows: number[][]): string {
  return rows.map((row) => (row.length > 0 ? `${row.join(' ')}\n` : '')).join('');
}

export function drawMany(count: number, min: number, max: number, random: Random): number[] {
  return Array.from({ length: count }, () => random.between(min, max));
}
