import { formatAge, formatDuration } from '../text/duration.js';
import { formatNumber } from '../text/format.js';
import { type Cell, gainCell, objectiveCell, pointsCell } from './cells.js';
import { type Column, left, right } from './columns.js';
import { isEstimate, type TaskTotal, type TestRow } from './rows.js';

/** A column of the report, as both the terminal and the page show it. */
export interface TestColumn extends Column {
  cell(row: TestRow): Cell;
  total?(total: TaskTotal): Cell;
  /** What the page sorts by, where that is not the text. */
  rank?(row: TestRow): number | string | null;
}

/** From here up, a reference's fraction is not worth its width. */
const LARGE = 100_000;

function standingCell({ status, ratio, gap }: TestRow): Cell {
  if (status !== 'valid') return { text: status, tone: status === 'optimal' ? 'good' : 'bad' };
  if (ratio !== null) return `x${ratio.toFixed(4)}`;
  return gap === null ? status : formatNumber(gap);
}

/** The share by which the objective is off its bound, so that ratios and gaps sort together. */
function standingRank({ status, ratio, gap, objective }: TestRow): number | null {
  if (status === 'optimal') return 0;
  if (ratio !== null) return ratio - 1;
  return gap === null ? null : gap / Math.max(Math.abs(Number(objective)), 1);
}

function referenceCell({ referenceValue: value }: TestRow): string {
  if (value === null) return '';
  return formatNumber(typeof value === 'number' && value >= LARGE ? Math.round(value) : value);
}

function kindCell({ reference }: TestRow): Cell {
  if (!reference) return '';
  const { kind } = reference;
  if ('agrees' in reference)
    return reference.agrees ? `${kind}, agrees` : { text: `${kind}, DIFFERS`, tone: 'bad' };
  if (reference.isNewRecord === true) return { text: `${kind}, new record`, tone: 'good' };
  return kind === 'estimated' ? { text: kind, tone: 'doubtful' } : kind;
}

function timeCell({ seconds }: { seconds: number }): string {
  return seconds > 0 ? formatDuration(seconds) : '';
}

export const IMPROVED: TestColumn = {
  ...right('improved'),
  cell: ({ improvedAt }) => (improvedAt === null ? '' : formatAge(improvedAt)),
  rank: ({ improvedAt }) => (improvedAt === null ? null : Date.parse(improvedAt)),
};

export const POINTS_COLUMNS: TestColumn[] = [
  {
    ...right('points'),
    cell: (row) => pointsCell(row.score, isEstimate(row)),
    total: (total) => ({ text: pointsCell(total.score, total.isEstimate), tone: 'strong' }),
    rank: (row) => row.score,
  },
  {
    ...right('left'),
    cell: (row) => pointsCell(row.pointsLeft, isEstimate(row)),
    total: (total) => pointsCell(total.pointsLeft, total.isEstimate),
    rank: (row) => row.pointsLeft,
  },
  {
    ...right('gain'),
    cell: (row) => gainCell(row.gain, isEstimate(row)),
    total: (total) => gainCell(total.gain, total.isEstimate),
    rank: (row) => row.gain,
  },
];

export const TEST_COLUMNS: TestColumn[] = [
  { ...right('objective'), cell: (row) => objectiveCell(row.objective), rank: (row) => row.objective },
  { ...right('gap'), cell: standingCell, rank: standingRank },
  { ...right('reference'), cell: referenceCell, rank: (row) => row.referenceValue },
  { ...left('kind'), cell: kindCell },
  ...POINTS_COLUMNS,
  { ...right('time'), cell: timeCell, total: timeCell, rank: (row) => row.seconds },
  IMPROVED,
];
