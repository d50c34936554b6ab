import { loadTask } from '../tasks/registry.js';
import { readLooseInput } from '../workspace/inputs.js';
import type { Ledger } from '../workspace/ledger.js';
import { Driver } from './driver.js';
import { planOf, type SearchOptions } from './options.js';
import { solveExactly } from './solve-exactly.js';
import { ThreadPool } from './thread-pool.js';

export const DEFAULT_SOLVE_SECONDS = 10;

export async function solveInput(ledger: Ledger, options: SearchOptions): Promise<string> {
  const seconds = options.seconds ?? (options.steps === undefined ? DEFAULT_SOLVE_SECONDS : undefined);
  const plan = planOf({ ...options, seconds });
  const pool = new ThreadPool(plan.threads);
  try {
    await new Driver(ledger.tests, pool, plan).drive();
  } finally {
    await pool.close();
  }
  // However short the time, the answer must be whole.
  for (const test of ledger.tests) if (!test.best) await test.answerAtOnce();
  return ledger.answerText();
}

/** The text of the answer file for one input file. Touches no workspace. */
export async function solve(
  taskName: string,
  inputPath: string,
  options: SearchOptions = {},
): Promise<string> {
  const task = await loadTask(taskName);
  return task.search ? solveInput(readLooseInput(task, inputPath), options) : solveExactly(task, inputPath);
}
