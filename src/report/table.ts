import { formatNumber, printable } from '../text/format.js';
import { ESTIMATE_NOTE, NOTHING, objectiveCell, pointsCell } from './cells.js';
import { alignColumns, left, right } from './columns.js';
import { isEstimate, type Report, type TestRow } from './rows.js';

const COLUMNS = [
  left('test'),
  left('status'),
  right('objective'),
  right('gap'),
  right('bound'),
  right('points'),
  left('reference'),
];

/** Whole numbers show the units left, since the last one counts; others a percentage. */
function gapCell({ objective, bound, status }: TestRow): string {
  if (status === 'optimal') return '0';
  if (typeof objective !== 'number' || typeof bound !== 'number' || bound === 0) return NOTHING;
  const gap = objective - bound;
  return Number.isInteger(gap) ? formatNumber(gap) : `${((100 * gap) / bound).toFixed(2)}%`;
}

function referenceCell({ reference }: TestRow): string {
  if (!reference) return NOTHING;
  if ('agrees' in reference)
    return reference.agrees ? 'official, agrees' : `official, DIFFERS: ${reference.answer}`;
  return reference.isNewRecord === true ? `${reference.kind}, new record` : reference.kind;
}

function cellsOf(row: TestRow): string[] {
  const { label, status, objective, bound, score } = row;
  return [
    label,
    status,
    objectiveCell(objective),
    gapCell(row),
    objectiveCell(bound),
    pointsCell(score, isEstimate(row)),
    referenceCell(row),
  ];
}

export function tableOf({ tests, totals }: Report): string {
  const rows = totals.flatMap(({ task, score, maxScore, isEstimate: isEstimated }) => [
    ...tests.filter((row) => row.task === task).map(cellsOf),
    ...(maxScore === null
      ? []
      : [[`${task} total`, '', '', '', '', pointsCell(score, isEstimated), `of ${maxScore}`]]),
    [],
  ]);
  const notes = [
    ...tests.flatMap(({ label, verdict, message }) =>
      verdict ? [printable(`${label}: ${verdict}: ${message ?? ''}`)] : [],
    ),
    ...(tests.some(isEstimate) ? [ESTIMATE_NOTE] : []),
  ];
  return `${[...alignColumns(COLUMNS, rows), ...notes].join('\n').trimEnd()}\n`;
}
