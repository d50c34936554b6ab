import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { Random } from '../../../src/base/random.js';
import { ROOT, sandbox } from '../../support/sandbox.js';

const textOf = (example, file) => readFileSync(join(ROOT, 'examples', example, file), 'utf8');

function torus(side = 40) {
  const random = new Random('torus');
  const edges = Array.from({ length: side ** 2 }, (_, at) =>
    [(at + side) % side ** 2, at - (at % side) + ((at + 1) % side)].map(
      (other) => `${at + 1} ${other + 1} ${random.between(-99, 99)}\n`,
    ),
  ).flat();
  return `${side ** 2} ${edges.length}\n${edges.join('')}`;
}

it.each([
  ['ruin', 'cvrp'],
  ['tabu', 'colouring'],
  ['cover', 'setcover'],
  ['breed', 'tour'],
  ['merge', 'maxcut'],
])('repeats a run of %s in steps, on any number of threads', async (solver, example) => {
  const results = [];
  for (const threads of [1, 3]) {
    const box = sandbox({
      'tasks/own/task.ts': textOf(example, 'task.ts'),
      'inputs/own/a.in': solver === 'merge' ? torus() : textOf(example, 'sample.in'),
    });
    await box.run({ steps: 8e6, seed: 7, threads });
    const [{ solvers }] = (await box.report()).tests;
    const slices = Object.fromEntries(solvers.map((one) => [one.solver, one.slices]));
    results.push({ slices, answer: box.read('outputs/own/a.out') });
  }
  expect(results[0].slices[solver]).toBeGreaterThan(1);
  expect(results[1]).toEqual(results[0]);
});
