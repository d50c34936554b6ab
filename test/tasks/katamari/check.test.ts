import { expect, it } from 'vitest';
import { check } from '../../../src/index.js';
import { pointsFor } from '../../../src/tasks/katamari/score.js';
import { sample, sandbox } from '../../support/sandbox.js';
import { itWithSharedData, shared } from '../../support/shared.js';

const SECOND = '1\n1\n';

function judged(answer, files = {}) {
  const box = sandbox({ 'a.in': sample('katamari/example.in'), 'a.out': answer, ...files });
  return check('katamari', box.path('a.in'), box.path('a.out'));
}

it("scores the statement's example", async () => {
  const { tests, totals } = await judged(`3\n0 1 2\n${SECOND}`);
  expect(tests[0].objective).toBeCloseTo(12.2426, 4);
  expect(tests[0].reference).toEqual({ kind: 'proved', tOpt: expect.closeTo(9.4787, 4) });
  expect(tests.map(({ score, status }) => [score.toFixed(2), status])).toEqual([
    ['18.06', 'optimal'],
    ['20.00', 'optimal'],
  ]);
  expect(totals).toMatchObject([{ task: 'katamari', score: expect.closeTo(38.06, 2), maxScore: 40 }]);
});

it.each([
  ['nok', 'three\n0 1 2\n'],
  ['nok', '\n0 1 2\n'],
  ['nok', '3 0 1 2\n\n'],
  ['noit', '3\n0 one 2\n'],
  ['noit', '3\n0 1.0 2\n'],
  ['badit', '3\n0 1\n'],
  ['badit', '3\n0 1 1\n'],
  ['badit', '3\n0 1 3\n'],
  ['badit', '3\n0 1 -1\n'],
  ['toobig', '3\n1 0 2\n'],
  ['left', '2\n0 1\n'],
  ['left', '0\n\n'],
])('gives %s for %j and leaves the other test standing', async (verdict, first) => {
  const { tests } = await judged(first + SECOND);
  expect(tests).toMatchObject([{ status: 'invalid', verdict, score: 0, objective: null }, { score: 20 }]);
});

it.each(['', '1', '1\n'])('gives none when the file ends with %j', async (second) => {
  const { tests } = await judged(`3\n0 1 2\n${second}`);
  expect(tests).toMatchObject([{ status: 'optimal' }, { verdict: 'none' }]);
});

it.each(['0\n\n', '0\n'])('gives 20 for k = 0, written %j', async (answer) => {
  const { tests } = await judged(answer, { 'a.in': '1 1 2 5 5 1' });
  expect(tests).toMatchObject([{ status: 'optimal', objective: 0, score: 20 }]);
});

it('takes t_opt from the .tsp file, and calls it official', async () => {
  const { tests } = await judged(`3\n0 1 2\n${SECOND}`, { 'a.tsp': '3\n10.5\n1\n3\n' });
  expect(tests[0].reference).toEqual({ kind: 'official', tOpt: 10.5 });
  expect(tests[0].score).toBeCloseTo((20 * (42 - 12.24264)) / 31.5, 4);
});

it.each([
  ['2\n9.47\n1\n3\n', 'line 1: this file does not match its input: test 1 has 3 edible objects, not 2'],
  ['3\n9.47\n1\n300\n', 'line 4: this file does not match its input: test 2 cannot have a t_opt of 300'],
  ['3\n9,47\n1\n3\n', 'line 2: expected t_opt (a number like 12.5), found "9,47"'],
  ['3\n9.47\n1\n3\n1\n3\n', 'line 5: expected the end of the file'],
])('refuses the .tsp file %j', async (tsp, message) => {
  await expect(judged('', { 'a.tsp': tsp })).rejects.toThrow(`a.tsp, ${message}`);
});

it('keeps points within 0 and 20', () => {
  expect([9, 10, 25, 40, 41].map((time) => pointsFor(time, 10))).toEqual([20, 20, 10, 0, 0]);
});

for (const [name, points, total] of [
  ['organisers', '17.94 15.86 17.54 19.31 15.68', '86.33'],
  ['entry-a', '16.45 11.67 13.22 10.74 6.68', '58.75'],
  ['entry-b', '9.20 0.00 0.00 3.21 0.00', '12.41'],
]) {
  itWithSharedData(`gives K1-${name} its official ${total}`, async () => {
    const { tests, totals } = await check(
      'katamari',
      shared('katamari/K1.in'),
      shared(`katamari/answers/K1-${name}.out`),
    );
    expect(tests.map(({ score }) => score.toFixed(2)).join(' ')).toBe(points);
    expect(totals[0].score.toFixed(2)).toBe(total);
  });
}
