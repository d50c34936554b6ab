import { expect, it } from 'vitest';
import { check, report } from '../../dist/index.js';
import { reportTable } from '../../dist/report/terminal/table.js';
import { COUNTING_DOWN, numberModule, scripted } from '../support/own-tasks.js';
import { sandbox } from '../support/sandbox.js';

const SCREEN = { width: 100, hasColour: false };
const THRESHOLDS = `readInput: (_, __, { name, reference }) => ({ name, limits: reference.trim().split(' ').map(Number) }),
  score: { max: ({ limits }) => limits.length, of: ({ limits }, cost) => limits.filter((limit) => cost <= limit).length }`;

/** Two inputs, whose answers are worth 40 and 7, and whose best known figures are 50 and 6. */
function twoAnswers(members, more = {}) {
  return sandbox({
    ...numberModule(members),
    'inputs/own/b.in': '',
    'inputs/own/best-known.csv': 'input,objective\na,50\nb,6\n',
    'outputs/own/a.out': '40\n',
    'outputs/own/b.out': '7\n',
    ...more,
  });
}

it.each([
  ["'objective'", [40, 7], null],
  ["'relative'", [80, 100], 200],
  ['{ max: 10, of: (_, value, best) => Math.min((10 * value) / best, 10) }', [8, 10], 20],
  ['{ of: (_, value) => 2 * value }', [80, 14], null],
])('scores by %s', async (score, points, maxScore) => {
  const { tests, totals } = await report({ workspace: twoAnswers(`goal: 'maximize', score: ${score}`).root });
  expect(tests.map((test) => [test.score, test.bestKnown])).toEqual([
    [points[0], 50],
    [points[1], 6],
  ]);
  expect(totals).toMatchObject([{ objective: 47, score: points[0] + points[1], maxScore }]);
});

it.each(["score: 'objective'", ''])(
  'shows objectives, their sum and gaps, and no points, with %j',
  async (score) => {
    const table = reportTable(
      await report({ workspace: twoAnswers(`goal: 'maximize', ${score}`).root }),
      SCREEN,
    );
    expect(table).toMatch(/\na +40 .* 50 +10 \(20.0%\).*\nb +7 .* 6 +1 ahead.*\ntotal +47 +56 +9 \(16.1%\)/);
    expect(table).toContain('own/b: 7 beats the best known figure, 6.');
    expect(table).not.toMatch(/points|~/);
  },
);

it('announces a new record and searches on', async () => {
  const box = twoAnswers(`score: { max: 10, of: (_, cost, best) => Math.min((10 * best) / cost, 10) }`);
  const { said, ending } = await box.run({ steps: 1e5, selectors: ['own/b'] });
  expect([said, ending]).toEqual([
    expect.stringContaining('own/b: 5 beats the best known figure, 6'),
    'steps',
  ]);
});

it('gives a task its name and thresholds, and ends a run in which every test has full marks', async () => {
  const box = twoAnswers(THRESHOLDS, { 'inputs/own/a.ans': '90 40', 'inputs/own/b.ans': '9 8 5' });
  expect((await report({ workspace: box.root })).totals).toMatchObject([{ score: 4, maxScore: 5 }]);
  expect((await box.run({})).ending).toBe('full marks');
  expect((await report({ workspace: box.root })).tests).toMatchObject([
    { score: 2, steps: 0 },
    { objective: 5, score: 3 },
  ]);
});

it('goes on where a formula pays more than its maximum', async () => {
  const box = twoAnswers('score: { max: 10, of: (_, cost) => 400 / cost }');
  expect((await box.run({ steps: 1e5, selectors: ['own/a'] })).tests).toMatchObject([{ after: 5 }]);
});

it("checks an answer against the workspace's best", async () => {
  const box = sandbox({ ...numberModule(), theirs: '20\n' });
  await box.run({ steps: 0 });
  const { tests } = await check('own', box.path('inputs/own/a.in'), box.path('theirs'), {
    workspace: box.root,
  });
  expect(tests[0].score).toBe(25);
});

it.each(['2 ** 53 + 2', '2n ** 60n'])('refuses an objective of %s by name', async (objective) => {
  const { badInputs } = await report({ workspace: twoAnswers(`judge: () => ${objective}`).root });
  expect(badInputs[0]).toMatch(/a\.out: .*2\^53.*precision/);
});

it('adds up whole objectives exactly', async () => {
  const box = twoAnswers('judge: (_, { value }) => 2 ** 53 - value');
  expect((await report({ workspace: box.root })).totals[0].objective).toBe(String(2n ** 54n - 47n));
});

it('keeps the last rejected output with its errors, and points to it', async () => {
  const box = sandbox(scripted({ solver: 'echo half; echo "assert failed" >&2; exit 1', checker: 'exit 1' }));
  await box.run({ steps: 1 });
  const table = reportTable(await report({ workspace: box.root }), SCREEN);
  expect(table).toMatch(/scores\/own\/rejected\/a.out was rejected at .*\n {2}assert failed\n/);
  expect(box.read('scores/own/rejected/a.out')).toBe('half\n');
  expect(box.read('scores/own/rejected/a.errors')).toContain('assert failed');
});

it("searches on a checker's objective, and scores by its points", async () => {
  const checker = 'read cost < "$2"; echo "points $((cost > 998 ? 4 : 10)) cost $cost" >&2';
  const checking = { pattern: 'cost (\\d+)', gives: 'points' };
  const box = sandbox(scripted({ ...COUNTING_DOWN, checker, checking, maxScore: 10 }));
  await box.run({ steps: 1 });
  expect((await box.run({})).ending).toBe('full marks');
  expect((await report({ workspace: box.root })).tests).toMatchObject([
    { objective: 998, score: 10, gain: 6 },
  ]);
});
