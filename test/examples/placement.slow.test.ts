import { expect, it } from 'vitest';
import { report } from '../../dist/index.js';
import { judge, range } from '../../examples/placement/rules.js';
import task from '../../examples/placement/task.js';
import { example } from '../support/own-tasks.js';
import { sandbox } from '../support/sandbox.js';
import { generate, readOne } from '../support/tasks.js';
import { itWith } from '../support/tools.js';

/** A small input, with the optimum of a brute force as its only threshold. */
function withOptimum(name, sizes, seed) {
  const text = generate(task, { jobs: 8, machines: 3, density: 40, ...sizes }, seed);
  const { input } = readOne(task, text);
  const { jobs, machines } = input;
  const placement = (index) => range(jobs).map((job) => Math.floor(index / machines ** job) % machines);
  const optimum = Math.min(...range(machines ** jobs).map((index) => judge(input, placement(index))));
  return { [`inputs/own/${name}.in`]: text, [`inputs/own/${name}.ans`]: `${optimum}\n` };
}

const results = async (box) =>
  (await report({ workspace: box.root })).tests.map(({ score, foundBy }) => [score, foundBy.solver]);

itWith('g++')('a run builds the annealer, which finds the optimum for either objective', async () => {
  const box = sandbox({
    ...example('placement'),
    ...withOptimum('total', { objective: 1, transfer: 60 }, 1),
    ...withOptimum('finish', { objective: 2, transfer: 60 }, 1),
    ...withOptimum('ties', { objective: 2, running: 5, transfer: 2, density: 15 }, 3),
  });
  box.remove('inputs/own/sample.in');
  const pinned = ['--solver', 'anneal', '--set', 'hot=10', '--set', 'cold=0.1'];
  expect(await box.ratchet('run', '--time', '20s', '--seed', 1, ...pinned)).toMatchObject({ code: 0 });
  expect(await results(box)).toEqual(Array(3).fill([1, 'anneal']));
});

it('a run gives each input to the function that suits it', async () => {
  const box = sandbox({
    ...example('placement'),
    ...withOptimum('a', { objective: 1 }, 1),
    ...withOptimum('b', { objective: 2, span: 0, running: 20 }, 1),
  });
  box.remove('inputs/own/sample.in');
  box.remove('tasks/own/task.json');
  await box.run({ seconds: 20 });
  expect(await results(box)).toEqual([
    [1, 'elimination'],
    [1, 'knapsack'],
  ]);
});
