import { type Metric, NONE } from '../../../search/tour/problem.js';

/** Points in the plane, and perhaps a free end at distance 0 from all, which makes a cycle of an open path. */
export class Points implements Metric {
  readonly count: number;
  /** The last point, or NONE. */
  readonly freeEnd: number;

  constructor(
    readonly x: Float64Array,
    readonly y: Float64Array,
    hasFreeEnd: boolean,
  ) {
    this.count = x.length;
    this.freeEnd = hasFreeEnd ? this.count - 1 : NONE;
  }

  distance(from: number, to: number): number {
    if (from === this.freeEnd || to === this.freeEnd) return 0;
    const dx = this.x[from] - this.x[to];
    const dy = this.y[from] - this.y[to];
    return Math.sqrt(dx * dx + dy * dy);
  }
}
