import { setTimeout as sleep } from 'node:timers/promises';
import { addressOf } from '../../execute/cluster/address.js';
import type { ClusterSettings } from '../../execute/cluster/cluster.js';
import { withOptionalPackages } from '../../execute/cluster/optional-packages.js';
import { CutOff } from '../../execute/deadline.js';
import type { Executor } from '../../execute/executor.js';
import { keepAwake } from '../../execute/keep-awake.js';
import { JudgePool } from '../../execute/threads/judge-pool.js';
import { ThreadPool } from '../../execute/threads/thread-pool.js';
import type { SolverRecord } from '../../model/record.js';
import { hasChoices, type Task } from '../../model/task.js';
import { editsIn } from '../../report/edits.js';
import {
  checkedMovesIn,
  failuresIn,
  gainsIn,
  omissionsIn,
  progressIn,
  type RunSummary,
  uncheckedIn,
} from '../../report/summary.js';
import type { LiveRun } from '../../report/terminal/progress.js';
import { checkPins } from '../../schedule/pins.js';
import type { Ending } from '../../schedule/stopping.js';
import { checkWeights } from '../../schedule/task-queue.js';
import { lockWorkspace } from '../../store/files/lock.js';
import {
  select,
  type Selection,
  warnOfUnknownInputs,
  type WorkspaceOptions,
} from '../../store/inputs/selection.js';
import type { RunRecord } from '../../store/records/run-log.js';
import { storedTestsOf } from '../../store/records/score-file.js';
import { StartupJudging } from '../../store/startup-judging.js';
import { Store } from '../../store/store.js';
import { readWorkspace, type Workspace } from '../../store/workspace.js';
import { type SearchOptions, settingsOf } from '../options.js';
import { Driver } from './driver.js';
import { Follower } from './follower.js';
import { OpenInputs } from './open-inputs.js';
import { search, type SearchScope } from './search-plan.js';

/** The search waits this long for the saved answers to be judged. That is enough for most workspaces, and delays the rest little. */
const QUICK_JUDGING_MS = 200;

export interface RunOptions extends SearchOptions, WorkspaceOptions {
  /** The URL of a Redis through which workers may join. With it, `threads` may be 0. */
  redis?: string;
  /** Lets the machine fall asleep during the run. */
  allowSleep?: boolean;
}

export interface RunEvents {
  /** The inputs are read. From now on the run has things to save, and never holds this thread for long. */
  onRead?: () => void;
  onStart?: (live: LiveRun) => void;
}

/** Checks that a run can begin, and gives the function that carries it out. */
type Prepare = (driver: Driver, scope: SearchScope) => () => Promise<Ending>;

function scopeOf(
  { root }: Selection,
  workspace: Workspace,
  judging: StartupJudging,
  follower?: Follower,
): SearchScope {
  const tuned = [...new Set(workspace.selected.map(({ task }) => task))].filter(hasChoices);
  const namesOf = (task: Task): string[] =>
    workspace.inputs.flatMap(({ input }) => (input.task === task ? [input.name] : []));
  const recordsOf = (task: Task): SolverRecord[] =>
    [...storedTestsOf(root, task.name, namesOf(task)).values()]
      .flat()
      .flatMap(({ record }) => record.solvers ?? []);
  return {
    get tests() {
      return workspace.selected;
    },
    get allTests() {
      return workspace.inputs.flatMap(({ tests }) => tests);
    },
    get isOpening() {
      return !judging.isDone || (follower?.isOpening ?? false);
    },
    recordsElsewhere: new Map(tuned.map((task) => [task.name, recordsOf(task)])),
    withdrawEdited: () => follower?.withdrawEdited(),
    noteEnd: (slice) => follower?.noteEnd(slice),
  };
}

