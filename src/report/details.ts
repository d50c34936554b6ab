import { isShownByObjective } from '../tasks/figures.js';
import { formatDuration, formatMoment } from '../text/duration.js';
import { printable } from '../text/format.js';
import type { Milestone } from '../workspace/history.js';
import { objectiveCell } from './cells.js';
import { alignColumns, left, right, type Screen } from './columns.js';
import type { TestRow } from './rows.js';

const HISTORY_COLUMNS = [
  right('run'),
  left('when'),
  right('search time'),
  right('objective'),
  right('change'),
  left(''),
];
const MOST_MILESTONES = 25;
const MOST_ERROR_LINES = 10;

function factsOf(row: TestRow): string[] {
  const { status, objective, bound, bestKnown, reference, steps } = row;
  const facts = {
    status,
    objective,
    bound,
    bestKnown,
    ...(isShownByObjective(row) ? null : reference),
    steps,
    ...row.fitted,
  };
  return Object.entries(facts).flatMap(([name, value]) =>
    value === null ? [] : [printable(`${name.padEnd(14)}${value}`)],
  );
}

function historyOf(history: Milestone[], screen: Screen): string[] {
  if (history.length === 0) return [];
  const rows = history.map(({ run, at, seconds, objective, isInherited }, index) => [
    isInherited ? '' : String(run),
    formatMoment(at),
    formatDuration(seconds),
    objectiveCell(objective),
    index === 0 ? '' : objectiveCell(Number(objective) - Number(history[index - 1].objective)),
    isInherited ? 'found in outputs/' : '',
  ]);
  const hidden = rows.length - MOST_MILESTONES;
  const lines = alignColumns(HISTORY_COLUMNS, rows.slice(-MOST_MILESTONES), screen);
  return hidden > 0 ? [...lines, `(--json also has the ${hidden} before these)`] : lines;
}

function searchDetailsOf(details: NonNullable<TestRow['details']>, screen: Screen): string[] {
  if (details.length === 0) return [];
  const columns = Object.entries(details[0]).map(([title, value]) =>
    (typeof value === 'number' ? right : left)(title),
  );
  return alignColumns(
    columns,
    details.map((row) => Object.values(row).map(objectiveCell)),
    screen,
  );
}

function rejectedOf({ rejected }: TestRow): string[] {
  if (!rejected) return [];
  const { path, at, message, errors } = rejected;
  const lastErrors = (errors.match(/.+/g) ?? []).slice(-MOST_ERROR_LINES).map((line) => `  ${line}`);
  return [`${path} was rejected at ${formatMoment(at)}: ${message}`, ...lastErrors].map(printable);
}

/** One test's figures in full, and its history. */
export function detailsOf(row: TestRow, screen: Screen): string[][] {
  return [
    factsOf(row),
    searchDetailsOf(row.details ?? [], screen),
    rejectedOf(row),
    historyOf(row.history ?? [], screen),
  ];
}
