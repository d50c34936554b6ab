import type { Writer } from './cells.js';

/** What rounding took from `sum`, the floating-point sum of the other two (Knuth's two-sum). */
function roundingOf(one: number, other: number, sum: number): number {
  const part = sum - one;
  return one - (sum - part) + (other - part);
}

/**
 * Adds to a sum that is held in two cells: its value, and what rounding has left out of that. So fractions that come
 * and go leave nothing behind, and the order in which they came does not matter.
 */
export function addExactly(writer: Writer, cell: number, restCell: number, amount: number): void {
  const { values } = writer;
  const rough = values[cell] + amount;
  const rest = values[restCell] + roundingOf(values[cell], amount, rough);
  const sum = rough + rest;
  writer.write(cell, sum);
  if (rest !== 0 || values[restCell] !== 0) writer.write(restCell, rest - (sum - rough));
}

/** Such a sum by itself. */
export class ExactSum {
  value = 0;
  private rest = 0;

  add(amount: number): void {
    const rough = this.value + amount;
    const rest = this.rest + roundingOf(this.value, amount, rough);
    this.value = rough + rest;
    this.rest = rest - (this.value - rough);
  }
}
