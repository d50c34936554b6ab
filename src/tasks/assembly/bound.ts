import type { NormalizedMatrix } from './search/normalized-matrix.js';
import { RemainingValues } from './search/remaining-values.js';

/** Exact for whole numbers under 2^53, where a rounded quotient might not be. */
function divideUp(total: number, count: number): number {
  const remainder = total % count;
  return (total - remainder) / count + (remainder > 0 ? 1 : 0);
}

/**
 * Take the k_j smallest values of each column j, K in all. At least n - K rows hold none of them, and at best
 * those rows hold the next smallest values. With K = 0 this is the mean.
 */
function boundAvoidingSmallest(normalized: NormalizedMatrix): number {
  const remaining = new RemainingValues(normalized);
  let bound = 0;
  for (; remaining.size > 0; remaining.removeOuterRow(remaining.widestColumn(), 'least')) {
    bound = Math.max(bound, divideUp(remaining.total, remaining.size));
  }
  return bound;
}

/** Take the k_j largest values of each column j, R in all. Some R rows hold them, at best with the smallest others. */
function boundHoldingLargest(normalized: NormalizedMatrix): number {
  const remaining = new RemainingValues(normalized);
  const { total } = remaining;
  let bound = 0;
  while (remaining.size > 0) {
    remaining.removeOuterRow(remaining.widestColumn(), 'greatest');
    bound = Math.max(bound, divideUp(total - remaining.total, normalized.rows - remaining.size));
  }
  return bound;
}

/** A load that some row must reach. Any choice of the k_j gives a valid bound; they are chosen greedily. O(nm). */
export function lowerBound(normalized: NormalizedMatrix): number {
  return normalized.columns === 0
    ? 0
    : Math.max(boundAvoidingSmallest(normalized), boundHoldingLargest(normalized));
}
