import { expect, it } from 'vitest';
import { reportWithHistory } from '../../dist/commands/report.js';
import { report } from '../../dist/index.js';
import { reportTable } from '../../dist/report/terminal/table.js';
import { select } from '../../dist/store/inputs/selection.js';
import { openWorkspace } from '../../dist/store/workspace.js';
import { stopAdviceCells, stopAdviceRemarks } from '../../src/report/stop-advice.js';
import { numberModule } from '../support/own-tasks.js';
import { sandbox } from '../support/sandbox.js';

const rowOf = (label, timesFound, improvedAfterSeconds, seconds) => {
  return { label, status: 'valid', timesFound, improvedAfterSeconds, seconds, pointsLeft: 2 };
};

it('advises by the searches that agree and the time since the last gain, the most hopeful first', () => {
  const rows = [
    rowOf('agreed', 3, 20, 30),
    rowOf('long quiet', 1, 10, 600),
    rowOf('briefly quiet', 2, 1, 30),
    rowOf('improving', 1, 20, 30),
    { ...rowOf('proved', 1, 20, 30), status: 'optimal' },
  ];
  expect(stopAdviceCells(rows).map((cells) => [cells[0], cells.at(-1).text])).toEqual([
    ['improving', 'worth it'],
    ['briefly quiet', 'may pay'],
    ['agreed', 'unlikely to pay'],
    ['long quiet', 'unlikely to pay'],
  ]);
  expect(stopAdviceRemarks(rows).join(' ')).toMatch(
    /Not yet.*: improving\..*: briefly quiet\..*on the rest.*not proof/,
  );
  expect(stopAdviceRemarks(rows.slice(0, 2))[0]).toContain('Probably');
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
  [{ status: 'missing' }, 'Not yet. No valid answer: b.'],
  [{ status: 'invalid' }, 'Not yet. No valid answer: b.'],
  [{ failure: 'it died' }, 'Not yet. The search failed'],
  [{ changed: 'code' }, 'Too soon to say. Not run since an edit: b.'],
  [{ changed: 'answer' }, 'Too soon to say. Not searched since'],
  [{ timesFound: 0, secondsSinceEdit: 5 }, 'Perhaps.'],
  [{ timesFound: 0, improvedAfterSeconds: 590, isInherited: true }, 'Perhaps.'],
])('neither advises stopping nor sees gains beside %j', (fields, answer) => {
  const rows = [rowOf('a', 3, 1, 600), { ...rowOf('b', 3, 1, 600), ...fields }];
  expect(stopAdviceRemarks(rows)[0]).toContain(`Can I stop? ${answer}`);
});

it('counts the tests that the table leaves out, and the inputs that have no row', () => {
  const rows = Array.from({ length: 21 }, (_, index) => rowOf(`t${index}`, 3, 1, 9));
  expect(stopAdviceCells(rows).at(-1)[0]).toBe('and 9 more');
  expect(stopAdviceRemarks(rows, 2)[0]).toContain('Not yet. 2 inputs could not be used.');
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
