import { normalize } from 'node:path';
import { expect, it } from 'vitest';
import { EXAMPLES, MATRIX, ROUTES } from '../support/inputs.js';
import { sample, sandbox } from '../support/sandbox.js';

const RECORDS = 'scores/assembly/matrix.json';
const setAside = (box, task) =>
  box.list(`outputs/${task}/set-aside`).map((name) => box.read(`outputs/${task}/set-aside/${name}`));

async function afterRun(files) {
  const box = sandbox(files);
  await box.ratchet('run', '--steps', 1000);
  return box;
}

it.each([
  ['cut short', (text) => text.slice(0, 100)],
  ['zeroed', (text) => '\0'.repeat(text.length)],
  [
    'altered to a false proof',
    (text) =>
      text.replaceAll(/"lowerBound":\d+/g, `"lowerBound":${JSON.parse(text).tests[0].standing.objective}`),
  ],
])('reports a record that is %s, and recovers', async (_, damage) => {
  const box = await afterRun(MATRIX);
  const [before] = (await box.json('report')).tests;
  box.write(RECORDS, damage(box.read(RECORDS)));
  const { code, stderr } = await box.ratchet('run', '--steps', 0);
  expect([code, stderr]).toEqual([0, expect.stringContaining(`${normalize(RECORDS)} is damaged`)]);
  const report = await box.ratchet('report', '--json');
  expect(report.stderr).toBe('');
  expect(JSON.parse(report.stdout).tests).toMatchObject([
    { status: 'valid', objective: before.objective, bound: before.bound },
  ]);
});

it('reports a torn line of the run log once, and keeps the others', async () => {
  const box = await afterRun(EXAMPLES);
  box.write('scores/runs.jsonl', `${box.read('scores/runs.jsonl')}{"format":1,"run":2,"sta`);
  expect((await box.ratchet('run')).stderr).toContain('runs.jsonl, line 2: damaged, and skipped');
  expect((await box.ratchet('report')).stderr).toBe('');
  expect(box.read('scores/runs.jsonl').match(/"run":\d+/g)).toEqual(['"run":1', '"run":2']);
});

it('leaves a workspace of a later format untouched', async () => {
  const box = await afterRun(MATRIX);
  const later = box.read(RECORDS).replace('"format":1', '"format":99');
  box.write(RECORDS, later);
  const { code, stderr } = await box.ratchet('run', '--steps', 1000);
  expect([code, stderr, box.read(RECORDS)]).toEqual([2, expect.stringContaining('upgrade Ratchet'), later]);
});

it('drops the bounds of an input that has changed, and sets its answer aside', async () => {
  const box = await afterRun(EXAMPLES);
  const old = box.read('outputs/assembly/example.out');
  box.write('inputs/assembly/example.in', '2 2  1 2  3 4');
  expect((await box.ratchet('run')).stderr).toContain('example.in has changed');
  expect((await box.json('report', 'assembly')).tests).toMatchObject([
    { status: 'optimal', objective: 5, bound: 5 },
  ]);
  expect(setAside(box, 'assembly')).toEqual([old]);
});

it('drops the t_opt of an input that has changed, though its answer still fits', async () => {
  const box = await afterRun({ 'inputs/katamari/a.in': '1  1 10  3 4 1' });
  box.write('inputs/katamari/a.in', '1  1 10  6 8 1');
  expect((await box.json('report')).tests).toMatchObject([
    { objective: 11, score: 20, reference: { tOpt: 11 } },
  ]);
});

it('keeps the valid answers of a file that has an invalid one', async () => {
  const answer = ROUTES.tooBig + ROUTES.second;
  const box = sandbox({ ...EXAMPLES, 'outputs/katamari/example.out': answer });
  expect((await box.json('report', 'katamari')).tests).toMatchObject([
    { verdict: 'toobig' },
    { objective: 3 },
  ]);
  await box.ratchet('run');
  expect(box.read('outputs/katamari/example.out')).toBe(ROUTES.best + ROUTES.second);
  expect(setAside(box, 'katamari')).toEqual([answer]);
});

it('refuses a .tsp file of another input, and a bad input, and runs the rest', async () => {
  const box = sandbox({
    ...EXAMPLES,
    'inputs/katamari/example.tsp': '5\n9.47\n1\n3\n',
    'inputs/track/cut.in': '3 1\n1 2 5\n2 3',
    'inputs/stray.in': sample('track/example1.in'),
    'inputs/tracks/a.in': sample('track/example1.in'),
  });
  const { code, stderr } = await box.ratchet('run');
  expect(code).toBe(2);
  expect(stderr).toContain('example.tsp, line 1: this file does not match its input');
  expect(stderr).toContain("cut.in, line 3: expected a road's length");
  expect(stderr).toContain("stray.in is skipped: move it to its task's folder");
  expect(stderr).toContain('tracks is skipped: there is no task "tracks"');
  expect(box.list('outputs')).toEqual(['assembly']);
});

it('takes odd names, in natural order', async () => {
  const names = ['assembly2.in', 'assembly10.IN', 'café au lait.in'];
  const box = await afterRun(Object.fromEntries(names.map((name) => [`inputs/assembly/${name}`, '1 1 7'])));
  expect((await box.json('report')).tests.map(({ input }) => input)).toEqual([
    'assembly2',
    'assembly10',
    'café au lait',
  ]);
  expect((await box.json('report', 'assembly/cafe\u0301 au lait')).tests).toHaveLength(1);
  expect(box.read('outputs/assembly/café au lait.out')).toBe('7\n7\n');
});
