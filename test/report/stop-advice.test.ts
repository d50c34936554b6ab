import { expect, it } from 'vitest';
import { reportWithHistory } from '../../dist/commands/report.js';
import { report } from '../../dist/index.js';
import { reportTable } from '../../dist/report/terminal/table.js';
import { select } from '../../dist/store/inputs/selection.js';
import { openWorkspace } from '../../dist/store/workspace.js';
import { stopAdviceOn } from '../../src/report/stop-advice.js';
import { numberModule, scripted } from '../support/own-tasks.js';
import { sandbox } from '../support/sandbox.js';

const rowOf = (label, timesFound, improvedAfterSeconds, seconds) => {
  return { label, status: 'valid', timesFound, improvedAfterSeconds, seconds, pointsLeft: 2 };
};

const adviceOn = (tests, badInputs) => stopAdviceOn({ tests, period: { kind: 'in', run: 1 }, badInputs });
const ends = ({ rows }) => rows.map((cells) => [cells[0], cells.at(-1).text]);

it('advises by the searches that agree and the time since the last gain, the most hopeful first', () => {
  const rows = [
    rowOf('agreed', 3, 20, 30),
    rowOf('long quiet', 1, 10, 600),
    rowOf('briefly quiet', 2, 1, 30),
    rowOf('improving', 1, 20, 30),
    { ...rowOf('proved', 1, 20, 30), status: 'optimal' },
  ];
  expect(ends(adviceOn(rows))).toEqual([
    ['improving', 'worth it: still improving'],
    ['briefly quiet', 'may pay'],
    ['agreed', 'unlikely to pay'],
    ['long quiet', 'unlikely to pay'],
  ]);
  expect(adviceOn(rows)).toMatchObject({ answer: 'Not yet.', notes: [expect.stringContaining('not proof')] });
  expect(adviceOn(rows.slice(0, 2)).answer).toBe('Probably.');
});

it('counts only independent searches that end on the very objective, over all runs', async () => {
  const box = sandbox(
    numberModule(`firstAnswer: undefined, moves: undefined, solvers: {
      afresh: (_, { random }) => (random.bits(), { value: 7 }),
      near: (_, { random }) => (random.bits(), { value: 8 }),
      fromBest: (_, { best, random }) => (random.bits(), best),
      fixed: () => ({ value: 7 }) }`),
  );
  const rowAfter = async (steps) => (
    await box.run({ steps }),
    (await report({ workspace: box.root })).tests[0]
  );
  await rowAfter(8e5);
  const { timesFound, solvers } = await rowAfter(8e5);
  expect(solvers.map(({ slices }) => slices > 0)).toEqual([true, true, true, true]);
  expect(timesFound).toBe(solvers[0].slices);

  box.write('outputs/own/a.out', '6\n');
  expect((await rowAfter(0)).timesFound).toBeNull();
  expect((await rowAfter(8e5)).timesFound).toBe(0);
});

it.each([
  [{ status: 'missing' }, 'Not yet.', 'no valid answer'],
  [{ status: 'invalid' }, 'Not yet.', 'no valid answer'],
  [{ failure: 'it died' }, 'Not yet.', 'failed: mend that first'],
  [{ changed: 'code' }, 'Too soon to say.', 'not run since an edit'],
  [{ changed: 'answer' }, 'Too soon to say.', 'new answer, not yet searched'],
  [{ timesFound: 0, secondsSinceEdit: 5 }, 'Perhaps.', 'may pay'],
  [{ timesFound: 0, improvedAfterSeconds: 590, isInherited: true }, 'Perhaps.', 'may pay'],
])('neither advises stopping nor sees gains beside %j', (fields, answer, why) => {
  const advice = adviceOn([rowOf('a', 3, 1, 600), { ...rowOf('b', 3, 1, 600), ...fields }]);
  expect([advice.answer, ends(advice)[0]]).toEqual([answer, ['b', why]]);
});

it('counts the tests that the table leaves out, and the inputs that have no row', () => {
  const rows = Array.from({ length: 21 }, (_, index) => rowOf(`t${index}`, index < 14 ? 1 : 3, 1, 9));
  expect(ends(adviceOn(rows)).slice(12)).toEqual([
    ['and 2 more', 'may pay'],
    ['and 7 more', 'unlikely to pay'],
  ]);
  expect(adviceOn(rows, ['x', 'y']).answer).toBe('Not yet: 2 inputs could not be used.');
});

it('sees no use in more time once every solver has run once, until one is edited', async () => {
  const box = sandbox(scripted({ limits: { once: true } }));
  const shown = async () => reportTable(await report({ workspace: box.root }), { width: 100 });
  await box.run();
  expect(await shown()).toMatch(/Can I stop\? Yes. No solver has more to do.\n$/);
  box.write('tasks/own/solver.sh', 'echo 4');
  const [, advice] = (await shown()).split('Can I stop? Too soon to say.\n');
  expect(advice.match(/own\/a.*/g)).toEqual([expect.stringContaining('not run since an edit')]);
});

it("shows a solver's claim of an optimum as that, and not as a proof", async () => {
  const box = sandbox({ ...numberModule(), 'outputs/own/a.out': '7\n' });
  const workspace = await openWorkspace(select({ workspace: box.root }));
  const { selected } = workspace;
  selected[0].recorder.noteOptimum(7, 'exact');
  const result = reportWithHistory(workspace, selected);
  expect(result.tests).toMatchObject([{ status: 'optimal', declaredBy: 'exact', bound: null }]);
  expect(reportTable(result, { width: 100, hasColour: false })).toContain(
    'own/a: declared optimal by exact, which',
  );
});
