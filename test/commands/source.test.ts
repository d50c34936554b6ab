import { readFileSync } from 'node:fs';
import { unzipSync } from 'fflate';
import { expect, it } from 'vitest';
import { source } from '../../dist/index.js';
import { scripted } from '../support/own-tasks.js';
import { sandbox } from '../support/sandbox.js';

/** Gives one answer to the input `a`, and another to `b`. */
const solverOf = (a, b) => `read name; test $name = a && echo ${a} || echo ${b}`;

async function edited(...solvers) {
  const box = sandbox({ ...scripted({}), 'inputs/own/a.in': 'a\n', 'inputs/own/b.in': 'b\n' });
  for (const solver of solvers) {
    box.write('tasks/own/solver.sh', solver);
    await box.run({ steps: 1 });
  }
  return box;
}

it('gives back the source that found each answer, though the task is now broken', async () => {
  const box = await edited(solverOf(1, 9), solverOf(5, 5), solverOf(7, 7));
  box.write('tasks/own/task.json', '{');
  expect((await box.json('source', 'own')).versions).toMatchObject([
    { number: 1, changed: [], answers: ['own/a'] },
    { number: 2, changed: ['solver.sh'], answers: ['own/b'] },
    { number: 3, changed: ['solver.sh'], answers: [] },
  ]);
  expect((await box.ratchet('source', 'own', '--out', 'all')).stdout).toMatch(/b +all\/version-2/);
  expect(box.read('all/version-1/solver.sh')).toBe(solverOf(1, 9));

  const write = (selector, out) => source(selector, { workspace: box.root, out: box.path(out) });
  await write('own/b', 'b.zip');
  const zip = unzipSync(readFileSync(box.path('b.zip')));
  expect(Object.keys(zip)).toEqual(['checker.sh', 'solver.sh', 'task.json']);
  expect(Buffer.from(zip['solver.sh']).toString()).toBe(solverOf(5, 5));
  await write('own@3', 'third');
  expect(box.read('third/solver.sh')).toBe(solverOf(7, 7));
  await expect(write('own@1', 'third')).rejects.toThrow('is not empty');
  await expect(write('own@4', 'fourth')).rejects.toThrow('there is no source for own@4');
});

it("keeps an answer's finder when the checker rescales it, and names none for an answer from elsewhere", async () => {
  const box = await edited(solverOf(1, 2), solverOf(5, 5));
  box.write('tasks/own/checker.sh', 'echo "points $((10 * $(cat "$2")))" >&2');
  await box.run({ steps: 0 });
  box.write('outputs/own/b.out', '1\n');
  const warnings = [];
  const { versions } = await source('own', { workspace: box.root, onWarning: (one) => warnings.push(one) });
  expect(versions.map(({ answers }) => answers)).toEqual([['own/a'], [], []]);
  expect(warnings).toEqual(['no saved version found the answer to own/b']);
});

it('lays files from outside the task beside its folder', async () => {
  const box = sandbox({
    ...scripted({ solver: '. "$(dirname "$0")/../common/lib.sh"' }),
    'tasks/common/lib.sh': 'echo 3',
  });
  await box.run({ steps: 1 });
  await source('own/a', { workspace: box.root, out: box.path('out') });
  expect([box.read('out/common/lib.sh'), box.has('out/own/solver.sh')]).toEqual(['echo 3', true]);
});
