import type { Objective, Reference } from '../tasks/task.js';
import type { TestEntry } from '../workspace/test-entry.js';

export interface TestRow {
  task: string;
  input: string;
  /** Counted from 1. */
  test: number;
  /** The test's selector. */
  label: string;
  status: 'missing' | 'invalid' | 'valid' | 'optimal';
  verdict?: string;
  message?: string;
  objective: Objective | null;
  bound: Objective | null;
  score: number | null;
  maxScore: number | null;
  reference: Reference | null;
  /** Search time over all runs. */
  seconds: number;
  steps: number;
}

export interface TaskTotal {
  task: string;
  score: number | null;
  maxScore: number | null;
  /** Whether any of the score rests on an estimate. */
  isEstimate: boolean;
}

export interface Report {
  tests: TestRow[];
  totals: TaskTotal[];
}

function rowOf(test: TestEntry): TestRow {
  const { ledger, best, rejection, record } = test;
  const { isOptimal, ...figures } = test.assess();
  const names = { task: ledger.task.name, input: ledger.name, test: test.number, label: test.label };
  const rest = {
    objective: best?.objective ?? null,
    ...figures,
    seconds: record.seconds,
    steps: record.steps,
  };
  if (best) return { ...names, status: isOptimal ? 'optimal' : 'valid', ...rest };
  return { ...names, status: rejection ? 'invalid' : 'missing', ...rejection, ...rest };
}

/** Null if there is nothing to add up. */
export function sumOf(values: (number | null)[]): number | null {
  return values.reduce((sum, value) => (value === null ? sum : (sum ?? 0) + value), null);
}

export function isEstimate({ reference, objective }: TestRow): boolean {
  return reference?.kind === 'estimated' && objective !== null;
}

export async function reportOn(entries: TestEntry[]): Promise<Report> {
  for (const entry of entries) if (entry.best) await entry.prepareToScore();
  const tests = entries.map(rowOf);
  const totals = [...new Set(tests.map((row) => row.task))].map((task) => {
    const rows = tests.filter((row) => row.task === task);
    const score = sumOf(rows.map((row) => row.score));
    return {
      task,
      score,
      maxScore: sumOf(rows.map((row) => row.maxScore)),
      isEstimate: rows.some(isEstimate),
    };
  });
  return { tests, totals };
}
