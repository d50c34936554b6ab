import { printable } from '../../base/text/format.js';
import type { Cell } from '../cells.js';
import { alignColumns, type Column, left, paragraphs, type Screen } from '../columns.js';
import { countsOf, isDigest, restNote, testsThatMatter } from '../digest.js';
import { describeEdit, type ReportWithEdits } from '../edits.js';
import { estimateNoteOf, recordsOf, remarksOn, verdictsOf } from '../remarks.js';
import type { Report, TaskTotal, TestRow } from '../rows.js';
import { SOLVER_COLUMNS, solverCells } from '../solvers.js';
import { STOP_ADVICE_COLUMNS, stopAdviceOn } from '../stop-advice.js';
import { TEST_COLUMNS, titledFor } from '../test-columns.js';
import { detailsOf } from './details.js';

function taskTable(total: TaskTotal, tests: TestRow[], screen: Screen, showsAll: boolean): string[] {
  const own = tests.filter(({ task }) => task === total.task);
  const shown = isDigest(tests, showsAll) ? testsThatMatter(own) : own;
  const columns = titledFor(TEST_COLUMNS, own);
  const table = (rows: Cell[][]): string[] => alignColumns([left(total.task), ...columns], rows, screen);
  const cellsOf = (row: TestRow): Cell[] => [
    row.label.slice(total.task.length + 1),
    ...columns.map((column) => column.cell(row)),
  ];
  const sum: Cell[] = [
    { text: 'total', tone: 'strong' },
    ...columns.map((column) => column.total?.(total) ?? ''),
  ];
  const sums = total.score !== null || total.maxScore !== null ? [sum] : [];
  if (shown.length === own.length) return table([...shown.map(cellsOf), ...sums]);
  return [
    printable(`${total.task} has ${countsOf(own)}`),
    ...table([...sums, ...shown.map(cellsOf)]),
    restNote(own.length - shown.length),
  ];
}

function tableIfAny(columns: Column[], rows: Cell[][], screen: Screen): string[] {
  return rows.length === 0 ? [] : alignColumns(columns, rows, screen);
}

function taskTables({ tests, totals }: Report, screen: Screen, showsAll: boolean): string[][] {
  return totals.flatMap((total) => [
    taskTable(total, tests, screen, showsAll),
    tableIfAny(SOLVER_COLUMNS, solverCells(tests.length === 1 ? tests[0].solvers : total.solvers), screen),
  ]);
}

/** Breaks a sentence between words. */
function wrap(sentence: string, { width }: Screen): string[] {
  return printable(sentence).match(new RegExp(`\\S.{0,${width - 1}}(?= |$)|\\S+`, 'g')) ?? [];
}

export function checkTable(report: Report, screen: Screen): string {
  return paragraphs(
    ...taskTables(report, screen, true),
    [...verdictsOf(report), ...recordsOf(report), ...estimateNoteOf(report)].map(printable),
  );
}

function stopAdviceLines(report: ReportWithEdits, screen: Screen, showsAll: boolean): string[] {
  const advice = stopAdviceOn(report, showsAll);
  if (!advice) return [];
  return [
    `Can I stop? ${advice.answer}`,
    ...tableIfAny(STOP_ADVICE_COLUMNS, advice.rows, screen),
    ...advice.notes.flatMap((note) => wrap(note, screen)),
  ];
}

export function reportTable(report: ReportWithEdits, screen: Screen, showsAll = false): string {
  const details = report.tests.length === 1 ? detailsOf(report.tests[0], screen) : [];
  return paragraphs(
    ...taskTables(report, screen, showsAll),
    report.edits.flatMap((edit) => wrap(describeEdit(edit), screen)),
    ...details,
    remarksOn(report, showsAll).flatMap((remark) => wrap(remark, screen)),
    stopAdviceLines(report, screen, showsAll),
  );
}
