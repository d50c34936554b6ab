import * as fc from 'fast-check';
import { expect, it } from 'vitest';
import { Random } from '../../src/base/random.js';
import { signFlipChance } from '../../src/base/sign-flip.js';

function bruteForce(wholeNumbers) {
  const sums = wholeNumbers.reduce((all, next) => all.flatMap((sum) => [sum + next, sum - next]), [0]);
  return sums.filter((sum) => Math.abs(sum) >= Math.abs(sums[0])).length / sums.length;
}

it.each([1, 0.1, 1e-20, 1e20 / 3])('agrees with brute force on multiples of %d', async (unit) => {
  await fc.assert(
    fc.property(fc.array(fc.integer({ min: -9, max: 9 }), { maxLength: 10 }), (numbers) => {
      expect(signFlipChance(numbers.map((number) => number * unit))).toBe(bruteForce(numbers));
    }),
    { seed: 1 },
  );
});

it('gives 1 when nothing differs', () => {
  expect([signFlipChance([]), signFlipChance(Array(50).fill(0))]).toEqual([1, 1]);
});

it('stays exact however many differences are zero', () => {
  expect(signFlipChance([...Array(100).fill(0), ...Array(16).fill(-2)])).toBe(2 / 2 ** 16);
});

it('comes close to the exact chance by sampling, in any order', () => {
  const differences = [5, 3, -2, 7, 1, -4, 6, 2, -1, 3, 8, -5, 2, 4, -3, 1, 6];
  expect(Math.abs(signFlipChance(differences) - bruteForce(differences))).toBeLessThan(0.015);
  expect(signFlipChance(differences.toReversed())).toBe(signFlipChance(differences));
});

it('matches the binomial chance of 60 wins in 100', () => {
  expect(Math.abs(signFlipChance([...Array(60).fill(1), ...Array(40).fill(-1)]) - 0.0569)).toBeLessThan(0.01);
});

it('never samples a chance of 0', () => {
  expect(signFlipChance(Array(200).fill(1))).toBe(1 / 5000);
});

it.each([8, 24])(
  'raises about one false alarm in twenty with %d pairs, and finds a real difference',
  (length) => {
    const random = new Random('alarms');
    const alarmRate = (shift, runs) =>
      Array.from({ length: runs }, () =>
        signFlipChance(Array.from({ length }, () => shift + random.normal())),
      ).filter((chance) => chance <= 0.05).length / runs;
    expect(Math.abs(alarmRate(0, 400) - 0.05)).toBeLessThan(0.03);
    expect(alarmRate(1.5, 40)).toBeGreaterThan(0.8);
  },
);
