import type { Ending } from '../run/driver.js';
import { pointsGained, type RunSummary } from '../run/run.js';
import { formatDuration } from '../text/duration.js';
import { plural } from '../text/format.js';
import { ESTIMATE_NOTE, NOTHING, objectiveCell, pointsCell } from './cells.js';
import { alignColumns, left, right } from './columns.js';
import { sumOf } from './rows.js';

const COLUMNS = [left('test'), right('before'), right('after'), right('points'), right('gain'), left('')];
const ENDINGS: Record<Ending, string> = {
  optimal: 'every answer is proved optimal',
  time: 'the time is up',
  steps: 'the steps are used up',
  stopped: 'it was stopped',
  failed: 'no test is left that can run',
};

function gainCell(gain: number | null): string {
  return gain === null ? NOTHING : `+${gain.toFixed(2)}`;
}

/** What a run gained: a row for each test that improved, and the total over all. */
export function gainsTable({ tests, seconds, ending, seed }: RunSummary): string {
  const improved = tests.filter(({ before, after }) => before !== after);
  const rows = improved.map((test) => [
    test.label,
    objectiveCell(test.before),
    objectiveCell(test.after),
    pointsCell(test.scoreAfter, test.isEstimate),
    gainCell(pointsGained(test)),
    test.isOptimal ? 'optimal' : '',
  ]);
  const isEstimate = tests.some((test) => test.isEstimate);
  const points = pointsCell(sumOf(tests.map((test) => test.scoreAfter)), isEstimate);
  const total = [
    `all ${plural(tests.length, 'test')}`,
    '',
    '',
    points,
    gainCell(sumOf(tests.map(pointsGained))),
  ];
  return [
    ...alignColumns(COLUMNS, [...rows, total]),
    '',
    ...(isEstimate ? [ESTIMATE_NOTE] : []),
    `Improved ${plural(improved.length, 'test')} in ${formatDuration(seconds)} with seed ${seed}: ${ENDINGS[ending]}.\n`,
  ].join('\n');
}
