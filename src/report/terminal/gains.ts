import { formatDuration } from '../../base/text/duration.js';
import { plural, printable } from '../../base/text/format.js';
import { isShownByObjective, sumOf, sumOfObjectives } from '../../model/scoring.js';
import type { Ending } from '../../schedule/stopping.js';
import { type Cell, changeCell, ESTIMATE_NOTE, gainCell, objectiveCell, pointsCell } from '../cells.js';
import { alignColumns, left, paragraphs, right, type Screen } from '../columns.js';
import { DIGEST, isDigest, restNote } from '../digest.js';
import { describeEdit } from '../edits.js';
import { objectiveGained, pointsGained, type RunSummary, type TestGain } from '../summary.js';

const COLUMNS = [left('test'), right('before'), right('after'), right('points'), right('gain'), left('')];
const ENDINGS: Record<Ending, string> = {
  optimal: 'every answer is proved optimal',
  'full marks': 'every test has full marks or is proved optimal',
  done: 'no solver has more to do',
  time: 'the time is up',
  steps: 'the steps are used up',
  target: 'the target is reached',
  patience: 'nothing has improved for a while',
  stopped: 'it was stopped',
  failed: 'no test is left that can run',
};

function rowOf(test: TestGain): Cell[] {
  return [
    test.label,
    objectiveCell(test.before),
    objectiveCell(test.after),
    ...(isShownByObjective(test)
      ? ['', changeCell(objectiveGained(test), test.goal)]
      : [pointsCell(test.scoreAfter, test.isEstimate), gainCell(pointsGained(test), test.isEstimate)]),
    test.isOptimal ? { text: test.declaredBy ? 'declared optimal' : 'optimal', tone: 'good' } : '',
  ];
}

/** Objectives of different tasks do not add up, so each task has its own sum. */
function objectiveTotalsOf(tests: TestGain[]): Cell[][] {
  return [...Map.groupBy(tests, ({ label }) => label.split('/')[0])].map(([task, own]) => {
    const sum = (end: 'before' | 'after'): string =>
      objectiveCell(sumOfObjectives(own.map((test) => test[end])));
    return [
      `${task}, in all`,
      sum('before'),
      sum('after'),
      '',
      changeCell(sumOf(own.map(objectiveGained)), own[0].goal),
    ];
  });
}

function pointsTotalOf(tests: TestGain[], isEstimate: boolean, isAll: boolean): Cell[] {
  return [
    isAll ? `all ${plural(tests.length, 'test')}` : `the other ${plural(tests.length, 'test')}`,
    '',
    '',
    pointsCell(sumOf(tests.map((test) => test.scoreAfter)), isEstimate),
    gainCell(sumOf(tests.map(pointsGained)), isEstimate),
  ];
}

function sizeOfGain(test: TestGain): number {
  return Math.abs((isShownByObjective(test) ? objectiveGained(test) : pointsGained(test)) ?? 0);
}

/** Of many gains, the totals come first, and then only the largest. */
function tableOf(improved: TestGain[], totals: Cell[][], screen: Screen): string[] {
  if (improved.length + totals.length === 0) return [];
  if (!isDigest(improved)) return alignColumns(COLUMNS, [...improved.map(rowOf), ...totals], screen);
  const largest = improved
    .toSorted((one, other) => sizeOfGain(other) - sizeOfGain(one))
    .slice(0, DIGEST.shown);
  return [
    ...alignColumns(COLUMNS, [...totals, ...largest.map(rowOf)], screen),
    restNote(improved.length - largest.length),
  ];
}

/** What a run gained: a row for each test that improved, and the totals over all. */
export function gainsTable({ tests, seconds, ending, seed, edits }: RunSummary, screen: Screen): string {
  const improved = tests.filter(({ before, after }) => before !== after);
  const withPoints = tests.filter((test) => !isShownByObjective(test));
  const isEstimate = withPoints.some((test) => test.isEstimate);
  const totals = objectiveTotalsOf(tests.filter(isShownByObjective));
  if (withPoints.some((test) => test.scoreAfter !== null))
    totals.push(pointsTotalOf(withPoints, isEstimate, totals.length === 0));
  const isDeclared = tests.some(({ declaredBy }) => declaredBy);
  const why = isDeclared ? ENDINGS[ending].replace('proved', 'proved or declared') : ENDINGS[ending];
  return paragraphs(tableOf(improved, totals, screen), [
    ...(isEstimate ? [ESTIMATE_NOTE] : []),
    ...edits.map(describeEdit).map(printable),
    printable(
      `Improved ${plural(improved.length, 'test')} in ${formatDuration(seconds)} with seed ${seed}: ${why}.`,
    ),
  ]);
}
