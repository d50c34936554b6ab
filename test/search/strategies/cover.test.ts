import { expect, it } from 'vitest';
import { defineModel, subset } from '../../../src/adapters/api.js';
import { Random } from '../../../src/base/random.js';
import { opened } from './opened.js';

const SIZE = 13;
const sum = (numbers) => numbers.reduce((total, one) => total + one, 0);

function drawn(seed, mostNeed = 1) {
  const random = new Random(`cover ${seed}`);
  const costs = Array.from({ length: SIZE }, () => random.below(30) / 10);
  const rows = Array.from({ length: 25 }, () =>
    random.shuffle([...costs.keys()]).slice(0, random.between(mostNeed + 1, 6)),
  );
  const needs = rows.map(() => random.between(1, mostNeed));
  const itemsIn = (set, items) => items.filter((item) => (set >> item) & 1);
  const valid = Array.from({ length: 1 << SIZE }, (_, set) => set).filter((set) =>
    rows.every((row, at) => itemsIn(set, row).length >= needs[at]),
  );
  const least = Math.min(
    ...valid.map((set) => sum(itemsIn(set, [...costs.keys()]).map((item) => costs[item]))),
  );
  return { costs, rows, needs, least };
}

/** It starts with every item chosen, so that the greedy start does none of the work. */
const covering = (model, members = {}) =>
  opened(defineModel, {
    shape: () => subset(SIZE),
    firstAnswer: () => new Uint8Array(SIZE).fill(1),
    model: (_, isChosen, declare) => model(isChosen, declare),
    ...members,
  });
const byTotals =
  ({ costs, rows, needs }) =>
  (isChosen, model) => {
    model.add('cost', costs, (cost, item) => cost * isChosen(item));
    model.atLeast('cover', rows.length, model.sum(rows, isChosen), (row) => needs[row]);
  };

it.each([1, 3])('finds what brute force does, where rules need up to %i items', async (mostNeed) => {
  for (let seed = 0; seed < 10; seed++) {
    const problem = drawn(seed, mostNeed);
    expect(await covering(byTotals(problem)).solve('cover', 20_000)).toBeCloseTo(problem.least, 9);
  }
});

it('starts from an answer that breaks rules', async () => {
  const problem = drawn(1, 2);
  const { solve } = covering(byTotals(problem), { firstAnswer: () => new Uint8Array(SIZE) });
  expect(await solve('cover', 20_000)).toBeCloseTo(problem.least, 9);
});

it('sees a covering in conditions of two families, under an objective to maximise', async () => {
  const { costs, rows, least } = drawn(2);
  const model = (isChosen, declare) => {
    declare.add('saved', costs, (cost, item) => (isChosen(item) ? 0 : cost));
    declare.require('first', rows.slice(0, 10), (row) => row.some(isChosen));
    declare.require('rest', rows.slice(10), (row) => row.some(isChosen));
  };
  expect(await covering(model, { goal: 'maximize' }).solve('cover', 20_000)).toBeCloseTo(
    sum(costs) - least,
    9,
  );
});

it('sees a covering in a rule over pairs', async () => {
  const ring = Array.from({ length: SIZE }, (_, from) => ({ from, to: (from + 1) % SIZE }));
  const { solve } = covering((isChosen, model) => {
    model.add('count', SIZE, isChosen);
    model.require('edges', isChosen.pairs(ring), (one, other) => one + other > 0);
  });
  expect(await solve('cover', 20_000)).toBe(Math.ceil(SIZE / 2));
});

it.each([
  ['two items cost more together', (x, model) => model.add('both', () => x(0) * x(1))],
  ['an item gains', (x, model) => model.add('gain', () => -9 * x(0))],
  ['an item counts double', (x, model) => model.atLeast('double', () => 2 * x(0) + x(1), 2)],
  ['two items exclude each other', (x, model) => model.require('not both', () => x(0) + x(1) < 2)],
  ['a rule needs two items at once', (x, model) => model.require('both', () => x(0) + x(1) === 2)],
  [
    'a term fails on the empty subset',
    (x, model) => model.add('mean', () => 1 / sum([...Array(SIZE).keys()].map(x))),
  ],
])('gives way where %s', async (_, more) => {
  const { solve, last } = covering((isChosen, model) => {
    byTotals(drawn(3))(isChosen, model);
    more(isChosen, model);
  });
  await solve('cover', 20_000);
  expect(last.findings.isUnsuited).toBe(true);
});

it('is left out beside a limit from above, or a fixed count', () => {
  const model = byTotals(drawn(4));
  const limited = (isChosen, declare) => {
    model(isChosen, declare);
    declare.atMost('few', declare.sum(SIZE, isChosen), SIZE);
  };
  expect(covering(model).suited).toEqual(['moves', 'cover']);
  expect(covering(limited).suited).toEqual(['moves']);
  expect(covering(model, { shape: () => subset(SIZE, { count: SIZE }) }).suited).toEqual(['moves']);
});
