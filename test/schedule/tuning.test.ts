import * as fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { Random } from '../../src/base/random.js';
import { allows, defaultsOf, positionOf, valueAt } from '../../src/model/parameters.js';
import { ranksOf } from '../../src/schedule/tuning/ranks.js';
import { bestValues, nextTrial } from '../../src/schedule/tuning/tuner.js';

const UNIT = { from: 0, to: 1 };
const DECADES = { from: 0.01, to: 10_000, log: true };
const TEMPERATURES = { hot: DECADES, cold: DECADES };

const anyPosition = fc.double({ min: 0, max: 1, noNaN: true });
const anyRange = fc
  .tuple(
    fc.integer({ min: -999, max: 999 }),
    fc.nat(5000),
    fc.integer({ min: -12, max: 12 }),
    fc.boolean(),
    fc.boolean(),
  )
  .map(([start, length, exponent, log, integer]) => {
    const unit = integer ? 1 : 10 ** exponent / 7;
    const from = log ? Math.abs(start) + 1 : start;
    return { from: from * unit, to: (from + length) * unit, log, integer };
  });
const check = (property) => fc.assert(property, { seed: 1 });

describe('a range', () => {
  it('allows the value at any position', async () => {
    await check(
      fc.property(anyRange, anyPosition, (range, position) => allows(range, valueAt(range, position))),
    );
  });

  it('gives back the position of a value, or the same whole number', async () => {
    await check(
      fc.property(anyRange, anyPosition, (range, position) => {
        fc.pre(range.from < range.to);
        const value = valueAt(range, position);
        if (range.integer) expect(valueAt(range, positionOf(range, value))).toBe(value);
        else expect(Math.abs(positionOf(range, value) - position)).toBeLessThan(0.001);
      }),
    );
  });

  it('gives its ends as often as any other whole number', async () => {
    await check(
      fc.property(fc.integer({ min: -20, max: 20 }), fc.integer({ min: 1, max: 9 }), (from, count) => {
        const range = { from, to: from + count - 1, integer: true };
        const places = Array.from({ length: 10 * count }, (_, index) => index);
        expect(places.map((index) => valueAt(range, (index + 0.5) / places.length))).toEqual(
          places.map((index) => from + Math.floor(index / 10)),
        );
      }),
    );
  });
});

describe('ranks', () => {
  it('are shared by equal losses', () => {
    const [first, worse, second] = ranksOf([1, 2, 1, 3]);
    expect(first).toEqual(second);
    expect(first.goodness).toBeGreaterThan(worse.goodness);
  });

  it.each([Infinity, 7])('count nothing as good on a plateau at %d', (plateau) => {
    const ranks = ranksOf([...Array(30).fill(plateau), 1]);
    expect(ranks.map(({ goodness }) => goodness > 0)).toEqual([...Array(30).fill(false), true]);
  });
});

function tune(parameters, lossOf, trials, random, borrowed = []) {
  const evidence = { own: [], borrowed };
  while (evidence.own.length < trials) {
    const values = nextTrial(parameters, evidence, random);
    evidence.own.push({ values, loss: lossOf(values) });
  }
  return evidence;
}

function medianOverSeeds(measure) {
  const results = Array.from({ length: 7 }, (_, seed) => measure(new Random(`seed ${seed}`)));
  return results.sort((one, other) => one - other)[3];
}

const decadesFrom = (scale, { hot, cold }) =>
  Math.hypot(Math.log10(hot / scale), Math.log10((10 * cold) / scale));

/** Noisy, and flat from about two decades away. */
function tuneTemperatures(scale, trials, random, borrowed = []) {
  const lossOf = (values) => Math.min(decadesFrom(scale, values), 2) + 0.2 * random.normal();
  return tune(TEMPERATURES, lossOf, trials, random, borrowed);
}

