import { expect, it } from 'vitest';
import { defineModel, labels } from '../../../src/adapters/api.js';
import { Random } from '../../../src/base/random.js';
import { blocksByKey, contracted, expanded, windowOf } from '../../../src/search/strategies/merge/blocks.js';
import { Graph } from '../../../src/search/terms/pairs/graph.js';
import { opened } from './opened.js';

/** Prices on a ring with chords, each from two full counts. Item 0 is fixed. */
function naivePrices(random, size = 30) {
  const from = Int32Array.from({ length: 2 * size }, (_, at) => at >> 1);
  const to = from.map((item, at) => (item + (at & 1 ? 1 : 3)) % size);
  const terms = Array.from(from, () => Array.from({ length: 4 }, () => random.between(-3, 3)));
  const costOf = (sides) =>
    terms.reduce((sum, term, at) => sum + term[2 * sides[from[at]] + sides[to[at]]], 0);
  const sides = new Int32Array(size).map(() => random.below(2));
  const prices = {
    labels: sides,
    limits: sides.map((_, item) => (item === 0 ? 1 : 2)),
    graphs: [new Graph(size, { size: 2 * size, from, to, weights: new Float64Array(2 * size) }, false)],
    price: (item, label) => costOf(sides.with(item, label)) - costOf(sides),
    relabel: (item, label) => void (sides[item] = label),
  };
  return { prices, costOf };
}

it.each([
  ['a window', (prices, random) => windowOf(prices, 12, random)],
  [
    'equal keys',
    (prices, random) =>
      blocksByKey(
        prices,
        prices.labels.map(() => random.below(3)),
      ),
  ],
])('prices any flips of the blocks of %s as a full count does', (_, blocksOf) => {
  const random = new Random('blocks');
  for (let round = 0; round < 30; round++) {
    const { prices, costOf } = naivePrices(random);
    const before = prices.labels.slice();
    const blocks = blocksOf(prices, random);
    const coarse = contracted(prices, blocks);
    expect([prices.labels, blocks.items.includes(0)]).toEqual([before, false]);
    for (let flips = 0, cost = costOf(before); flips < 40; flips++) {
      const block = random.below(coarse.labels.length);
      cost += coarse.price(block);
      coarse.relabel(block, 1 - coarse.labels[block]);
      expect(cost).toBe(costOf(expanded(prices, blocks, coarse.labels)));
    }
  }
});

it('leaves a block fixed, and the labels as they were, if one of its flips is not allowed', () => {
  const { prices } = naivePrices(new Random('barred'));
  const before = prices.labels.slice();
  const barred = { ...prices, price: (item, label) => (item === 6 ? NaN : prices.price(item, label)) };
  const coarse = contracted(barred, { items: Int32Array.of(4, 5, 6, 7, 8), starts: [0, 3, 5] });
  expect([coarse.limits[0], prices.labels, Number.isNaN(coarse.price(1))]).toEqual([1, before, false]);
});

it('finds the ground state of a spin glass on a strip, as dynamic programming does', async () => {
  const [WIDTH, LENGTH] = [8, 250];
  const random = new Random('glass');
  const weights = () => Array.from({ length: WIDTH * LENGTH }, () => random.between(-100, 100));
  const [across, along] = [weights(), weights()];
  // The least cost so far, for each setting of the last WIDTH items.
  let least = new Float64Array(1 << WIDTH);
  const edges = [];
  for (let item = 0; item < WIDTH * LENGTH; item++) {
    const [left, up] = [item % WIDTH > 0 ? across[item] : 0, item >= WIDTH ? along[item] : 0];
    if (left) edges.push({ from: item - 1, to: item, weight: left });
    if (up) edges.push({ from: item - WIDTH, to: item, weight: up });
    least = least.map((_, last, before) => {
      const after = (oldest) => before[(last >> 1) | (oldest << (WIDTH - 1))] + up * (oldest ^ (last & 1));
      return Math.min(after(0), after(1)) + left * ((last ^ (last >> 1)) & 1);
    });
  }
  const { solve } = opened(defineModel, {
    shape: () => labels(WIDTH * LENGTH, 2),
    model: (_, side, model) => model.add('cut', side.pairs(edges), (one, other) => one !== other),
  });
  expect(await solve('merge', 2e7)).toBe(Math.min(...least));
});
