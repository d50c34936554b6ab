/** The first index in [`start`, `end`) whose value is at least `wanted`, or `end`. The values must rise. O(log n). */
export function firstAtLeast(values: Float64Array, wanted: number, start: number, end: number): number {
  let low = start;
  let high = end;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (values[middle] < wanted) low = middle + 1;
    else high = middle;
  }
  return low;
}
