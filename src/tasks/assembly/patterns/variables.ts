import type { Variables } from './simplex.js';
import type { Subproblem } from './subproblem.js';

/** Patterns' costs differ by up to this share of a row's slack. More breaks ties sooner, but blurs the cutoff. */
const PERTURBATION = 1e-4;
/** Substitutions cost this share of their waste, which breaks ties where no tilt is possible. Less blurs the prices. */
const SUBSTITUTION_COST = 0.99;
/** The fractions of its multiples are spread evenly. */
const GOLDEN_RATIO = (1 + Math.sqrt(5)) / 2;

/** Costs are counted in this much waste, so that the simplex method's tolerances suit values of any size. */
function unitOf({ slack }: Subproblem): number {
  return slack + 1;
}

/**
 * The linear program has an equation for each pool, which must be used as often as it has values. Its variables are
 * the patterns, in their order; substitutions, by which a value takes the place of the next greater; and the tilt.
 *
 * The first two cost what they waste. As every solution wastes just the slack, that alone would give the objective
 * nothing to choose. So the tilt, which substitutes a little everywhere at once, is free: the objective then shows how
 * much of the slack is really needed, and the duals show which patterns would need too much.
 */
export function variablesOf(subproblem: Subproblem): Variables {
  const { pools, patterns, columns, rows, target } = subproblem;
  const { first, value } = pools;
  const unit = unitOf(subproblem);
  const substitutions = value.length - columns;
  const cost = new Float64Array(patterns.length / columns + substitutions + 1);
  const start = new Int32Array(cost.length + 1);
  const equation = new Int32Array(patterns.length + 2 * substitutions + value.length);
  const coefficient = new Float64Array(equation.length).fill(1);
  let variable = 0;
  let at = 0;
  for (; at < patterns.length; start[++variable] = at) {
    let waste = target;
    for (let column = 0; column < columns; column++, at++) waste -= value[(equation[at] = patterns[at])];
    cost[variable] = waste / unit + (((variable * GOLDEN_RATIO) % 1) * PERTURBATION) / rows;
  }
  for (let column = 0; column < columns; column++) {
    for (let pool = first[column] + 1; pool < first[column + 1]; pool++, start[++variable] = at) {
      equation[at++] = pool - 1;
      equation[at] = pool;
      coefficient[at++] = -1;
      cost[variable] = (SUBSTITUTION_COST * (value[pool] - value[pool - 1])) / unit;
    }
  }
  for (let column = 0; column < columns; column++) {
    const middle = (first[column] + first[column + 1] - 1) / 2;
    for (let pool = first[column]; pool < first[column + 1]; pool++) {
      equation[at] = pool;
      coefficient[at++] = (middle - pool) / rows;
    }
  }
  start[variable + 1] = at;
  return { start, equation, coefficient, cost };
}

/** An objective above this means that there is no solution. */
export function cutoffOf(subproblem: Subproblem): number {
  return subproblem.slack / unitOf(subproblem) + 2 * PERTURBATION;
}

/** The duals as a price for each pool, such that a pattern is the cheaper the greater its reduced cost. */
export function pricesOf(subproblem: Subproblem, duals: Float64Array): Float64Array {
  const unit = unitOf(subproblem);
  return duals.map((dual, pool) => dual + subproblem.pools.value[pool] / unit);
}
