import type { Ending } from '../run/stopping.js';
import { pointsGained, type RunSummary } from '../run/summary.js';
import { formatDuration } from '../text/duration.js';
import { plural, printable } from '../text/format.js';
import { type Cell, ESTIMATE_NOTE, gainCell, objectiveCell, pointsCell } from './cells.js';
import { alignColumns, left, paragraphs, right, type Screen } from './columns.js';
import { sumOf } from './rows.js';

const COLUMNS = [left('test'), right('before'), right('after'), right('points'), right('gain'), left('')];
const ENDINGS: Record<Ending, string> = {
  optimal: 'every answer is proved optimal',
  time: 'the time is up',
  steps: 'the steps are used up',
  target: 'the target is reached',
  patience: 'nothing has improved for a while',
  stopped: 'it was stopped',
  failed: 'no test is left that can run',
};

/** What a run gained: a row for each test that improved, and the total over all. */
export function gainsTable({ tests, seconds, ending, seed }: RunSummary, screen: Screen): string {
  const improved = tests.filter(({ before, after }) => before !== after);
  const rows = improved.map((test): Cell[] => [
    test.label,
    objectiveCell(test.before),
    objectiveCell(test.after),
    pointsCell(test.scoreAfter, test.isEstimate),
    gainCell(pointsGained(test), test.isEstimate),
    test.isOptimal ? { text: 'optimal', tone: 'good' } : '',
  ]);
  const isEstimate = tests.some((test) => test.isEstimate);
  const points = pointsCell(sumOf(tests.map((test) => test.scoreAfter)), isEstimate);
  const total = [
    `all ${plural(tests.length, 'test')}`,
    '',
    '',
    points,
    gainCell(sumOf(tests.map(pointsGained)), isEstimate),
  ];
  return paragraphs(alignColumns(COLUMNS, [...rows, total], screen), [
    ...(isEstimate ? [ESTIMATE_NOTE] : []),
    printable(
      `Improved ${plural(improved.length, 'test')} in ${formatDuration(seconds)} with seed ${seed}: ${ENDINGS[ending]}.`,
    ),
  ]);
}
