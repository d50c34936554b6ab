import { formatAge, formatDuration } from '../base/text/duration.js';
import { formatNumber } from '../base/text/format.js';
import { isBetter, isShownByObjective } from '../model/scoring.js';
import { type Cell, changeCell, gainCell, objectiveCell, pointsCell, shortfallCell } from './cells.js';
import { type Column, left, right } from './columns.js';
import { isEstimate, shownGainOf, type TaskTotal, type TestRow } from './rows.js';

/** A column of the report, as both the terminal and the page show it. */
export interface TestColumn extends Column {
  cell(row: TestRow): Cell;
  total?(total: TaskTotal): Cell;
  /** What the page sorts by, where that is not the text. */
  rank?(row: TestRow): number | string | null;
}

/** From here up, a reference's fraction is not worth its width. */
const LARGE = 100_000;

function standingCell(row: TestRow): Cell {
  const { status, ratio, gap } = row;
  if (row.declaredBy !== null) return { text: 'declared optimal', tone: 'doubtful' };
  if (status !== 'valid') return { text: status, tone: status === 'optimal' ? 'good' : 'bad' };
  if (row.hasFullMarks) return { text: 'full marks', tone: 'good' };
  if (isShownByObjective(row) && gap !== null) return shortfallCell(row.objective, row.bound, row.goal);
  if (ratio !== null) return `x${ratio.toFixed(4)}`;
  return gap === null ? status : formatNumber(gap);
}

/** The share by which the objective is off its bound, so that tests of any size sort together. */
function standingRank({ status, ratio, gap, objective }: TestRow): number | null {
  if (status === 'optimal') return 0;
  if (ratio !== null) return ratio - 1;
  return gap === null ? null : gap / (Math.abs(Number(objective)) || 1);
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

/** Leaves a column empty for tasks that have no formula for points. */
function forPoints(column: TestColumn): TestColumn {
  return {
    ...column,
    cell: (row) => (isShownByObjective(row) ? '' : column.cell(row)),
    total: (total) => (isShownByObjective(total) ? '' : (column.total?.(total) ?? '')),
    rank: column.rank && ((row) => (isShownByObjective(row) ? null : (column.rank?.(row) ?? null))),
  };
}

export function gainTotalCell(total: TaskTotal): Cell {
  return isShownByObjective(total)
    ? changeCell(total.objectiveGain, total.goal)
    : gainCell(total.gain, total.isEstimate);
}

export const POINTS_COLUMNS: TestColumn[] = [
  forPoints({
    ...right('points'),
    cell: (row) => pointsCell(row.score, isEstimate(row)),
    total: (total) => ({ text: pointsCell(total.score, total.isEstimate), tone: 'strong' }),
    rank: (row) => row.score,
  }),
  forPoints({
    ...right('left'),
    cell: (row) => pointsCell(row.pointsLeft, isEstimate(row)),
    total: (total) => pointsCell(total.pointsLeft, total.isEstimate),
    rank: (row) => row.pointsLeft,
  }),
  {
    ...right('gain'),
    cell: (row) =>
      isShownByObjective(row) ? changeCell(row.objectiveGain, row.goal) : gainCell(row.gain, isEstimate(row)),
    total: gainTotalCell,
    rank: shownGainOf,
  },
];

/** An answer that is ahead only by the figure's rounding is level with it. */
function behindCell({ objective, bestKnown, goal, beatsBestKnown }: TestRow): Cell {
  const isLevel = !beatsBestKnown && isBetter(goal, objective ?? NaN, bestKnown ?? NaN);
  return shortfallCell(isLevel ? bestKnown : objective, bestKnown, goal);
}

const BEST_KNOWN_COLUMNS: TestColumn[] = [
  {
    ...right('best known'),
    cell: ({ bestKnown }) => (bestKnown === null ? '' : formatNumber(bestKnown)),
    total: (total) =>
      isShownByObjective(total) && total.bestKnown !== null ? formatNumber(total.bestKnown) : '',
    rank: (row) => row.bestKnown,
  },
  {
    ...right('behind'),
    cell: behindCell,
    // A missing answer costs a maximiser all of its figure, but would flatter a minimiser.
    total: (total) =>
      isShownByObjective(total) && total.goal === 'maximize'
        ? shortfallCell(total.objective, total.bestKnown, total.goal)
        : '',
    rank: ({ objective, bestKnown, goal }) =>
      objective === null || !bestKnown
        ? null
        : ((goal === 'maximize' ? -1 : 1) * (Number(objective) - bestKnown)) / Math.abs(bestKnown),
  },
];

export const TEST_COLUMNS: TestColumn[] = [
  {
    ...right('objective'),
    cell: (row) => objectiveCell(row.objective),
    total: (total) =>
      isShownByObjective(total) ? { text: objectiveCell(total.objective), tone: 'strong' } : '',
    rank: (row) => row.objective,
  },
  { ...right('gap'), cell: standingCell, rank: standingRank },
  ...BEST_KNOWN_COLUMNS,
  forPoints({ ...right('reference'), cell: referenceCell, rank: (row) => row.referenceValue }),
  forPoints({ ...left('kind'), cell: kindCell }),
  ...POINTS_COLUMNS,
  { ...right('time'), cell: timeCell, total: timeCell, rank: (row) => row.seconds },
  IMPROVED,
  {
    ...left('found by'),
    cell: ({ foundBy, solvers }) => (solvers.length > 0 ? (foundBy?.solver ?? '') : ''),
  },
];

function standingTitleOf(rows: TestRow[]): string {
  if (rows.some(({ gap, ratio }) => gap !== null && ratio === null)) return 'gap';
  return rows.some(({ ratio }) => ratio !== null) ? 'ratio' : 'status';
}

/** Gives the `gap` column the title that one task's tests need: `gap`, `ratio` or `status`. */
export function titledFor(columns: TestColumn[], rows: TestRow[]): TestColumn[] {
  return columns.map((column) =>
    column.title === 'gap' ? { ...column, title: standingTitleOf(rows) } : column,
  );
}
