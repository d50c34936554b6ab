import { expect, it } from 'vitest';
import { report, solve } from '../../../dist/index.js';
import { example, pickingModel } from '../../support/own-tasks.js';
import { sandbox } from '../../support/sandbox.js';

const rowOf = async ({ root }) => (await report({ workspace: root })).tests[0];

it("breaks an objective down by the terms' names, which stay text", async () => {
  const box = sandbox({
    ...pickingModel(`model.add('<b>\\x1b[31m', 4, (item) => 0.5 * has(item));`),
    'outputs/own/a.out': '1 0 1 1\n',
  });
  expect(await rowOf(box)).toMatchObject({
    objective: 9.5,
    terms: [
      { name: 'cost', value: 8 },
      { name: '<b>\x1b[31m', value: 1.5 },
    ],
  });
  const { stdout } = await box.ratchet('report');
  expect(stdout).toMatch(/^term +adds\ncost +8\n<b>.+ 1\.50?$/m);
  expect(stdout).not.toContain('\x1b');
});

it('reports on a task whose termsOf throws', async () => {
  const { 'tasks/own/task.ts': code, ...files } = pickingModel();
  const box = sandbox({
    ...files,
    'tasks/own/task.ts': `${code.replace('export default', 'const task =')}
      export default { ...task, termsOf() { throw new Error('no'); } };`,
    'outputs/own/a.out': '1 0 1 1\n',
  });
  const { tests } = await report({ workspace: box.root, html: box.path('page.html') });
  expect([tests, box.has('page.html')]).toMatchObject([[{ objective: 8, terms: [] }], true]);
});

it('breaks a decoded answer down only if the search found that very answer', async () => {
  const box = sandbox({
    'tasks/own/task.ts': example('jobshop')['tasks/own/task.ts'],
    'inputs/own/a.in': '2 2\n0 5 1 5\n1 1 0 1\n',
  });
  // The first answer may be optimal already, so a poor one takes its place for the search to beat.
  await box.run({ steps: 0 });
  box.write('outputs/own/a.out', '50 55\n0 1\n');
  await box.run({ steps: 2000, seed: 1 });
  expect(await rowOf(box)).toMatchObject({ objective: 10, terms: [{ name: 'makespan', value: 10 }] });
  box.write('outputs/own/a.out', '0 5\n2 8\n');
  expect(await rowOf(box)).toMatchObject({ objective: 10, terms: [] });
});

it('names the rule that stays broken in a run, a report and solve, until there is an answer', async () => {
  const box = sandbox(pickingModel(`model.require('five', 1, () => has(0) + has(1) === 5);`));
  const why = 'the rules? .*"five".* stays? broken';
  const options = { workspace: box.root, steps: 5000, seed: 1, threads: 1 };
  expect((await box.run(options)).said).toMatch(RegExp(`there is no answer yet to 1 test: own/a; ${why}`));
  expect(await rowOf(box)).toMatchObject({ status: 'missing', whyNoAnswer: expect.stringMatching(why) });
  expect((await box.ratchet('report')).stdout).toMatch(RegExp(`own/a: no valid answer was found: ${why}`));
  await expect(solve('own', box.path('inputs/own/a.in'), options)).rejects.toThrow(
    RegExp(`no valid answer was found: ${why}`),
  );
  box.writeAll(pickingModel());
  expect(await rowOf(box)).toMatchObject({ status: 'missing', whyNoAnswer: null });
  await box.run(options);
  expect(await rowOf(box)).toMatchObject({ objective: 3, whyNoAnswer: null });
});

it("--check-moves counts the changes of a model's moves", async () => {
  const box = sandbox(example('maxcut'));
  const { said, checkedMoves } = await box.run({ steps: 5000, seed: 1, checkMoves: true });
  const { details } = await rowOf(box);
  expect(said).toBe('');
  expect(checkedMoves).toEqual(details.map(({ move, accepted }) => ({ task: 'own', move, count: accepted })));
  expect(checkedMoves[0].count).toBeGreaterThan(0);
});

it('--check-moves catches a term that is wrong only for a while', async () => {
  const fickle = `let calls = 0;
    model.add('fickle', 1, () => has(0) + has(1) + has(2) + has(3) + (++calls > 3000 && calls < 3200 ? calls : 0));`;
  const { failures } = await sandbox(pickingModel(fickle)).run({ steps: 20_000, seed: 1, checkMoves: true });
  expect(failures).toEqual([expect.stringContaining('"fickle"')]);
});
