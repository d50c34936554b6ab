import type { Objective } from '../tasks/task.js';
import { plural } from '../text/format.js';
import { lockWorkspace } from '../workspace/lock.js';
import type { RunRecord } from '../workspace/run-log.js';
import { Store } from '../workspace/store.js';
import type { TestEntry } from '../workspace/test-entry.js';
import { openWorkspace, select, type Workspace, type WorkspaceOptions } from '../workspace/workspace.js';
import { addressOf } from './cluster/address.js';
import type { ClusterSettings } from './cluster/cluster.js';
import { withPeers } from './cluster/peers.js';
import { Driver, type Plan } from './driver.js';
import type { Executor } from './executor.js';
import { planOf, type SearchOptions } from './options.js';
import type { Ending } from './stopping.js';
import { ThreadPool } from './thread-pool.js';

export interface RunOptions extends SearchOptions, WorkspaceOptions {
  /** The URL of a Redis through which workers may join. With it, `threads` may be 0. */
  redis?: string;
}

/** A run in progress, for a display to look at. */
export interface LiveRun {
  seed: string;
  threads: number;
  tests: TestEntry[];
  /** This run is the last, once it has been saved. */
  runs: RunRecord[];
  driver: Driver;
  executor: Executor;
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

export function pointsGained({ scoreBefore, scoreAfter }: TestGain): number | null {
  return scoreAfter === null ? null : scoreAfter - (scoreBefore ?? 0);
}

async function searchAndSave(
  workspace: Workspace,
  driver: Driver,
  { seed, threads, warn }: Plan & { threads: number },
  selectors: string[],
): Promise<RunSummary> {
  const { selected, badInputs } = workspace;
  const startedAt = new Date().toISOString();
  const before = selected.map((test) => test.best?.objective ?? null);
  const gains = (): TestGain[] => selected.map((test, index) => gainOf(test, before[index]));
  const givenUp = (): string[] =>
    workspace.shelves
      .flatMap(({ ledger }) => ledger.tests)
      .flatMap(({ label, failure }) => (failure === null ? [] : [`${label} failed: ${failure}`]));
  let ending: Ending | null = null;
  const describeRun = (): Omit<RunRecord, 'run'> => {
    const improved = gains().filter((test) => test.before !== test.after);
    const gain = improved.reduce((sum, test) => sum + (pointsGained(test) ?? 0), 0);
    const progress = {
      seconds: driver.elapsed,
      gain,
      improved: improved.length,
      ending,
      failures: givenUp(),
    };
    const isEstimate = improved.some((test) => test.isEstimate);
    return { startedAt, seed, threads, selectors, ...progress, isEstimate };
  };

  const store = new Store(workspace, describeRun, warn);
  let unsaved: string[];
  try {
    ending = await driver.drive();
  } finally {
    unsaved = await store.close();
  }
  const unanswered = selected.filter((test) => !test.best).length;
  if (unanswered > 0) warn(`there is no answer yet to ${plural(unanswered, 'test')}`);
  const failures = [...givenUp(), ...unsaved];
  return { seed, seconds: driver.elapsed, ending, tests: gains(), badInputs, failures };
}

async function openCluster(settings: ClusterSettings): Promise<Executor> {
  return (await withPeers(import('./cluster/cluster.js'))).Cluster.open(settings);
}

/** A whole run: lock, load, search while saving, and sum up. */
export async function runWorkspace(
  options: RunOptions,
  onStart?: (live: LiveRun) => void,
): Promise<RunSummary> {
  const address = options.redis === undefined ? undefined : addressOf(options.redis);
  const plan = planOf(options, address ? 0 : 1);
  const { seed, threads, warn } = plan;
  const selection = select(options);
  const unlock = lockWorkspace(selection.root);
  const pool = new ThreadPool(Math.max(threads, 1), selection.root);
  let cluster: Executor | undefined;
  try {
    const workspace = await openWorkspace(selection);
    const tests = workspace.selected;
    const tasks = tests.map((test) => test.ledger.task);
    cluster =
      address && (await openCluster({ address, local: pool, localThreads: threads, tasks, tell: warn }));
    const executor = cluster ?? pool;
    const driver = new Driver(tests, executor, plan);
    onStart?.({ seed, threads, tests, runs: workspace.log.runs, driver, executor });
    return await searchAndSave(workspace, driver, plan, options.selectors ?? []);
  } finally {
    unlock();
    await Promise.all([pool.close(), cluster?.close()]);
  }
}
