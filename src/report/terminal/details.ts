import { formatDuration, formatMoment } from '../../base/text/duration.js';
import { printable } from '../../base/text/format.js';
import { formatValues } from '../../model/parameters.js';
import type { Milestone, Provenance } from '../../model/record.js';
import { isShownByObjective } from '../../model/scoring.js';
import { objectiveCell } from '../cells.js';
import { alignColumns, left, right, type Screen } from '../columns.js';
import type { TestRow } from '../rows.js';
import { TERM_COLUMNS, termCells } from '../terms.js';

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

function describeFinder({ solver, parameters }: Omit<Provenance, 'seed'>): string {
  return `${solver} ${formatValues(parameters)}`.trim();
}

function factsOf(row: TestRow): string[] {
  const { status, objective, bound, bestKnown, reference, steps, foundBy, seed } = row;
  const facts = {
    status: row.declaredBy === null ? status : `declared optimal by ${row.declaredBy}`,
    objective,
    bound,
    bestKnown,
    ...(isShownByObjective(row) ? null : reference),
    steps,
    foundBy: foundBy && describeFinder(foundBy),
    seed,
    ...row.fitted,
  };
  return Object.entries(facts).flatMap(([name, value]) =>
    value === null ? [] : [printable(`${name.padEnd(14)}${value}`)],
  );
}

function historyOf(history: Milestone[], hasChoices: boolean, screen: Screen): string[] {
  if (history.length === 0) return [];
  const rows = history.map(({ run, at, seconds, objective, isInherited, foundBy }, index) => [
    isInherited ? '' : String(run),
    formatMoment(at),
    formatDuration(seconds),
    objectiveCell(objective),
    index === 0 ? '' : objectiveCell(Number(objective) - Number(history[index - 1].objective)),
    isInherited ? 'found in outputs/' : hasChoices && foundBy ? describeFinder(foundBy) : '',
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

function lastLinesOf(errors: string): string[] {
  return (errors.match(/.+/g) ?? []).slice(-MOST_ERROR_LINES).map((line) => `  ${line}`);
}

function rejectedOf({ rejected }: TestRow): string[] {
  if (!rejected) return [];
  const { path, at, message, errors } = rejected;
  return [`${path} was rejected at ${formatMoment(at)}: ${message}`, ...lastLinesOf(errors)].map(printable);
}

function solverErrorsOf({ solvers }: TestRow): string[] {
  return solvers
    .flatMap(({ solver, failure, errors }) => [
      ...(failure === null ? [] : [`${solver}'s last slice failed: ${failure}`]),
      ...(errors === null ? [] : [`${solver} last said:`, ...lastLinesOf(errors)]),
    ])
    .map(printable);
}

/** One test's figures in full, and its history. */
export function detailsOf(row: TestRow, screen: Screen): string[][] {
  return [
    factsOf(row),
    row.terms?.length ? alignColumns(TERM_COLUMNS, termCells(row), screen) : [],
    searchDetailsOf(row.details ?? [], screen),
    solverErrorsOf(row),
    rejectedOf(row),
    historyOf(row.history ?? [], row.solvers.length > 0, screen),
  ];
}
