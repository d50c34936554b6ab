import type { Random } from '../../base/random.js';

/** For each parameter: a position from 0 to 1 in its range, or the index of a choice. */
export type Point = number[];

export interface WeightedPoint {
  point: Point;
  weight: number;
}

/** How a point spreads along one parameter: as a normal curve in a range, or evenly over the choices. */
export type Kernel = { deviation: number } | { choices: number; redrawChance: number };

/** Reflects a position at 0 and 1, so that draws do not pile up on the ends. */
function reflected(position: number): number {
  const folded = Math.abs(position) % 2;
  return Math.min(folded, 2 - folded);
}

/** The kernels' similarity of two points: 1 at the same point, and falling to 0 with distance. */
export function closeness(kernels: Kernel[], one: Point, other: Point): number {
  let squares = 0;
  let factor = 1;
  for (let axis = 0; axis < kernels.length; axis++) {
    const kernel = kernels[axis];
    const gap = one[axis] - other[axis];
    if ('deviation' in kernel) squares += (gap * gap) / (kernel.deviation * kernel.deviation);
    else if (gap !== 0) factor /= peakOf(kernel) / kernel.redrawChance;
  }
  return factor * Math.exp(-squares / 2);
}

/** The kernel's greatest density, where an even spread has 1. */
function peakOf(kernel: Kernel): number {
  if ('deviation' in kernel) return 1 / (kernel.deviation * Math.sqrt(2 * Math.PI));
  return kernel.redrawChance + (1 - kernel.redrawChance) * kernel.choices;
}

/** A Parzen estimator: a mixture of one kernel around each point, and an even spread of weight `priorWeight`. */
export class Parzen {
  private readonly totalWeight: number;
  private readonly peak: number;

  constructor(
    private readonly kernels: Kernel[],
    private readonly points: WeightedPoint[],
    private readonly priorWeight: number,
  ) {
    this.totalWeight = points.reduce((sum, { weight }) => sum + weight, priorWeight);
    this.peak = kernels.reduce((product, kernel) => product * peakOf(kernel), 1);
  }

  /** Ignores what is reflected at the ends, which nearly cancels in a ratio of two densities. */
  densityAt(place: Point): number {
    let sum = 0;
    for (const { point, weight } of this.points) sum += weight * closeness(this.kernels, point, place);
    return (this.priorWeight + this.peak * sum) / this.totalWeight;
  }

  draw(random: Random): Point {
    let rest = random.fraction() * this.totalWeight;
    const centre = this.points.find(({ weight }) => (rest -= weight) < 0)?.point;
    return this.kernels.map((kernel, axis) => {
      if ('deviation' in kernel) {
        return centre ? reflected(centre[axis] + kernel.deviation * random.normal()) : random.fraction();
      }
      return centre && random.fraction() >= kernel.redrawChance ? centre[axis] : random.below(kernel.choices);
    });
  }
}
