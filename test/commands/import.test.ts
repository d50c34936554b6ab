import { readFileSync } from 'node:fs';
import { normalize } from 'node:path';
import { expect, it } from 'vitest';
import { BALL, EXAMPLES, ROUTES } from '../support/inputs.js';
import { scripted } from '../support/own-tasks.js';
import { eventually, sample, sandbox, stop } from '../support/sandbox.js';
import { itWithSharedData, shared } from '../support/shared.js';

const SLOWER = '3\n1 0 2\n';
const outcomesOf = ({ tests }) => tests.map(({ label, outcome }) => `${label} ${outcome}`);

it('merges test by test, and says why it left the rest', async () => {
  const box = sandbox({
    'inputs/katamari/a.in': '3  2 9 1 0 1 2 0 1  2 9 1 0 1 2 0 1  1 9 1 0 1',
    'outputs/katamari/a.out': '2\n1 0\n2\n0 1\n1\n0\n',
    theirs: '2\r\n0 1\r\n2\r\n1 0\r\n1\r\n7\r\n',
  });
  const { code, stdout } = await box.ratchet('import', 'katamari/a', 'theirs');
  expect(box.read('outputs/katamari/a.out')).toBe('2\n0 1\n2\n0 1\n1\n0\n');
  expect(stdout).toMatch(/a#1 +5 +4 +\+1.67 +taken\n.*a#2 +4 +5 +left: worse\n.*a#3 .* left: invalid\n/);
  expect(stdout).toContain('katamari/a#3: badit: theirs, line 6: there is no object 7');
  expect(code).toBe(1);
});

it('takes only the selected test, and holds the place of the others', async () => {
  const box = sandbox({ ...EXAMPLES, theirs: SLOWER + ROUTES.second });
  expect(outcomesOf(await box.json('import', 'katamari/example#2', 'theirs'))).toEqual([
    'katamari/example#2 better',
  ]);
  expect((await box.json('report', 'katamari')).tests.map(({ status }) => status)).toEqual([
    'missing',
    'optimal',
  ]);
});

it('takes a whole folder, by task or flat, and checks exact answers', async () => {
  const box = sandbox({
    ...EXAMPLES,
    'inputs/track/a.in': sample('track/example1.in'),
    'team/outputs/katamari/example.out': ROUTES.best + ROUTES.second,
    'team/outputs/katamari/other.out': '',
    'team/outputs/track/a.out': '30',
    'flat/a.OUT': '31',
    'flat/example.out': '',
  });
  const byTask = await box.json('import', 'team');
  expect(outcomesOf(byTask)).toEqual([
    'katamari/example#1 better',
    'katamari/example#2 better',
    'track/a invalid',
  ]);
  expect(byTask.skipped).toEqual([
    `${normalize('team/outputs/katamari/other.out')} matches no selected input by name`,
  ]);
  const flat = await box.json('import', 'flat');
  expect(flat.skipped).toEqual([
    `${normalize('flat/example.out')} could answer katamari/example or assembly/example`,
  ]);
  expect(box.read('outputs/track/a.out')).toBe('31\n');
});

it('works beside a live run, as pack does', async () => {
  const box = sandbox(BALL);
  box.write(
    'theirs',
    (await box.ratchet('solve', 'katamari', 'inputs/katamari/ball.in', '--steps', 50_000)).stdout,
  );
  const run = box.startDrowsy('run', 'katamari/ball#1');
  await eventually(() => box.has('outputs/katamari/ball.out'));
  const { tests } = await box.json('import', 'katamari/ball', 'theirs');
  expect(tests[1].outcome).toBe('better');
  expect((await box.ratchet('pack', '--out', 'a.zip')).code).toBe(0);
  await stop(run);
  expect((await box.objectives())[1]).toBe(tests[1].theirs);
});

itWithSharedData("merges the contest's real answers to 86.33", async () => {
  const files = ['K1.in', 'K1.tsp'].map((name) => [
    `inputs/katamari/${name}`,
    readFileSync(shared('katamari', name)),
  ]);
  const box = sandbox(Object.fromEntries(files));
  const take = (name) => box.ratchet('import', 'katamari/K1', shared('katamari/answers', `K1-${name}.out`));
  await take('entry-a');
  await take('organisers');
  expect((await box.report()).totals[0].score.toFixed(2)).toBe('86.33');
  const merged = box.read('outputs/katamari/K1.out');
  expect((await take('entry-b')).stdout).toContain('Took 0 of 5 answers.');
  expect(box.read('outputs/katamari/K1.out')).toBe(merged);
});

it('names a file that gets no verdict, and takes the others', async () => {
  const checker = 'grep -q "^[0-9]" "$2" || { echo what is this; exit 3; }; echo points $(cat "$2") >&2';
  const box = sandbox({
    ...scripted({ checker }),
    'inputs/own/b.in': '',
    'theirs/a.out': 'x\n',
    'theirs/b.out': '4\n',
  });
  const { code, stderr } = await box.ratchet('import', 'theirs');
  expect([code, box.read('outputs/own/b.out')]).toEqual([2, '4\n']);
  expect(stderr).toMatch(/cannot judge theirs\/a\.out: .*what is this/);
});
