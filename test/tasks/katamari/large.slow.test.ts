import { expect, it } from 'vitest';
import { Random } from '../../../src/base/random.js';
import { katamari } from '../../../src/tasks/katamari/index.js';
import { generate, readOne, searchInSlices } from '../../support/tasks.js';

it('finds the shortest way through a shuffled grid with doubled points, and takes it for t_opt', async () => {
  const side = 24;
  const grid = Array.from(
    { length: side ** 2 },
    (_, id) => `${10 * (id % side)} ${10 * Math.floor(id / side)} 1`,
  );
  const items = new Random('grid').shuffle([...grid, ...grid.slice(0, 100)]);
  const instance = readOne(katamari, `1 ${items.length} 3 ${items.join(' ')}`);
  const { objective, notes } = await searchInSlices(katamari, instance, [2e6]);
  expect(objective).toBeCloseTo(10 * (grid.length - 1) + items.length, 6);
  expect(notes.tOpt.time).toBeCloseTo(objective, 6);
});

it.each([
  ['log-uniform', 1.1],
  ['clusters', 1.2],
])('brings a large test of %s near t_opt, the same way each time', async (kind, ratio) => {
  const instance = readOne(katamari, generate(katamari, { tests: 1, kind, objects: 1000 }));
  const search = () => searchInSlices(katamari, instance, [1e6, 3e6]);
  const { answer, objective, reference } = await search();
  expect(objective).toBeLessThan(ratio * reference.tOpt);
  expect((await search()).answer).toEqual(answer);
});
