import { UserError } from '../base/errors.js';
import { CutOff } from '../execute/deadline.js';
import { JudgePool } from '../execute/threads/judge-pool.js';
import { ThreadPool } from '../execute/threads/thread-pool.js';
import type { Task } from '../model/task.js';
import { whyNoAnswer } from '../model/test-state.js';
import { checkPins } from '../schedule/pins.js';
import { answerFileOf } from '../store/inputs/input-tests.js';
import { readLooseInput } from '../store/inputs/inputs.js';
import { Registry } from '../tasks/registry.js';
import { type SearchOptions, settingsOf } from './options.js';
import { Driver } from './run/driver.js';
import { search } from './run/search-plan.js';
import { solveExactly } from './solve-exactly.js';

export const DEFAULT_SOLVE_SECONDS = 10;

export interface SolveOptions extends SearchOptions {
  /** Where a task of the user's own is to be found; the current folder by default. */
  workspace?: string;
}

/** Searches one input, and returns its answer file. */
export async function searchInput(
  registry: Registry,
  task: Task,
  path: string | undefined,
  options: SearchOptions,
  onRead?: () => void,
): Promise<Uint8Array> {
  const { signal, steps } = options;
  checkPins([task], options);
  // However short the time, the answer must be whole. So only a signal cuts off first answers and their judging.
  const cutOff = new CutOff({ signal, startedAt: 0 });
  const judges = new JudgePool(registry, cutOff.signal);
  let pool: ThreadPool | undefined;
  try {
    const read = readLooseInput(task, path, {
      judge: judges.judge,
      warn: options.onWarning ?? (() => undefined),
    });
    onRead?.();
    const seconds = options.seconds ?? (steps === undefined ? DEFAULT_SOLVE_SECONDS : undefined);
    const settings = settingsOf({ ...options, seconds });
    pool = new ThreadPool(settings.threads, registry);
    const driver = new Driver(pool, settings);
    await search(driver, read);
    if (read.tests.some((test) => !test.best && !driver.failures.has(test)) && !cutOff.signal.aborted) {
      const firstLooks = new Driver(pool, {
        ...settings,
        seconds: undefined,
        steps: 0,
        signal: cutOff.signal,
      });
      await search(firstLooks, read);
      for (const [test, failure] of firstLooks.failures) driver.failures.set(test, failure);
    }
    const unanswered = read.tests.find((test) => !test.best);
    if (unanswered)
      throw new UserError(
        `no valid answer was found: ${driver.failures.get(unanswered) ?? whyNoAnswer(unanswered) ?? 'allow more time'}`,
      );
    return answerFileOf(read);
  } finally {
    cutOff.fire();
    await Promise.all([pool?.close(), judges.close()]);
    registry.close();
  }
}

/** The text of the answer file for one input file. Writes nothing. */
export async function solve(
  taskName: string,
  inputPath: string,
  options: SolveOptions = {},
): Promise<string> {
  const registry = new Registry(options.workspace, {
    isForSolvers: true,
    warn: options.onWarning ?? (() => undefined),
  });
  const task = await registry.load(taskName);
  return task.isExact
    ? solveExactly(task, inputPath)
    : Buffer.from(await searchInput(registry, task, inputPath, options)).toString();
}
