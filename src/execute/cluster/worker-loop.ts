import { randomUUID } from 'node:crypto';
import { hostname } from 'node:os';
import { reasonOf, UserError } from '../../base/errors.js';
import type { Registry } from '../../tasks/registry.js';
import { ThreadPool } from '../threads/thread-pool.js';
import type { Address } from './address.js';
import { post } from './channels.js';
import { type Link, nextHeartbeat } from './link.js';
import { type LiveRun, liveRuns } from './live-runs.js';
import { Reconnector } from './reconnect.js';
import { isBadLogin } from './redis-errors.js';
import { WorkerSession } from './worker-session.js';
import { BorrowedWorkspace, fetchCode, loadTasks, mismatchOf } from './worker-tasks.js';

export interface WorkerLoopSettings {
  address: Address;
  /** The workspace that has the user's own tasks. With none, the worker runs the code that a run sends. */
  root: string | undefined;
  threads: number;
  signal: AbortSignal;
  tell: (message: string) => void;
}

/** How long a worker that is told to stop waits for its last answers to go out. */
const CLOSING_MS = 1000;

function versionsIn({ keys, status }: LiveRun): string {
  return JSON.stringify([keys.run, status.ownTasks]);
}

/** A worker's main loop: it serves one run after another, and outlasts outages of Redis. */
export class WorkerLoop {
  private readonly name = `${hostname()}/${process.pid}`;
  /** Why it last refused to join, by run. */
  private readonly refusals = new Map<string, string>();
  /** Why a build failed, by run and version. It is not tried again until the next run or edit. */
  private readonly buildFaults = new Map<string, string>();
  private tell: WorkerLoopSettings['tell'];

  constructor(private readonly settings: WorkerLoopSettings) {
    this.tell = settings.tell;
  }

  async serve(): Promise<void> {
    const { address, signal, tell } = this.settings;
    await new Reconnector({
      address,
      signal,
      tell,
      onOpen: (link) => this.breakAfterSignal(link),
      use: (link, tellOfLink) => {
        this.tell = tellOfLink;
        return this.serveRuns(link);
      },
      onBreak: (link) => {
        if (isBadLogin(link.broken.reason)) throw new UserError(link.failure);
      },
    }).run();
  }

  private breakAfterSignal(link: Link): void {
    const hurry = (): void => void setTimeout(() => link.break(), CLOSING_MS).unref();
    this.settings.signal.addEventListener('abort', hurry);
    link.broken.addEventListener('abort', () => this.settings.signal.removeEventListener('abort', hurry));
  }

  private async serveRuns(link: Link): Promise<void> {
    const { address, threads, signal } = this.settings;
    const ending = AbortSignal.any([signal, link.broken]);
    this.tell(`waiting for runs at ${address.label}`);
    do {
      const run = await link.guard(liveRuns(link.control).then((runs) => this.runToJoin(link, runs)));
      const registry = run && (await this.load(link, run));
      if (!run || !registry) continue;
      // New threads each time, since Node keeps some of a task's modules for good.
      const session = new WorkerSession(link, run.keys, new ThreadPool(threads, registry), registry);
      // The slices must not wait to stop until a slow Redis has answered.
      const stop = (): void => session.stop();
      ending.addEventListener('abort', stop);
      if (!ending.aborted) await link.guard(this.serveRun(link, session, ending));
      ending.removeEventListener('abort', stop);
      await session.end();
      registry.close();
      if (!link.broken.aborted) this.tell('left the run');
    } while (await nextHeartbeat(ending));
  }

  private async serveRun(link: Link, session: WorkerSession, ending: AbortSignal): Promise<void> {
    await session.begin(this.name);
    this.refusals.delete(session.keys.run);
    if (!ending.aborted) this.tell(`joined a run as ${this.name}`);
    const ended = AbortSignal.any([ending, session.outdated]);
    while ((await nextHeartbeat(ended)) && (await this.shouldStay(link, session)));
  }

  private async shouldStay(link: Link, session: WorkerSession): Promise<boolean> {
    const runs = await liveRuns(link.control);
    const status = runs.find(({ keys }) => keys.run === session.keys.run)?.status;
    if (!status || !(await session.renew())) return false;
    // After an edit it leaves, to join again with the new version.
    if (!Object.entries(status.ownTasks).every(([task, version]) => session.canRun({ task, version })))
      return false;
    const { workers } = status;
    // Runs share the workers evenly. Only the newest worker moves, so that they do not all rush across.
    if (workers.at(-1) !== session.id) return true;
    const withFewer = runs.filter((run) => run.status.workers.length < workers.length - 1);
    // A build could outlast the lease, so none is run here: only builds that have already failed rule a run out.
    return !(await this.runToJoin(link, withFewer));
  }

  /** Of the runs that this worker may serve, the one with the fewest workers. Each of the others is told why not. */
  private async runToJoin(link: Link, runs: LiveRun[]): Promise<LiveRun | undefined> {
    for (const run of runs.toSorted(
      (one, other) => one.status.workers.length - other.status.workers.length,
    )) {
      const reason =
        (await mismatchOf(run.status, this.settings.root)) ?? this.buildFaults.get(versionsIn(run));
      if (reason === undefined) return run;
      await this.refuse(link, run, reason);
    }
    return undefined;
  }

  private async load(link: Link, run: LiveRun): Promise<Registry | undefined> {
    const { root, signal, tell } = this.settings;
    const code = root === undefined ? await link.guard(fetchCode(link, run)) : undefined;
    let borrowed: BorrowedWorkspace | undefined;
    try {
      borrowed = code && new BorrowedWorkspace(code);
      const place = root ?? borrowed?.root;
      if (place === undefined) return undefined;
      const registry = await loadTasks(run.status, place, {
        isForSolvers: true,
        warn: tell,
        isStopped: () => signal.aborted,
      });
      registry.onClose(() => borrowed?.remove());
      return registry;
    } catch (error) {
      borrowed?.remove();
      this.buildFaults.set(versionsIn(run), reasonOf(error));
      await link.guard(this.refuse(link, run, reasonOf(error)));
      return undefined;
    }
  }

  private async refuse(link: Link, { keys }: LiveRun, reason: string): Promise<void> {
    if (this.refusals.get(keys.run) === reason) return;
    this.refusals.set(keys.run, reason);
    this.tell(`cannot join a run: ${reason}`);
    await post(link, keys, { from: randomUUID(), news: { kind: 'refuse', name: this.name, reason } });
  }
}
