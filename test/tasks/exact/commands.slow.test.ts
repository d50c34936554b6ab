import { expect, it } from 'vitest';
import { sample, sandbox } from '../../support/sandbox.js';

const TRACK = { 'inputs/track/a.in': sample('track/example1.in') };

it('solve prints just the number', async () => {
  expect(await sandbox().pipe(sample('festival/example.in'), 'solve', 'festival')).toEqual({
    code: 0,
    stdout: '47\n',
    stderr: '',
  });
});

it('solve exits 2 for an input that has no answer', async () => {
  expect(await sandbox().pipe('1 5 4 1', 'solve', 'sales')).toEqual({
    code: 2,
    stdout: '',
    stderr: 'ratchet: standard input, line 1: there is less capacity (4 units) than demand (5)\n',
  });
});

it('solve shows the plan in words and as JSON', async () => {
  const box = sandbox({ in: sample('jobs/example.in') });
  expect((await box.ratchet('solve', 'jobs', 'in', '--plan')).stdout).toBe(
    '24\nemployee 1 makes 2 of product 1\nemployee 1 makes 2 of product 2\nemployee 2 makes 2 of product 3\n',
  );
  const { answer, plan } = await box.json('solve', 'jobs', 'in', '--plan');
  expect([answer, plan.jobs[2]]).toEqual(['24', { employee: 2, product: 3, units: 2 }]);
});

it('run solves once, marks it optimal and does not solve again', async () => {
  const box = sandbox(TRACK);
  await box.ratchet('run');
  expect(box.read('outputs/track/a.out')).toBe('31\n');
  const first = await box.json('report');
  expect(first.tests).toMatchObject([
    { status: 'optimal', objective: '31', bound: '31', score: null, reference: { kind: 'proved' } },
  ]);
  await box.ratchet('run');
  expect((await box.json('report')).tests[0].seconds).toBe(first.tests[0].seconds);
});

it.each([
  ['31', true, 'official, agrees'],
  ['30', false, 'official, DIFFERS'],
])('the report compares with an .ans of %s', async (expected, agrees, words) => {
  const box = sandbox({ ...TRACK, 'inputs/track/a.ans': expected });
  await box.ratchet('run');
  expect((await box.json('report')).tests[0].reference).toEqual({
    kind: 'official',
    answer: expected,
    agrees,
  });
  expect((await box.ratchet('report')).stdout).toContain(words);
});

it('believes no saved number, even one that the .ans file gives too', async () => {
  const box = sandbox({ ...TRACK, 'inputs/track/a.ans': '30', 'outputs/track/a.out': '30\n' });
  expect((await box.json('report')).tests).toMatchObject([{ status: 'invalid', verdict: 'wrong' }]);
  await box.ratchet('run');
  expect(box.read('outputs/track/a.out')).toBe('31\n');
  expect(
    box.list('outputs/track/set-aside').map((name) => box.read(`outputs/track/set-aside/${name}`)),
  ).toEqual(['30\n']);
});

it('solves again when the input has changed', async () => {
  const box = sandbox(TRACK);
  await box.ratchet('run');
  box.write('inputs/track/a.in', sample('track/example2.in'));
  expect((await box.json('report')).tests[0].status).toBe('invalid');
  await box.ratchet('run');
  expect(await box.objectives()).toEqual(['15']);
});
