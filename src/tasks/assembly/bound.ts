import type { NormalizedMatrix } from './search/normalized-matrix.js';
import { RemainingValues } from './search/remaining-values.js';

/** Exact for whole numbers under 2^53, where a rounded quotient might not be. */
function divideUp(total: number, count: number): number {
  const remainder = total % count;
  return (total - remainder) / count + (remainder > 0 ? 1 : 0);
}

/**
 * A load that some row must reach, by two arguments. Any k_j give a valid bound; they are chosen greedily. O(nm).
 *
 * Take the k_j smallest values of each column j, K in all. At least n - K rows hold none of them, and at best
 * those rows hold the next smallest values. With K = 0 this is the mean.
 *
 * Take the k_j largest values of each column j, K in all. Some K rows hold them, at best with the smallest others.
 */
export function lowerBound(normalized: NormalizedMatrix): number {
  const withoutSmallest = new RemainingValues(normalized);
  const withoutLargest = new RemainingValues(normalized);
  let bound = 0;
  for (let taken = 1; taken <= normalized.rows; taken++) {
    bound = Math.max(bound, divideUp(withoutSmallest.total, withoutSmallest.size));
    withoutSmallest.removeOuterRow(withoutSmallest.widestColumn(), 'least');
    withoutLargest.removeOuterRow(withoutLargest.widestColumn(), 'greatest');
    bound = Math.max(bound, divideUp(normalized.total - withoutLargest.total, taken));
  }
  return bound;
}