describe('the tuner', () => {
  it('gives allowed values of just the named parameters, whatever it has seen', async () => {
    const anyParameter = fc.oneof(anyRange, fc.constantFrom(['a'], ['a', 1, true]));
    const anyLoss = fc.constantFrom(0, 1, -2.5, Infinity);
    await check(
      fc.property(
        fc.array(anyParameter, { maxLength: 3 }),
        fc.array(anyLoss, { maxLength: 20, size: 'max' }),
        (list, losses) => {
          const parameters = Object.fromEntries(list.map((parameter, axis) => [`x${axis}`, parameter]));
          const random = new Random('any');
          const remaining = [...losses];
          const { own } = tune(parameters, () => remaining.pop(), losses.length, random);
          const seen = [
            ...own.map(({ values, loss }) => ({ values: { ...values, extra: 1 }, loss })),
            { values: {}, loss: -9 },
            { values: { x0: 'gone', x1: 1e99, x2: -1e99 }, loss: -9 },
          ];
          const evidence = { own: seen, borrowed: [seen, []] };
          for (const values of [nextTrial(parameters, evidence, random), bestValues(parameters, evidence)]) {
            expect(Object.keys(values)).toEqual(Object.keys(parameters));
            expect(list.every((parameter, axis) => allows(parameter, values[`x${axis}`]))).toBe(true);
          }
        },
      ),
    );
  });

  it('gives two threads different trials from the same evidence', () => {
    for (const trials of [0, 40]) {
      const evidence = tuneTemperatures(1, trials, new Random('first'));
      const [one, other] = ['one', 'other'].map((seed) =>
        nextTrial(TEMPERATURES, evidence, new Random(seed)),
      );
      expect(one).not.toEqual(other);
    }
  });

  it.each([0, 20])('keeps to the defaults after %d failures and nothing else', (trials) => {
    const evidence = tune(TEMPERATURES, () => Infinity, trials, new Random('failures'));
    expect(bestValues(TEMPERATURES, evidence)).toEqual(defaultsOf(TEMPERATURES));
  });

  it('prefers many good trials to one lucky one', () => {
    const own = Array.from({ length: 41 }, (_, step) => ({
      values: { x: step / 40 },
      loss: Math.abs(step - 10),
    }));
    own[34].loss = -100;
    expect(bestValues({ x: UNIT }, { own, borrowed: [] }).x).toBeCloseTo(0.25, 1);
  });

  it('finds the best choices when losses are small whole numbers', () => {
    const parameters = { order: ['a', 'b', 'c', 'd'], flag: [false, true], size: [1, 2, 3] };
    const mistakes = ({ order, flag, size }) => Number(order !== 'c') + Number(!flag) + Number(size !== 2);
    const chosen = (random) =>
      bestValues(
        parameters,
        tune(parameters, (values) => mistakes(values) + random.below(2), 50, random),
      );
    expect(medianOverSeeds((random) => mistakes(chosen(random)))).toBe(0);
  });

  it('spends most of its later trials in a narrow band', () => {
    const inBand = (random) =>
      tuneTemperatures(1, 100, random)
        .own.slice(50)
        .filter(({ values }) => decadesFrom(1, values) < 0.7);
    expect(medianOverSeeds((random) => inBand(random).length)).toBeGreaterThan(25);
  });

  it.each([
    ['starts near the optimum of a few like tests', 1, 2, 50, 0, 0.4],
    ['learns from many like tests of four trials each', 1, 30, 4, 0, 0.6],
    ['leaves the optimum of unlike tests behind', 1000, 2, 50, 100, 0.25],
  ])('%s', (_, otherScale, tests, trialsOfEach, ownTrials, decades) => {
    const error = medianOverSeeds((random) => {
      const borrowed = [];
      while (borrowed.length < tests)
        borrowed.push(tuneTemperatures(otherScale, trialsOfEach, random, borrowed).own);
      return decadesFrom(1, bestValues(TEMPERATURES, tuneTemperatures(1, ownTrials, random, borrowed)));
    });
    expect(error).toBeLessThan(decades);
  });
});
