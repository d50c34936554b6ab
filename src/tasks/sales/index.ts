import { exactTask } from '../exact.js';
import { generator } from './generate.js';
import { readInput, type SalesInput } from './input.js';
import { costOf, production, stockOf } from './solver.js';

export interface Quarter {
  quarter: number;
  made: number;
  /** Carried to the next quarter. */
  stored: number;
  delayed: number;
}

function quartersOf(input: SalesInput, made: Float64Array): Quarter[] {
  return Array.from(stockOf(input, made), (stock, index) => ({
    quarter: index + 1,
    made: made[index],
    stored: Math.max(stock, 0),
    delayed: Math.max(-stock, 0),
  }));
}

export const sales = exactTask({
  name: 'sales',
  generator,
  read: readInput,
  solve(input) {
    const made = production(input);
    return { answer: costOf(input, made), plan: () => ({ quarters: quartersOf(input, made) }) };
  },
  describe: ({ quarters }) =>
    quarters.map(
      ({ quarter, made, stored, delayed }) =>
        `quarter ${quarter}: make ${made}, store ${stored}, delay ${delayed}`,
    ),
});
