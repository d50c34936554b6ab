import { exactTask } from '../exact.js';
import { generator } from './generate.js';
import { type Market, readMarket } from './market.js';
import { costOf, production, stockOf } from './solver.js';

export interface Quarter {
  quarter: number;
  made: number;
  /** Carried to the next quarter. */
  stored: number;
  delayed: number;
}

function quartersOf(market: Market, made: Float64Array): Quarter[] {
  return Array.from(stockOf(market, made), (stock, index) => ({
    quarter: index + 1,
    made: made[index],
    stored: Math.max(stock, 0),
    delayed: Math.max(-stock, 0),
  }));
}

export const sales = exactTask({
  name: 'sales',
  generator,
  read: readMarket,
  solve(market) {
    const made = production(market);
    return { answer: costOf(market, made), plan: () => ({ quarters: quartersOf(market, made) }) };
  },
  describe: ({ quarters }) =>
    quarters.map(
      ({ quarter, made, stored, delayed }) =>
        `quarter ${quarter}: make ${made}, store ${stored}, delay ${delayed}`,
    ),
});
