import type { Objective } from '../tasks/task.js';
import { lockWorkspace } from '../workspace/lock.js';
import { RunLog } from '../workspace/run-log.js';
import { Store } from '../workspace/store.js';
import type { TestEntry } from '../workspace/test-entry.js';
import { openWorkspace, select, type WorkspaceOptions } from '../workspace/workspace.js';
import { Driver, type Ending } from './driver.js';
import { planOf, type SearchOptions } from './options.js';
import { ThreadPool } from './thread-pool.js';

export interface RunOptions extends SearchOptions, WorkspaceOptions {}

/** A run in progress, for a display to look at. */
export interface LiveRun {
  seed: string;
  threads: number;
  tests: TestEntry[];
  driver: Driver;
}

export interface TestGain {
  /** The test's selector. */
  label: string;
  before: Objective | null;
  after: Objective | null;
  /** Both scores rest on the reference as it stood at the end. */
  scoreBefore: number | null;
  scoreAfter: number | null;
  isEstimate: boolean;
  isOptimal: boolean;
}

export interface RunSummary {
  seed: string;
  seconds: number;
  ending: Ending;
  tests: TestGain[];
  /** Why each input that was left out could not be used. */
  badInputs: string[];
  /** Tests that were given up, and files that could not be saved. */
  failures: string[];
}

function gainOf(test: TestEntry, before: Objective | null): TestGain {
  const { score, reference, isOptimal } = test.assess();
  return {
    label: test.label,
    before,
    after: test.best?.objective ?? null,
    scoreBefore: test.assess(before).score,
    scoreAfter: score,
    isEstimate: reference?.kind === 'estimated',
    isOptimal,
  };
}

/** A whole run: lock, load, search while saving, and sum up. */
export async function runWorkspace(
  options: RunOptions,
  onStart?: (live: LiveRun) => void,
): Promise<RunSummary> {
  const plan = planOf(options);
  const { seed, threads, warn } = plan;
  const selection = select(options);
  const unlock = lockWorkspace(selection.root);
  const pool = new ThreadPool(threads);
  try {
    const { shelves, selected, badInputs } = await openWorkspace(selection);
    const before = selected.map((test) => test.best?.objective ?? null);
    const log = new RunLog(selection.root, warn);
    log.add('start', {
      seed,
      threads,
      selectors: options.selectors ?? [],
      limits: { seconds: plan.seconds, steps: plan.steps },
    });

    const driver = new Driver(selected, pool, plan);
    const store = new Store(shelves, log.run, warn);
    let ending: Ending;
    let unsaved: string[];
    try {
      onStart?.({ seed, threads, tests: selected, driver });
      ending = await driver.drive();
    } finally {
      unsaved = await store.close();
    }

    const tests = selected.map((test, index) => gainOf(test, before[index]));
    const gain = tests.reduce((sum, test) => sum + (test.scoreAfter ?? 0) - (test.scoreBefore ?? 0), 0);
    log.add('end', { ending, seconds: driver.elapsed, gain });
    const givenUp = [...driver.failed].map(([test, reason]) => `${test.label} failed: ${reason}`);
    return { seed, seconds: driver.elapsed, ending, tests, badInputs, failures: [...givenUp, ...unsaved] };
  } finally {
    unlock();
    await pool.close();
  }
}
