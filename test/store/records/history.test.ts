import { expect, it } from 'vitest';
import { importAnswers, report } from '../../../dist/index.js';
import { COUNTING_DOWN_IN_NODE, inNode } from '../../support/own-tasks.js';
import { sandbox } from '../../support/sandbox.js';

const rowIn = async (box) => (await report({ workspace: box.root })).tests[0];

async function afterTwoGains() {
  const box = sandbox(inNode(COUNTING_DOWN_IN_NODE));
  for (let runs = 0; runs < 2; runs++) await box.run({ steps: 1 });
  return box;
}

it("counts neither a worse answer nor the better one's return as an improvement", async () => {
  const box = await afterTwoGains();
  const { improvedAt } = await rowIn(box);
  box.write('outputs/own/a.out', '2000\n');
  expect(await rowIn(box)).toMatchObject({ objective: 2000, improvedAt });
  await box.run({ steps: 0 });
  expect(await rowIn(box)).toMatchObject({ objective: 998, improvedAt, gain: 0 });
});

it('keeps the history when an import and an edit of the task come together', async () => {
  const box = await afterTwoGains();
  box.write('theirs/a.out', '7\n');
  await importAnswers({ workspace: box.root, from: box.path('theirs') });
  box.write('tasks/own/notes.txt', 'an idea');
  expect((await box.run({ steps: 0 })).said).toBe('');
  expect((await rowIn(box)).history.map(({ objective }) => objective)).toEqual([999, 998, 7]);
});

it('tells once of many tests that are judged differently, and of many inputs that have changed', async () => {
  const inputsOf = (text) => Object.fromEntries([...'abcde'].map((name) => [`inputs/own/${name}.in`, text]));
  const box = sandbox({ ...inNode({}), ...inputsOf('one') });
  const said = async () => (await box.run({ steps: 0 })).said.split('\n');
  await box.run({ steps: 1 });
  box.writeAll({ ...inNode({ checker: 'points(1 + read(args[1]))' }), ...inputsOf('one') });
  expect(await said()).toEqual([
    expect.stringContaining('judged differently'),
    expect.stringMatching(/^5 tests/),
  ]);
  box.writeAll(inputsOf('two'));
  expect(await said()).toEqual([expect.stringContaining('has changed'), expect.stringMatching(/^5 tests/)]);
});
