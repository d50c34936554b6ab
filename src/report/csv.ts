import { stringify } from 'csv-stringify/sync';
import { formatValues } from '../model/parameters.js';
import type { RunRecord } from '../store/records/run-log.js';
import type { Report } from './rows.js';

const TEST_FIELDS = [
  'task',
  'input',
  'test',
  'status',
  'objective',
  'bound',
  'gap',
  'ratio',
  'referenceValue',
  'referenceKind',
  'score',
  'maxScore',
  'pointsLeft',
  'gain',
  'seconds',
  'steps',
  'improvedAt',
  'verdict',
  'message',
  'bestKnown',
  'objectiveGain',
  'solver',
  'parameters',
  'seed',
  'timesFound',
  'declaredBy',
  'failure',
];
const RUN_FIELDS = [
  'run',
  'startedAt',
  'seconds',
  'threads',
  'seed',
  'gain',
  'isEstimate',
  'improved',
  'ending',
  'selectors',
  'objectiveGain',
];

/** Text is always quoted, and gets an apostrophe if a spreadsheet would take it for a formula. */
function csvOf(records: object[], columns: string[]): string {
  return stringify(records, {
    columns,
    header: true,
    quoted_string: true,
    escape_formulas: true,
    cast: { boolean: String },
  });
}

export function testsCsv({ tests }: Report): string {
  return csvOf(
    tests.map((row) => ({
      ...row,
      referenceKind: row.reference?.kind,
      solver: row.foundBy?.solver,
      parameters: row.foundBy && formatValues(row.foundBy.parameters),
    })),
    TEST_FIELDS,
  );
}

export function runsCsv(runs: RunRecord[]): string {
  return csvOf(
    runs.map((run) => ({ ...run, selectors: run.selectors.join(' ') })),
    RUN_FIELDS,
  );
}
