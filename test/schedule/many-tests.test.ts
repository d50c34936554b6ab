import { expect, it } from 'vitest';
import { Random } from '../../src/base/random.js';
import { FoldTree } from '../../src/schedule/fold-tree.js';
import { katamari } from '../../src/tasks/katamari/index.js';
import { play } from '../support/simulation.js';
import { answerAtOnce, generate, source, testsOf } from '../support/tasks.js';

it('picks what a look at every value would', () => {
  const random = new Random('1');
  const tree = new FoldTree(Infinity, Math.min);
  const values = Array(100).fill(Infinity);
  for (let step = 0; step < 2000; step++) {
    const place = random.below(Math.min(step + 1, values.length));
    tree.set(place, (values[place] = random.below(1000)));
    const [isWanted, limit] = [(value) => value % 7 === 0, random.below(300)];
    expect(tree.total).toBe(Math.min(...values));
    expect(tree.pick(isWanted, (value) => value > limit)).toBe(
      Math.min(...values.filter((value) => isWanted(value) && value <= limit)),
    );
  }
});

/** How often the scheduler reads a record, for each test on which a `once` solver runs. */
async function readsPerTest(count) {
  const task = { ...katamari, solvers: [{ ...katamari.solvers[0], isOnce: true }] };
  const [first] = await answerAtOnce(
    testsOf(task, 'a', source(generate(katamari, { tests: 1, objects: 30 }))),
  );
  let reads = 0;
  const tests = Array.from({ length: count }, () => {
    const recorder = new first.recorder.constructor(first);
    recorder.load(first.record);
    return Object.create(first, {
      recorder: { value: recorder },
      record: { get: () => (reads++, recorder.record) },
    });
  });
  const slices = play(tests, { until: Infinity, capacity: 2, behave: () => ({ seconds: 0.02 }) });
  expect(slices.map(({ test }) => tests.indexOf(test))).toEqual([...tests.keys()]);
  return reads / count;
}

it('does not go through all tests for each slice', async () => {
  expect(await readsPerTest(1000)).toBeLessThan(2 * (await readsPerTest(100)));
});
