import { expect, it } from 'vitest';
import { WALK_SETTINGS } from '../../../src/search/walk/settings.js';
import { PresetRandom, Sweep } from '../../../src/search/walk/sweep.js';

/** Gives a function that makes one try of a move which only draws, once the sweep has learnt its ranges. */
function sweepOf(draw) {
  const random = new PresetRandom('1');
  const sweep = new Sweep(random, WALK_SETTINGS);
  function next() {
    sweep.presetNext(random.bits());
    const drawn = draw(random);
    random.presetDraws = 0;
    return drawn;
  }
  while (sweep.isLearning) sweep.learnFrom(next);
  return { sweep, random, next, take: (count) => Array.from({ length: count }, next) };
}

it.each([
  [50, (random) => random.below(50)],
  [7, (random) => random.between(-3, 3)],
  [12 * 18, (random) => `${random.below(12)} ${random.below(18)}`],
  [3 * 5 * 2, (random) => `${random.pick('abc')} ${random.below(5)} ${random.below(2)}`],
])('meets each of %d choices once in a round', (count, draw) => {
  const { take } = sweepOf(draw);
  expect([new Set(take(count)).size, new Set(take(count)).size]).toEqual([count, count]);
});

it('leaves a draw to chance if its range depends on an earlier one', () => {
  const { take } = sweepOf((random) => {
    const first = random.below(9);
    return `${first} ${random.below(first + 1)}`;
  });
  expect(new Set(take(9).map((pair) => pair[0])).size).toBe(9);
  expect(new Set(take(2000)).size).toBe(45);
});

it('reaches all of a range that has grown since it was learnt, and stays inside one that has shrunk', () => {
  let limit = 3;
  const { take } = sweepOf((random) => random.below(limit));
  limit = 200;
  expect(new Set(take(5000))).toEqual(new Set(Array(200).keys()));
  limit = 2;
  expect(new Set(take(100))).toEqual(new Set([0, 1]));
});

it('tries a pair that is far uphill seldom, but comes back to it', () => {
  const { sweep, random, next } = sweepOf((random) => 20 * random.below(20) + random.below(20));
  const tries = Array(400).fill(0);
  for (let step = 0; step < 40_000; step++) {
    const pair = next();
    tries[pair]++;
    sweep.postpone(pair < 40 ? 1 : 100, random.bits());
    sweep.adjustWaits(0);
  }
  const [near, far] = [tries.slice(0, 40), tries.slice(40)];
  expect(Math.min(...near)).toBeGreaterThan(10 * Math.max(...far));
  expect(Math.min(...far)).toBeGreaterThan(5);
});
