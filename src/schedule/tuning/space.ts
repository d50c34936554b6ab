import { sumBy } from '../../base/collections.js';
import {
  allows,
  isRange,
  type Parameter,
  type Parameters,
  positionOf,
  valueAt,
  type Values,
} from '../../model/parameters.js';
import type { Kernel, Point, WeightedPoint } from './parzen.js';

/** A kernel's deviation, as a share of the good points' own. Less closes in sooner, but perhaps on luck. */
const SHARE_OF_SPREAD = 0.7;
/**
 * The least deviation is this over the square root of the number of trials. Less finds the middle of a narrow
 * optimum; more copes with noise.
 */
const LEAST_DEVIATION = 0.4;
/** Fewer trials count as this many there, or the first kernels would be too wide to guide anything. */
const FEWEST_TRIALS = 12;
/** The least deviation of a whole number, in steps. Less seldom tries its neighbours; more seldom repeats it. */
const LEAST_STEPS = 0.4;
/** How often a good point's choice is drawn afresh. More recovers from an unlucky start; less wastes fewer trials. */
const REDRAW_CHANCE = 0.4;

function deviationAlong(axis: number, points: WeightedPoint[]): number {
  const total = sumBy(points, ({ weight }) => weight);
  const mean = sumBy(points, ({ point, weight }) => weight * point[axis]) / total;
  const meanSquare = sumBy(points, ({ point, weight }) => weight * point[axis] ** 2) / total;
  return total === 0 ? 0 : Math.sqrt(Math.max(meanSquare - mean ** 2, 0));
}

/** Turns values into points and back, so that the estimator need not know of names or scales. */
export class Space {
  private readonly axes: [string, Parameter][];

  constructor(parameters: Parameters) {
    this.axes = Object.entries(parameters);
  }

  contains(values: Values): boolean {
    return this.axes.every(([name, parameter]) => allows(parameter, values[name]));
  }

  pointOf(values: Values): Point {
    return this.axes.map(([name, parameter]) =>
      isRange(parameter) ? positionOf(parameter, Number(values[name])) : parameter.indexOf(values[name]),
    );
  }

  valuesAt(point: Point): Values {
    return Object.fromEntries(
      this.axes.map(([name, parameter], axis) => [
        name,
        isRange(parameter) ? valueAt(parameter, point[axis]) : parameter[point[axis]],
      ]),
    );
  }

  /** Kernels that are narrow where the good points agree, and narrower the more trials stand behind them. */
  kernelsFor(good: WeightedPoint[], trials: WeightedPoint[]): Kernel[] {
    const count = sumBy(trials, ({ weight }) => weight);
    const narrowest = LEAST_DEVIATION / Math.sqrt(Math.max(count, FEWEST_TRIALS));
    return this.axes.map(([, parameter], axis) => {
      if (!isRange(parameter)) return { choices: parameter.length, redrawChance: REDRAW_CHANCE };
      const step = parameter.integer ? 1 / (parameter.to - parameter.from + 1) : 0;
      return {
        deviation: Math.max(SHARE_OF_SPREAD * deviationAlong(axis, good), narrowest, LEAST_STEPS * step),
      };
    });
  }
}
