import { expect, it } from 'vitest';
import { numberModule, scripted } from '../support/own-tasks.js';
import { eventually, sandbox } from '../support/sandbox.js';

const INPUTS = Object.fromEntries([...'abcdefgh'].map((name, at) => [`inputs/own/${name}.in`, `x${at}\n`]));
const linesWith = (text, part) => text.split('\n').filter((line) => line.includes(part));

it.each([
  [['solver.sh'], 'write ./solver.sh'],
  [['sh', 'solver.sh'], 'write ./solver.sh'],
  [['./solver.sh'], 'chmod +x'],
])('tells once, with a count and a hint, that %j cannot start', async (command, hint) => {
  const box = sandbox({ ...scripted({ limits: { command } }), ...INPUTS });
  const { stderr } = await box.ratchet('run', '--time', '20s', '--threads', 1);
  expect(stderr).toContain(hint);
  expect(stderr).toContain('8 tests (own/a, own/b, own/c, ...) had this 16 times');
  expect(stderr.split('\n').length).toBeLessThan(10);
  const { stdout } = await box.ratchet('report', '--runs');
  expect(linesWith(stdout, 'failed:')).toEqual([expect.stringContaining('likewise 7 more')]);
  expect(JSON.parse(box.read('scores/runs.jsonl').trim().split('\n').at(-1)).failures).toHaveLength(8);
});

it('tells bad inputs by their cause', async () => {
  const files = { ...numberModule("readInput: (reader) => reader.integer('n', 1, 9)"), ...INPUTS };
  const { said, badInputs } = await sandbox({ ...files, 'inputs/own/z.in': '' }).run({ steps: 0 });
  expect(badInputs).toHaveLength(9);
  expect(said.split('\n')).toEqual(
    ['"x0"', 'the end of the file', '8 inputs'].map((part) => expect.stringContaining(part)),
  );
});

it('tells the same mistake again after an edit', async () => {
  const box = sandbox(scripted({ solver: 'echo 5; exit 3' }));
  const [said, stopping] = [[], new AbortController()];
  const told = () => said.filter((line) => /^own\/a: the solver exited/.test(line)).length;
  const ended = box.run({ signal: stopping.signal, threads: 1, onWarning: (line) => said.push(line) });
  await eventually(() => told() === 1);
  box.write('tasks/own/solver.sh', 'echo 4; exit 3');
  await eventually(() => told() === 2).finally(() => stopping.abort());
  await ended;
  expect(told()).toBe(2);
});
