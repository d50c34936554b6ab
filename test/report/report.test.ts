import { parse } from 'csv-parse/sync';
import { expect, it } from 'vitest';
import { alignColumns, left, right } from '../../src/report/columns.js';
import { assembly } from '../../src/tasks/assembly/index.js';
import { ESTIMATED_BALL, EXAMPLES, MATRIX } from '../support/inputs.js';
import { numberModule } from '../support/own-tasks.js';
import { CLI, sample, sandbox } from '../support/sandbox.js';
import { generate } from '../support/tasks.js';
import { isWindows, itWith } from '../support/tools.js';

const scoreOf = ({ totals }) => totals[0].score;

it('measures gains in the last run, or since any, and lists the runs', async () => {
  const box = sandbox({
    'inputs/assembly/matrix.in': generate(assembly, { rows: 400, columns: 4, largest: 1e8 }),
  });
  const objectives = [];
  for (const [seed, steps] of [
    ['a', 0],
    ['b', 50_000],
    ['c', 2e6],
  ]) {
    await box.ratchet('run', '--seed', seed, '--steps', steps);
    objectives.push(...(await box.objectives()));
  }
  const [first, second, third] = objectives;
  expect(first > second && second > third).toBe(true);
  expect(await box.json('report')).toMatchObject({
    period: { kind: 'in', run: 3 },
    tests: [{ objectiveBefore: second }],
  });
  const since = await box.json('report', '--since', 1);
  expect(since.tests[0].objectiveBefore).toBe(first);
  expect(since.tests[0].history.at(-1)).toMatchObject({ run: 3, objective: third });

  const { runs } = await box.json('report', '--runs');
  expect(runs.map(({ run, seed, ending }) => [run, seed, ending].join())).toEqual([
    '1,a,steps',
    '2,b,steps',
    '3,c,steps',
  ]);
  expect(runs[0].gain + since.tests[0].gain).toBe(scoreOf(since));
  expect((await box.ratchet('report', '--runs')).stdout).toMatch(/^ +2 +\d{4}-\d\d-\d\d \d\d:\d\d .* b /m);
  const details = (await box.ratchet('report', 'assembly/matrix')).stdout;
  expect(details).toMatch(/^zeroLimit +\d+$/m);
  expect(details).toMatch(new RegExp(`^ +3 .* ${third} +-\\d+$`, 'm'));
});

it('gives a run no credit for an answer that it found in outputs/', async () => {
  const box = sandbox({ ...EXAMPLES, 'outputs/assembly/example.out': '9\n5 4 0\n4 0 5\n3 3 3\n' });
  await box.ratchet('run');
  expect((await box.json('report')).totals).toMatchObject([
    { gain: expect.closeTo(38.06, 2) },
    { score: 10, gain: 0 },
  ]);
});

it('gives the same figures as a table, JSON and CSV, within 100 columns', async () => {
  const box = sandbox({
    ...ESTIMATED_BALL,
    ...MATRIX,
    [`inputs/sales/${'long-'.repeat(20)}name.in`]: sample('sales/sample.in'),
  });
  await box.ratchet('run', '--steps', 1000, '--seed', 1);
  const { tests } = await box.json('report');
  const records = parse((await box.ratchet('report', '--csv')).stdout, { columns: true });
  const lines = (await box.ratchet('report')).stdout.split('\n');
  expect(records).toHaveLength(4);
  tests.forEach(({ objective, score, pointsLeft, reference }, index) => {
    expect(records[index]).toMatchObject({
      objective: String(objective),
      score: String(score ?? ''),
      referenceKind: reference.kind,
    });
    const line = lines.find((one) => one.includes(` ${Math.trunc(Number(objective).toFixed(2))}`));
    if (score !== null) expect(line).toMatch(new RegExp(`${score.toFixed(2)} +~?${pointsLeft.toFixed(2)} `));
  });
  expect(lines.filter((line) => line.length > 100)).toEqual([]);
  expect(lines.join('\n')).toMatch(/^long-.*….*-name /m);
});

it('keeps a formula as text in the CSV', async () => {
  const names = ['+1', '-1', isWindows ? '=HYPERLINK(A1,B1)' : '=HYPERLINK("x","y")', '@SUM(1)'];
  const box = sandbox(Object.fromEntries(names.map((name) => [`inputs/assembly/${name}.in`, '1 1 7'])));
  await box.ratchet('run', '--seed', '=1+1');
  const column = async (name, ...flags) =>
    parse((await box.ratchet('report', '--csv', ...flags)).stdout, { columns: true }).map(
      (record) => record[name],
    );
  expect((await column('input')).sort()).toEqual(names.map((name) => `'${name}`));
  expect(await column('seed', '--runs')).toEqual(["'=1+1"]);
});

it('aligns wide letters, and shows control characters', () => {
  const rows = [
    ['赛道', '1'],
    ['a\x1b', '22'],
  ];
  expect(alignColumns([left('name'), right('n')], rows, { width: 80 })).toEqual([
    'name    n',
    '赛道    1',
    'a\\x1b  22',
  ]);
});

itWith('script')('uses colour on a terminal only, and honours NO_COLOR', async () => {
  const box = sandbox(EXAMPLES);
  const onTerminal = async (env) => {
    const options = { env: { PATH: process.env.PATH, TERM: 'xterm', NODE: process.execPath, CLI, ...env } };
    return (await box.spawn('script', ['-qec', '"$NODE" "$CLI" report', '/dev/null'], options).ended).stdout;
  };
  expect(await onTerminal({})).toContain('\x1b[31mmissing\x1b[0m');
  expect(await onTerminal({ NO_COLOR: '1' })).toContain(' missing ');
  expect((await box.ratchet('report')).stdout).not.toContain('\x1b');
});

it('says which run a gain is of only if it shows one', async () => {
  const box = sandbox(numberModule());
  await box.run({ steps: 0 });
  expect((await box.ratchet('report')).stdout).not.toMatch(/Gain is/);
  await box.run({ steps: 10_000 });
  expect((await box.ratchet('report')).stdout).toMatch(/Gain is in run 2/);
});
