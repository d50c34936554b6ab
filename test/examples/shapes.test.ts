import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { Random } from '../../src/base/random.js';
import { ROOT, sandbox } from '../support/sandbox.js';

const read = (...path) => readFileSync(join(ROOT, ...path), 'utf8');
const range = (size) => Array.from({ length: size }, (_, index) => index);
const sum = (values) => values.reduce((total, value) => total + value, 0);

function numbers(seed, count, limit) {
  const random = new Random(seed);
  return range(count).map(() => random.below(limit));
}

function orders(items) {
  if (items.length === 0) return [[]];
  return items.flatMap((item, place) => orders(items.toSpliced(place, 1)).map((rest) => [item, ...rest]));
}

// Each of these gives a tiny input, and its optimum by brute force.

function cities() {
  const [x, y] = [numbers('x', 7, 100), numbers('y', 7, 100)];
  const edge = (from, to) => Math.round(Math.hypot(x[from] - x[to], y[from] - y[to]));
  const lengthOf = (order) => sum(order.map((city, place) => edge(city, order.at(place - 1))));
  return {
    input: `NODE_COORD_SECTION\n${range(7)
      .map((city) => `${city + 1} ${x[city]} ${y[city]}\n`)
      .join('')}`,
    optimum: Math.min(...orders(range(7)).map(lengthOf)),
  };
}

/** Searches the tasks in one short run, with every delta checked. Returns the objectives by `TASK/INPUT`. */
async function search(tasks) {
  const box = sandbox();
  for (const [name, { code, input, sample }] of Object.entries(tasks)) {
    box.writeAll({ [`tasks/${name}/task.ts`]: code, [`inputs/${name}/tiny.in`]: input });
    if (sample) box.write(`inputs/${name}/sample.in`, sample);
  }
  const { said, tests } = await box.run({ steps: 10_000, seed: 1, checkMoves: true });
  expect(said).toBe('');
  return Object.fromEntries(tests.map(({ label, after }) => [label, after]));
}

const optimaOf = (tasks) =>
  Object.fromEntries(Object.entries(tasks).map(([name, { optimum }]) => [`${name}/tiny`, optimum]));

it('the tour takes at most 40 lines, answers its sample, and finds the optimum of a tiny input', async () => {
  const [code, sample] = ['task.ts', 'sample.in'].map((file) => read('examples/tour', file));
  expect(code.trimEnd().split('\n').length).toBeLessThanOrEqual(40);
  const tasks = { tour: { ...cities(), code, sample } };
  const objectives = await search(tasks);
  expect(objectives).toMatchObject(optimaOf(tasks));
  expect(objectives['tour/sample']).toBeGreaterThan(0);
});

/** A task whose input is in its code, and whose answers are JSON. */
const moduleOf = (input, members) => `
import { defineTask, InvalidAnswer, labels, lists, nearest, permutation } from 'ratchet-opt';
export default defineTask({
  goal: 'minimize',
  readInput: () => (${input}),
  readAnswer: (_, __, text) => JSON.parse(text),
  writeAnswer: (_, answer) => JSON.stringify(answer, (_, part) => (ArrayBuffer.isView(part) ? [...part] : part)),
  ${members}
});`;

it('the cost of a list, and the moves of two shapes at once, find the optima of tiny inputs', async () => {
  const tasks = {
    // Stops at 0 to 5 on a line, and the depot at 6. A vehicle serves three, so the far three go together.
    routes: {
      input: 'none',
      optimum: 12 + 6,
      code: moduleOf(
        '{ size: 6, vehicles: 3, capacity: 3, demands: [1, 1, 1, 1, 1, 1], depot: 6, distance: (a, b) => Math.abs(a - b) }',
        `judge(_, routes) {
          if (routes.some((route) => route.length > 3)) throw new InvalidAnswer('heavy', 'too many stops');
          const stops = routes.flatMap((route) => [...route, 6]);
          return stops.reduce((sum, stop, at) => sum + Math.abs(stop - stops.at(at - 1)), 0);
        },
        shape: ({ size, vehicles, capacity, demands, distance, depot }) =>
          lists(size, vehicles, {
            neighbours: nearest(size, distance),
            cost(route) {
              let load = 0;
              let length = 0;
              let last = depot;
              for (const stop of route) {
                load += demands[stop];
                length += distance(last, stop);
                last = stop;
              }
              return load > capacity ? NaN : length + distance(last, depot);
            },
          }),`,
      ),
    },
    parts: {
      input: 'none',
      optimum: 0,
      code: moduleOf(
        '{ jobs: 6, machines: 3 }',
        `judge: (_, { order, machineOf }) =>
          order.reduce((sum, job, place) => sum + Math.abs(job - place) + Math.abs(machineOf[job] - (job % 3)), 0),
        firstAnswer: ({ jobs, machines }, random) => ({
          order: permutation(jobs).first(random),
          machineOf: labels(jobs, machines).first(random),
        }),
        moves: ({ jobs, machines }, { order, machineOf }, random) => ({
          ...permutation(jobs).moves(order, random),
          ...labels(jobs, machines, { moves: ['relabel'] }).moves(machineOf, random),
        }),`,
      ),
    },
  };
  expect(await search(tasks)).toEqual(optimaOf(tasks));
});
