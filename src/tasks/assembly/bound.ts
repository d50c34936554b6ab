import { Core } from './search/core.js';
import type { Stock } from './search/stock.js';

/** Exact for whole numbers under 2^53, where a rounded quotient might not be. */
function divideUp(total: number, count: number): number {
  const remainder = total % count;
  return (total - remainder) / count + (remainder > 0 ? 1 : 0);
}

/**
 * Take the k_j smallest values of each column j, K in all. At least n - K rows hold none of them, and at best
 * those rows hold the next smallest values. With K = 0 this is the mean.
 */
function boundAvoidingSmallest(stock: Stock): number {
  const core = new Core(stock);
  let bound = 0;
  for (; core.size > 0; core.removeOuterRow(core.widestColumn(), 'least')) {
    bound = Math.max(bound, divideUp(core.total, core.size));
  }
  return bound;
}

/** Take the k_j largest values of each column j, R in all. Some R rows hold them, at best with the smallest others. */
function boundHoldingLargest(stock: Stock): number {
  const core = new Core(stock);
  const { total } = core;
  let bound = 0;
  while (core.size > 0) {
    core.removeOuterRow(core.widestColumn(), 'greatest');
    bound = Math.max(bound, divideUp(total - core.total, stock.rows - core.size));
  }
  return bound;
}

/** A load that some row must reach. Any choice of the k_j gives a valid bound; they are chosen greedily. O(nm). */
export function lowerBound(stock: Stock): number {
  return stock.columns === 0 ? 0 : Math.max(boundAvoidingSmallest(stock), boundHoldingLargest(stock));
}
