import { Random } from '../../dist/base/random.js';
import { isRange, positionOf, valueAt } from '../../dist/model/parameters.js';
import { bestValues, nextTrial } from '../../dist/schedule/tuning/tuner.js';
import { median, printHeader, printRow } from './measure.js';

/** @import { Parameter, Parameters, Values } from '../../dist/index.js' */
/** @import { TrialHistory } from '../../dist/schedule/tuning/tuner.js' */

/** @typedef {(point: number[]) => number} Loss */
/** @typedef {[name: string, list: Parameter[], noise: number, lossAt: Loss]} TestFunction */
/** @typedef {{ parameters: Parameters, noise: number, truth: (values: Values) => number }} Problem */

const SEEDS = 20;
const UNIT = { from: 0, to: 1 };
const DECADES = { from: 0.01, to: 10_000, log: true };
const WHOLE = { from: 1, to: 30, integer: true };

/** @param {number[]} terms */
const sum = (terms) => terms.reduce((total, term) => total + term, 0);
/** @type {(optimum: number[], point: number[]) => number[]} */
const gapsFrom = (optimum, point) => optimum.map((best, axis) => point[axis] - best);
/** @param {number[]} gaps */
const squares = (gaps) => sum(gaps.map((gap) => gap ** 2));

/**
 * @param {number} depth
 * @param {number[][]} widths
 * @param {number[][]} centres
 * @returns {Loss}
 */
function hartmann(depth, widths, centres) {
  /** @type {(point: number[], row: number) => number} */
  const well = (point, row) =>
    Math.exp(-sum(point.map((x, axis) => widths[row][axis] * (x - centres[row][axis] / 1e4) ** 2)));
  return (point) => depth - sum([1, 1.2, 3, 3.2].map((height, row) => height * well(point, row)));
}

/** @type {Loss} */
function rosenbrock(point) {
  const x = point.map((position) => 4 * position - 2);
  return sum(x.slice(1).map((next, axis) => 100 * (next - x[axis] ** 2) ** 2 + (1 - x[axis]) ** 2));
}

/** @type {Loss} */
function ackley(point) {
  const x = gapsFrom([0.3, 0.8, 0.65, 0.2], point).map((gap) => 20 * gap);
  const ripple = sum(x.map((one) => Math.cos(2 * Math.PI * one))) / x.length;
  return 20 + Math.E - 20 * Math.exp(-0.2 * Math.sqrt(squares(x) / x.length)) - Math.exp(ripple);
}

/**
 * Flat but for a narrow band, like an annealer's result against its two temperatures.
 * @param {number[]} optimum
 * @returns {Loss}
 */
function band(optimum) {
  return (point) => {
    const [hot, cold] = gapsFrom(optimum, point);
    return 1 - Math.exp(-squares([hot / 0.15, cold / 0.06]));
  };
}

/** @type {(optimum: number[]) => Loss} */
const bowl = (optimum) => (point) => squares(gapsFrom(optimum, point));

/**
 * A name, the parameters, the deviation of the noise, and the true loss, which is about 0 at best. The loss is given each
 * range's position and each choice's index.
 * @type {TestFunction[]}
 */
const FUNCTIONS = [
  ['sphere', [UNIT, DECADES, WHOLE, UNIT], 0.02, bowl([0.2, 0.75, 0.35, 0.85])],
  [
    'ellipsoid',
    [UNIT, DECADES, UNIT, WHOLE, DECADES],
    0.25,
    (point) => squares(gapsFrom([0.8, 0.3, 0.15, 0.65, 0.72], point).map((gap, axis) => gap * 1.8 ** axis)),
  ],
  ['Rosenbrock', [UNIT, UNIT, DECADES, UNIT], 10, rosenbrock],
  [
    'Hartmann 3',
    [UNIT, DECADES, UNIT],
    0.1,
    hartmann(
      3.86278,
      [
        [3, 10, 30],
        [0.1, 10, 35],
        [3, 10, 30],
        [0.1, 10, 35],
      ],
      [
        [3689, 1170, 2673],
        [4699, 4387, 7470],
        [1091, 8732, 5547],
        [381, 5743, 8828],
      ],
    ),
  ],
  [
    'Hartmann 6',
    [UNIT, DECADES, UNIT, UNIT, DECADES, UNIT],
    0.4,
    hartmann(
      3.32237,
      [
        [10, 3, 17, 3.5, 1.7, 8],
        [0.05, 10, 17, 0.1, 8, 14],
        [3, 3.5, 1.7, 10, 17, 8],
        [17, 8, 0.05, 10, 0.1, 14],
      ],
      [
        [1312, 1696, 5569, 124, 8283, 5886],
        [2329, 4135, 8307, 3736, 1004, 9991],
        [2348, 1451, 3522, 2883, 3047, 6650],
        [4047, 8828, 8732, 5743, 1091, 381],
      ],
    ),
  ],
  ['Ackley', [UNIT, DECADES, UNIT, UNIT], 2, ackley],
  [
    'with choices',
    [DECADES, WHOLE, UNIT, ['a', 'b', 'c', 'd'], [false, true]],
    0.04,
    ([heat, size, share, order, flag]) =>
      bowl([order === 2 ? 0.75 : 0.55, 0.25, 0.8])([heat, size, share]) +
      [0.15, 0.08, 0, 0.3][order] +
      (flag ? 0 : 0.1),
  ],
  ['two temperatures', [DECADES, DECADES], 0.1, band([0.35, 0.2])],
];

