import { printable } from '../../base/text/format.js';
import type { Cell } from '../cells.js';
import { alignColumns, type Column, left, paragraphs, type Screen } from '../columns.js';
import { describeEdit, type ReportWithEdits } from '../edits.js';
import { estimateNoteOf, recordsOf, remarksOn, verdictsOf } from '../remarks.js';
import type { Report, TaskTotal, TestRow } from '../rows.js';
import { SOLVER_COLUMNS, solverCells } from '../solvers.js';
import { STOP_ADVICE_COLUMNS, stopAdviceCells } from '../stop-advice.js';
import { TEST_COLUMNS, titledFor } from '../test-columns.js';
import { detailsOf } from './details.js';

function taskTable(total: TaskTotal, tests: TestRow[], screen: Screen): string[] {
  const own = tests.filter(({ task }) => task === total.task);
  const columns = titledFor(TEST_COLUMNS, own);
  const rows = own.map((row) => [
    row.label.slice(total.task.length + 1),
    ...columns.map((column) => column.cell(row)),
  ]);
  if (total.score !== null || total.maxScore !== null)
    rows.push([{ text: 'total', tone: 'strong' }, ...columns.map((column) => column.total?.(total) ?? '')]);
  return alignColumns([left(total.task), ...columns], rows, screen);
}

function tableIfAny(columns: Column[], rows: Cell[][], screen: Screen): string[] {
  return rows.length === 0 ? [] : alignColumns(columns, rows, screen);
}

function taskTables({ tests, totals }: Report, screen: Screen): string[][] {
  return totals.flatMap((total) => [
    taskTable(total, tests, screen),
    tableIfAny(SOLVER_COLUMNS, solverCells(tests.length === 1 ? tests[0].solvers : total.solvers), screen),
  ]);
}

/** Breaks a sentence between words. */
function wrap(sentence: string, { width }: Screen): string[] {
  return printable(sentence).match(new RegExp(`\\S.{0,${width - 1}}(?= |$)|\\S+`, 'g')) ?? [];
}

export function checkTable(report: Report, screen: Screen): string {
  return paragraphs(
    ...taskTables(report, screen),
    [...verdictsOf(report), ...recordsOf(report), ...estimateNoteOf(report)].map(printable),
  );
}

export function reportTable(report: ReportWithEdits, screen: Screen): string {
  const details = report.tests.length === 1 ? detailsOf(report.tests[0], screen) : [];
  return paragraphs(
    ...taskTables(report, screen),
    report.edits.flatMap((edit) => wrap(describeEdit(edit), screen)),
    ...details,
    tableIfAny(STOP_ADVICE_COLUMNS, report.period ? stopAdviceCells(report.tests) : [], screen),
    remarksOn(report).flatMap((remark) => wrap(remark, screen)),
  );
}
