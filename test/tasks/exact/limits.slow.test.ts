// Inputs at the stated limits, in shapes whose answers have a closed form.
import { expect, it } from 'vitest';
import { Registry } from '../../../src/tasks/registry.js';
import { readOne } from '../../support/tasks.js';

const words = (count, wordAt) => Array.from({ length: count }, (_, index) => wordAt(index)).join(' ');

async function solve(name, ...lines) {
  const task = await new Registry().load(name);
  return BigInt(task.firstLook(readOne(task, lines.join('\n'))).answer);
}

it('lays one track along a chain of 5 million junctions', async () => {
  const roads = words(4_999_999, (road) => `${road + 1} ${road + 2} 1000000000`);
  expect(await solve('track', '5000000 1', roads)).toBe(4_999_999n * 10n ** 9n);
});

it('pairs the roads of a star of 5 million junctions', async () => {
  const roads = words(4_999_999, (road) => `1 ${road + 2} ${1 + ((road * 7919) % 4_999_999)}`);
  expect(await solve('track', '5000000 2500000', roads)).toBe(4_999_999n);
});

it.each([1, 2, 2000])('shares 10,000 servings among %i chefs of different speeds', async (chefs) => {
  const size = (dish) => 1 + ((dish * 7919) % 1000);
  const slowness = (chef) => 8000 + chef;
  const times = words(1000 * chefs, (cell) => size(Math.floor(cell / chefs)) * slowness(cell % chefs));
  // A slot's cost is a product, so the largest serving takes the lightest slot, and so on.
  const slots = new Float64Array(chefs * Math.min(10_000, 20_000 / chefs))
    .map((_, slot) => (1 + Math.floor(slot / chefs)) * slowness(slot % chefs))
    .sort();
  const least = slots
    .slice(0, 10_000)
    .reduce((sum, weight, rank) => sum + weight * (1000 - Math.floor(rank / 10)), 0);
  expect(
    await solve(
      'festival',
      `1000 ${chefs}`,
      words(1000, () => 10),
      times,
    ),
  ).toBe(BigInt(least));
});

it.each([
  ['all', () => true],
  ['their own and all earlier', (employee, product) => product <= employee],
  ['their own and the next', (employee, product) => product === employee || product === employee + 1],
])('shares work evenly among 3,000 employees of 1,000 steps who make %s products', async (_, canMake) => {
  const skills = words(3000, (employee) => words(3000, (product) => Number(canMake(employee, product))));
  const tariff = `1000 ${words(1000, (step) => 1000 * (step + 1))} ${words(1001, (step) => 1_000_000 * step)}`;
  const total = await solve(
    'jobs',
    '3000 3000',
    words(3000, () => 700_000),
    skills,
    words(3000, () => tariff),
  );
  expect(total).toBe(3000n * 1000n * 1_000_000n * ((699n * 700n) / 2n));
});

it('takes the cheaper half of 2 million quarters when storage and delay are free', async () => {
  const all = (value, count = 2_000_000) => `${value} `.repeat(count);
  const prices = words(2_000_000, (quarter) => (quarter * 7919) % 2_000_000);
  const total = await solve('sales', 2_000_000, all(5e8), all(1e9), prices, all(0, 2 * 1_999_999));
  expect(total).toBe(10n ** 9n * ((999_999n * 1_000_000n) / 2n));
});
