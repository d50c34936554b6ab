import { expect, it } from 'vitest';
import { example } from '../../support/own-tasks.js';
import { eventually, sandbox } from '../../support/sandbox.js';

/** An order of 40 items, each of which should be at its own place. `members` replace those of the same name. */
function sorting(members = '') {
  const source = `import { appendFileSync, existsSync } from 'node:fs';
import { isMainThread } from 'node:worker_threads';
import { defineModel, permutation, subset } from 'ratchet-opt';
const SIZE = 40, memo = [];
let calls = 0;
const distanceOf = (order) => Array.from(order).reduce((sum, item, place) => sum + Math.abs(item - place), 0);
const plain = {
  goal: 'minimize',
  readInput: (reader) => ({ root: reader.word('the folder') }),
  readAnswer: (_, reader) => reader.integers(SIZE, 'an item', 0, SIZE - 1),
  writeAnswer: (_, order) => order.join(' ') + '\\n',
  shape: () => permutation(SIZE),
  model: (_, at, model) => model.add('distance', SIZE, (place) => Math.abs(at(place) - place)),
};
export default defineModel({ ...plain, ${members} });
`;
  const box = sandbox({ 'tasks/own/task.ts': source });
  box.write('inputs/own/a.in', box.root);
  return box;
}

const SORTED = Array.from({ length: 40 }, (_, item) => item);
const rowOf = async (box) => (await box.json('report')).tests[0];
const withTerm = (term) => `model: (_, at, model) => model.add('t', SIZE, (place) => ${term})`;

it.each(['Math.random()', 'at(place) + calls++', '(memo[place] ??= at(place) * place)'])(
  'names the term %s, and saves nothing',
  async (term) => {
    const box = sorting(withTerm(term));
    const { code, stderr } = await box.ratchet('run', '--steps', 2000);
    expect(stderr).toContain('the term "t" gave two values for one answer');
    expect([code > 0, box.has('outputs/own/a.out')]).toEqual([true, false]);
  },
);

it.each([
  [
    'the term "distance" gave two values',
    `model(_, at, model) {
      model.add('filling', SIZE, (place) => 0 * (memo[place] = at(place)));
      model.add('distance', SIZE, (place) => Math.abs(memo[place] - place));
    }`,
  ],
  [
    'the deltas of the move "wrong" add up to',
    'moves: (_, order) => ({ wrong: { delta: () => -1000, apply: () => void order.reverse() } })',
  ],
])('says that %s, and saves only a true objective', async (message, members) => {
  const box = sorting(members);
  expect((await box.ratchet('run', '--steps', 5000)).stderr).toContain(message);
  const order = box.read('outputs/own/a.out').split(' ').map(Number);
  const distance = order.reduce((sum, item, place) => sum + Math.abs(item - place), 0);
  expect((await rowOf(box)).objective).toBe(distance);
});

it('refuses a model of too many reads, without making them all', async () => {
  const box = sorting(withTerm('{ for (let read = 0; read < 1e12; read++) at(place); return 0; }'));
  box.write('theirs', SORTED.join(' '));
  const { stderr } = await box.ratchet('check', 'own', 'inputs/own/a.in', 'theirs');
  expect(stderr).toContain('the term "t" failed: a model may make 100,000,000 reads of one answer');
});

it('tells whoever checks a file why it does not fit the shape', async () => {
  const box = sorting();
  box.write('theirs', [1, ...SORTED.slice(1)].join(' '));
  const { code, stdout, stderr } = await box.ratchet('check', 'own', 'inputs/own/a.in', 'theirs');
  expect([code, stdout + stderr]).toEqual([1, expect.stringContaining('the permutation holds item 1 twice')]);
});

/** The file holds the order backwards. Each walk logs the objective that it starts from. */
const DECODED = `decode: (_, order) => order.slice().reverse(),
  judge: (_, answer) => distanceOf(answer.slice().reverse()),
  moves: ({ root }, order) => (appendFileSync(root + '/starts', distanceOf(order) + '\\n'), {})`;

it('goes on from the best searched form in later runs', async () => {
  const box = sorting(DECODED);
  await box.run({ steps: 3000, seed: 1 });
  const { objective } = await rowOf(box);
  box.remove('starts');
  // Runs too short to improve on it. Some begin afresh, and some from the best.
  for (const seed of [2, 3, 4]) expect((await box.run({ steps: 20, seed })).said).toBe('');
  // A random order is about 530 from sorted.
  expect(objective).toBeLessThan(300);
  expect(box.read('starts').split('\n')).toContain(String(objective));
});

it('keeps an imported answer that beats the searched form, and searches on', async () => {
  const box = sorting(DECODED);
  await box.run({ steps: 300, seed: 1 });
  const theirs = `${[1, 0, ...SORTED.slice(2)].reverse().join(' ')}\n`;
  box.write('theirs', theirs);
  expect((await box.ratchet('import', 'own/a', 'theirs')).stdout).toContain('taken');
  expect((await box.run({ steps: 300, seed: 2 })).said).toBe('');
  expect(box.read('outputs/own/a.out')).toBe(theirs);
  await box.run({ steps: 500_000, seed: 3 });
  expect((await rowOf(box)).objective).toBe(0);
});

it("runs a task's own solver beside the terms", async () => {
  const box = sorting(
    'solvers: { sort: { once: true, solve: (_, { best }) => best.sort((a, b) => a - b) } }',
  );
  expect((await box.run({ steps: 300, seed: 1 })).said).toBe('');
  await box.run({ steps: 300, seed: 2 });
  const { objective, details } = await rowOf(box);
  expect([objective, details.some(({ tried }) => tried > 0)]).toEqual([0, true]);
});

it('saves a cooling on Ctrl-C, and the next run finishes it', async () => {
  const box = sorting(withTerm(`(++calls === 3e6 && console.error('busy'), Math.abs(at(place) - place))`));
  const run = box.start('run', '--steps', 1e12);
  await eventually(() => run.stderr.includes('busy'));
  run.child.kill('SIGINT');
  expect((await run.ended).code).toBe(130);
  expect((await rowOf(box)).fitted).toMatchObject({ paused: 1 });
  expect((await box.run({ steps: 1000 })).said).toBe('');
  expect((await rowOf(box)).fitted).toMatchObject({ paused: 0 });
});

it.each(['cvrp', 'setcover'])('gives %s the same bytes on one thread and on two', async (name) => {
  const results: unknown[] = [];
  for (const threads of [1, 2]) {
    const box = sandbox(example(name));
    await box.run({ steps: 2.5e6, seed: 7, threads });
    results.push([box.read('outputs/own/sample.out'), (await rowOf(box)).details]);
  }
  expect(results[1]).toEqual(results[0]);
});

it('does not take a long set-up for a hung thread', async () => {
  // In the second run, a searching thread's first pass over the terms takes 18 s.
  const box = sorting(`model({ root }, at, model) {
    const naps = !isMainThread && existsSync(root + '/slow') ? 18 : 0, flag = new Int32Array(new SharedArrayBuffer(4));
    model.add('t', 20_000, (term) => {
      if (term % 1000 === 0 && calls++ < naps) Atomics.wait(flag, 0, 0, 1000);
      return at(term % SIZE) * (term % 7);
    });
  }`);
  await box.run({ steps: 0 });
  box.write('slow', '');
  const startedAt = performance.now();
  const { code, stderr } = await box.ratchet('run', '--steps', 100);
  expect([code, stderr.includes('hung'), performance.now() - startedAt > 18_000]).toEqual([0, false, true]);
});
