import { expect, it } from 'vitest';
import { report } from '../../dist/index.js';
import { remarksOn } from '../../dist/report/remarks.js';
import { numberModule, scripted } from '../support/own-tasks.js';
import { sandbox } from '../support/sandbox.js';

async function reportOn(files, a, b = a) {
  const answers = { 'inputs/own/b.in': '', 'outputs/own/a.out': `${a}\n`, 'outputs/own/b.out': `${b}\n` };
  const result = await report({ workspace: sandbox({ ...files, ...answers }).root });
  return { ...result, total: result.totals[0], remarks: remarksOn(result).join('\n') };
}

const outOf10 = (convention, checker, checking?) =>
  scripted({ goal: 'maximize', maxScore: 10, convention, checker, checking });

it.each([
  ['testlib', 'echo ok >&2'],
  ['cms', 'echo 1.0', { gives: 'share' }],
  ['kattis', 'exit 42'],
  ['atcoder', 'echo Score = 10'],
])('knows full marks under %s', async (convention, checker, checking?) => {
  const { tests, total, remarks } = await reportOn(outOf10(convention, checker, checking), 1);
  expect([tests[0].hasFullMarks, total.score, total.isEstimate, remarks]).toEqual([true, 20, false, '']);
});

it.each([
  [14, 8, /^own\/a: .*more than maxScore/m, 2],
  [0.5, 1, /^own\/a, own\/b: .*checker.gives to "share"/m, 18.5],
])('does not call %d and %d of 10 official', async (a, b, remark, pointsLeft) => {
  const { total, remarks } = await reportOn(outOf10('cms', 'cat "$3"'), a, b);
  expect(total).toMatchObject({ isEstimate: true, pointsLeft });
  expect(remarks).toMatch(remark);
});

it.each([
  [0.5, 6, undefined],
  [0.5, 1, { gives: 'points' }],
])('takes %d and %d for points with %j', async (a, b, checking) => {
  expect((await reportOn(outOf10('cms', 'cat "$3"', checking), a, b)).remarks).toBe('');
});

it("doubts a pattern's number where the checker gives other points", async () => {
  const files = outOf10('testlib', 'echo points 9 cost 7 >&2', { pattern: 'cost (\\d+)' });
  expect((await reportOn(files, 1)).remarks).toContain('set checker.gives to "points"');
});

it.each([
  'max: 10, of: (name) => (name === "a" ? 3 : undefined)',
  'max: (name) => (name === "a" ? 10 : 0), of: (name) => (name === "a" ? 3 : 0)',
])('gives no points, and no official total, with { %s }', async (score) => {
  const files = numberModule(`readInput: (_, __, { name }) => name, score: { ${score} }`);
  const { tests, total, remarks } = await reportOn(files, 1);
  expect(tests[1]).toMatchObject({ score: null, reference: null, hasFullMarks: false });
  expect(total).toMatchObject({ score: 3, isEstimate: true });
  expect(remarks).toContain('own/b: no points are known');
});
