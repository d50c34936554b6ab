import { Registry } from '../tasks/registry.js';
import { UserError } from '../text/errors.js';
import { readLooseInput } from '../workspace/inputs.js';
import type { Ledger } from '../workspace/ledger.js';
import { Driver } from './driver.js';
import { planOf, type SearchOptions } from './options.js';
import { solveExactly } from './solve-exactly.js';
import { ThreadPool } from './thread-pool.js';

export const DEFAULT_SOLVE_SECONDS = 10;

export interface SolveOptions extends SearchOptions {
  /** Where a task of the user's own is to be found; the current folder by default. */
  workspace?: string;
}

export async function solveInput(ledger: Ledger, options: SolveOptions): Promise<string> {
  const seconds = options.seconds ?? (options.steps === undefined ? DEFAULT_SOLVE_SECONDS : undefined);
  const plan = planOf({ ...options, seconds });
  const pool = new ThreadPool(plan.threads, options.workspace ?? '.');
  try {
    await new Driver(ledger.tests, pool, plan).drive();
  } finally {
    await pool.close();
  }
  // However short the time, the answer must be whole.
  for (const test of ledger.tests) {
    if (!test.best) await test.answerAtOnce();
    if (!test.best) throw new UserError(`no valid answer was found: ${test.failure ?? 'allow more time'}`);
  }
  return ledger.answerText();
}

/** The text of the answer file for one input file. Writes nothing. */
export async function solve(
  taskName: string,
  inputPath: string,
  options: SolveOptions = {},
): Promise<string> {
  const task = await new Registry(options.workspace).load(taskName);
  return task.search ? solveInput(readLooseInput(task, inputPath), options) : solveExactly(task, inputPath);
}
