/**
 * A lower bound on the length of a path from the origin: the way through the farthest point and one other. It is
 * exact on a line through the origin, where Held and Karp's ascent is slowest. O(n).
 */
export function twoPointBound({ x, y }: { x: Float64Array; y: Float64Array }): number {
  const fromOrigin = x.map((_, point) => Math.sqrt(x[point] ** 2 + y[point] ** 2));
  const farthest = fromOrigin.reduce((best, length, point) => (length > fromOrigin[best] ? point : best), 0);
  return fromOrigin.reduce(
    (bound, length, point) =>
      Math.max(bound, length + Math.sqrt((x[point] - x[farthest]) ** 2 + (y[point] - y[farthest]) ** 2)),
    0,
  );
}