/**
 * @param {TestFunction} row
 * @returns {Problem}
 */
function problemOf([, list, noise, lossAt]) {
  const parameters = Object.fromEntries(list.map((parameter, axis) => [`x${axis}`, parameter]));
  /** @param {Values} values */
  const truth = (values) =>
    lossAt(
      list.map((one, axis) => {
        const value = values[`x${axis}`];
        return isRange(one) ? positionOf(one, Number(value)) : one.indexOf(value);
      }),
    );
  return { parameters, noise, truth };
}

/** @type {typeof nextTrial} */
function randomTrial(parameters, _, random) {
  return Object.fromEntries(
    Object.entries(parameters).map(([name, one]) => [
      name,
      isRange(one) ? valueAt(one, random.fraction()) : random.pick(one),
    ]),
  );
}

/**
 * @param {typeof nextTrial} choose
 * @param {Problem} problem
 * @param {number} trials
 * @param {Random} random
 * @param {TrialHistory['borrowed']} borrowed
 */
function search(choose, { parameters, noise, truth }, trials, random, borrowed = []) {
  /** @type {TrialHistory} */
  const evidence = { own: [], borrowed };
  while (evidence.own.length < trials) {
    const values = choose(parameters, evidence, random);
    evidence.own.push({ values, loss: truth(values) + noise * random.normal() });
  }
  return evidence;
}

/**
 * The true loss of what bestValues chooses, of the trial that looked best, and of the trial that was best.
 * @param {Problem} problem
 * @param {TrialHistory} evidence
 */
function outcomes({ parameters, truth }, evidence) {
  const [luckiest] = evidence.own.toSorted((one, other) => one.loss - other.loss);
  const bestMet = Math.min(...evidence.own.map(({ values }) => truth(values)));
  return [truth(bestValues(parameters, evidence)), truth(luckiest.values), bestMet];
}

/** @param {(random: Random) => number[]} measure */
function mediansOverSeeds(measure) {
  const rows = Array.from({ length: SEEDS }, (_, seed) => measure(new Random(`tuning ${seed}`)));
  return rows[0].map((_, column) => median(rows.map((row) => row[column])).toPrecision(2));
}

function compareWithRandomSearch() {
  console.log(`True loss after 100 tuned trials / 300 random trials; medians of ${SEEDS} seeds\n`);
  printHeader('function', 'parameters', 'noise', 'chosen', 'best observed', 'best met');
  for (const row of FUNCTIONS) {
    const problem = problemOf(row);
    /** @type {(choose: typeof nextTrial, trials: number) => string[]} */
    const measure = (choose, trials) =>
      mediansOverSeeds((random) => outcomes(problem, search(choose, problem, trials, random)));
    const byChance = measure(randomTrial, 300);
    const cells = measure(nextTrial, 100).map((tuned, column) => `${tuned} / ${byChance[column]}`);
    printRow(row[0], row[1].length, problem.noise, ...cells);
  }
}

/**
 * Other tests' optima are scattered a little around this test's, or around a place three decades away.
 * @param {string} name
 * @param {(optimum: number[]) => Loss} shape
 * @param {number[]} optimum
 * @param {number} noise
 */
function compareBorrowing(name, shape, optimum, noise) {
  /** @param {number[]} place */
  const problemAt = (place) => problemOf([name, optimum.map(() => DECADES), noise, shape(place)]);
  const problem = problemAt(optimum);
  for (const [source, tests, trials, shift] of /** @type {const} */ ([
    ['nothing', 0, 0, 0],
    ['3 similar tests of 60 trials', 3, 60, 0],
    ['30 similar tests of 40 trials', 30, 40, 0],
    ['30 similar tests of 3 trials', 30, 3, 0],
    ['3 dissimilar tests of 60 trials', 3, 60, 0.5],
    ['30 dissimilar tests of 3 trials', 30, 3, 0.5],
  ])) {
    const cells = mediansOverSeeds((random) => {
      /** @type {TrialHistory['borrowed']} */
      const borrowed = [];
      while (borrowed.length < tests) {
        const other = problemAt(optimum.map((best) => best + shift + 0.02 * random.normal()));
        borrowed.push(search(nextTrial, other, trials, random, borrowed).own);
      }
      const { own } = search(nextTrial, problem, 100, random, borrowed);
      return [3, 10, 30, 100].map((count) => outcomes(problem, { own: own.slice(0, count), borrowed })[0]);
    });
    printRow(name, source, ...cells);
  }
}

export function benchAll() {
  compareWithRandomSearch();
  console.log('\nTrue loss of the chosen values, by the number of trials on this test\n');
  printHeader('function', 'borrowing from', 3, 10, 30, 100);
  compareBorrowing('two temperatures', band, [0.35, 0.2], 0.1);
  compareBorrowing('sphere', bowl, [0.2, 0.4, 0.3, 0.15], 0.02);
}