function summaryOf(
  workspace: Workspace,
  judging: StartupJudging,
  driver: Driver,
  ending: Ending,
  unsaved: string[],
): RunSummary {
  const { seed, warn, checkMoves } = driver.settings;
  for (const omission of omissionsIn(workspace, judging)) warn(omission);
  const checkedMoves = checkMoves ? checkedMovesIn(driver.checks) : undefined;
  for (const unchecked of checkedMoves ? uncheckedIn(checkedMoves, workspace) : []) warn(unchecked);
  return {
    seed,
    seconds: driver.elapsed,
    ending,
    tests: gainsIn(workspace),
    edits: editsIn(workspace.root, workspace.selected).filter(({ task, solver }) =>
      driver.edited.has(`${task}/${solver}`),
    ),
    badInputs: [...workspace.badInputs.values(), ...judging.problems.values()],
    failures: [...failuresIn(workspace, driver.failures), ...unsaved],
    ...(checkedMoves && { checkedMoves }),
  };
}

async function openCluster(settings: ClusterSettings): Promise<Executor> {
  return (await withOptionalPackages(import('../../execute/cluster/cluster.js'))).Cluster.open(settings);
}

/** A whole run: lock, read, search while judging and saving, and sum up. `prepare` puts other work in place of the search. */
export async function runWorkspace(
  options: RunOptions,
  events: RunEvents = {},
  prepare?: Prepare,
): Promise<RunSummary> {
  const address = options.redis === undefined ? undefined : addressOf(options.redis);
  const settings = settingsOf(options, address ? 0 : 1);
  const { seed, threads, warn } = settings;
  const searchOver = new AbortController();
  const selection = select(options, {
    isForSolvers: true,
    isStopped: () => cutOff.signal.aborted || searchOver.signal.aborted,
  });
  const { root, registry } = selection;
  const unlock = lockWorkspace(root);
  const cutOff = new CutOff(settings);
  const judges = new JudgePool(registry, cutOff.signal);
  const pool = new ThreadPool(Math.max(threads, 1), registry);
  // A run in steps must be repeatable, and a comparison fair, so both keep to the code that they began with.
  const follower = prepare || settings.steps !== undefined ? undefined : new Follower(selection);
  const letSleep = options.allowSleep ? undefined : keepAwake();
  let cluster: Executor | undefined;
  try {
    const { judge } = judges;
    const workspace = await readWorkspace(selection, { judge, limit: (read) => cutOff.limit(read) });
    events.onRead?.();
    const tasks = (): Task[] => [...new Set(workspace.inputs.map(({ input }) => input.task))];
    if (tasks().length > 0) checkPins(tasks(), settings);
    checkWeights(settings.weights ?? {}, [...new Set(selection.files.map(({ task }) => task))]);
    warnOfUnknownInputs(selection, tasks());
    cluster =
      address && (await openCluster({ address, local: pool, localThreads: threads, tasks, tell: warn }));

    const judging = new StartupJudging(workspace, cutOff.signal);
    await Promise.race([judging.done, sleep(QUICK_JUDGING_MS, undefined, { ref: false })]);
    judges.prepareFor(workspace.selected);
    // Under a checker program a first look does nothing, so it is not worth a slice.
    for (const test of workspace.selected) if (test.task.isProgram) await test.lookIfNeeded();
    const driver = new Driver(cluster ?? pool, settings, selection);
    const scope = scopeOf(selection, workspace, judging, follower);
    const carryOut = prepare?.(driver, scope) ?? (() => search(driver, scope));
    events.onStart?.({ seed, threads, workspace, driver });

    const startedAt = new Date().toISOString();
    const { selectors = [] } = options;
    let ending: Ending | null = null;
    const describeRun = (): Omit<RunRecord, 'run'> => {
      const progress = progressIn(workspace, driver.failures);
      return { startedAt, seed, threads, selectors, seconds: driver.elapsed, ending, ...progress };
    };
    const store = new Store(workspace, describeRun, warn);
    let unsaved: string[];
    try {
      const inputs = new OpenInputs(
        selection,
        workspace,
        { driver, store, judging, judge, cutOff },
        searchOver.signal,
      );
      follower?.start(inputs, searchOver.signal);
      ending = await carryOut();
      if (workspace.unread.length > 0 && ending !== 'stopped') ending = 'time';
    } finally {
      searchOver.abort();
      await follower?.stop();
      await judging.done;
      unsaved = await store.close();
    }
    return summaryOf(workspace, judging, driver, ending, unsaved);
  } finally {
    cutOff.fire();
    unlock();
    letSleep?.();
    await Promise.all([pool.close(), judges.close(), cluster?.close()]);
    registry.close();
  }
}
