import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { BALL, MATRIX } from '../support/inputs.js';
import { preloading, ROOT, sandbox } from '../support/sandbox.js';

function runSabotaged(box, fault, count, ...selectors) {
  const node = ['--max-old-space-size=128', ...preloading('sabotage.js')];
  const env = { FAULT: fault, FAULT_COUNT: count };
  return box.startWith({ node, env }, 'run', ...selectors, '--steps', 50_000, '--threads', 1).ended;
}

describe.concurrent('a thread', () => {
  it.for([
    ['hang', 'it hung'],
    ['throw', 'sabotage'],
    ['exit', 'worker exited with code: 3'],
    ['memory', 'memory'],
  ])('is replaced after a fault: %s', async ([fault, reason], { onTestFinished }) => {
    const box = sandbox(MATRIX, onTestFinished);
    const { code, stderr } = await runSabotaged(box, fault, 1);
    expect(stderr).toMatch(new RegExp(`assembly/matrix: a slice failed: .*${reason}`));
    expect(code).toBe(0);
    const [test] = (await box.report()).tests;
    expect([test.status, test.steps > 0]).toEqual(['valid', true]);
  });
});

it('gives a test up when it keeps failing, and goes on with the others', async () => {
  const box = sandbox({ ...BALL, ...MATRIX });
  const { code, stderr } = await runSabotaged(box, 'throw', Infinity);
  expect(stderr).toContain('assembly/matrix is given up after 3 failures in a row: sabotage');
  expect(code).toBe(1);
  expect((await box.report()).tests.map(({ status, steps }) => [status, steps > 0])).toEqual([
    ['valid', true],
    ['valid', true],
    ['valid', false],
  ]);
  expect(box.read('scores/runs.jsonl')).toContain('assembly/matrix failed: sabotage');
});

it('saves neither an invalid answer nor the bound that came with it', async () => {
  const box = sandbox(MATRIX);
  const { code, stderr } = await runSabotaged(box, 'lie', Infinity);
  expect(stderr).toContain('it gave an invalid answer: the first line says 1');
  expect(code).toBe(1);
  expect((await box.report()).tests[0].status).toBe('valid');
});

it('loses nothing when killed at random moments', async () => {
  const { code, stdout, stderr } = await sandbox().spawn(process.execPath, [
    join(ROOT, 'scripts/kill.js'),
    '8',
  ]).ended;
  expect({ code, stderr }).toEqual({ code: 0, stderr: '' });
  expect(stdout).toContain('8 kills');
});
