import { randomUUID } from 'node:crypto';
import { hostname } from 'node:os';
import { reasonOf, UserError } from '../../base/errors.js';
import { ThreadPool } from '../threads/thread-pool.js';
import type { Address } from './address.js';
import { post } from './channels.js';
import { type Link, nextHeartbeat } from './link.js';
import { type LiveRun, liveRuns } from './live-runs.js';
import { Reconnector } from './reconnect.js';
import { isBadLogin } from './redis-errors.js';
import { WorkerSession } from './worker-session.js';
import { buildTasks, mismatchOf } from './worker-tasks.js';

export interface WorkerLoopSettings {
  address: Address;
  root: string;
  threads: number;
  signal: AbortSignal;
  tell: (message: string) => void;
}

/** How long a worker that is told to stop waits for its last answers to go out. */
const CLOSING_MS = 1000;

/** A worker's main loop: it serves one run after another, and outlasts outages of Redis. */
export class WorkerLoop {
  private readonly name = `${hostname()}/${process.pid}`;
  /** Why it last refused to join, by run. */
  private readonly refusals = new Map<string, string>();
  /** Why a build failed, by run. It is not tried again until the next run. */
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
    const { address, root, threads, signal } = this.settings;
    const ending = AbortSignal.any([signal, link.broken]);
    this.tell(`waiting for runs at ${address.label}`);
    do {
      const run = await link.guard(liveRuns(link.control).then((runs) => this.runToJoin(link, runs, true)));
      if (!run || ending.aborted) continue;
      // New threads for each run, since the files of a user's own task may have changed.
      const session = new WorkerSession(link, run.keys, new ThreadPool(threads, root));
      // The slices must not wait to stop until a slow Redis has answered.
      const stop = (): void => session.stop();
      ending.addEventListener('abort', stop);
      await link.guard(this.serveRun(link, session, ending));
      ending.removeEventListener('abort', stop);
      await session.end();
      if (!link.broken.aborted) this.tell('left the run');
    } while (await nextHeartbeat(ending));
  }

  private async serveRun(link: Link, session: WorkerSession, ending: AbortSignal): Promise<void> {
    await session.begin(this.name);
    if (!ending.aborted) this.tell(`joined a run as ${this.name}`);
    while ((await nextHeartbeat(ending)) && (await this.shouldStay(link, session)));
  }

  private async shouldStay(link: Link, session: WorkerSession): Promise<boolean> {
    const runs = await liveRuns(link.control);
    const workers = runs.find(({ keys }) => keys.run === session.keys.run)?.status.workers;
    if (!workers || !(await session.renew())) return false;
    // Runs share the workers evenly. Only the newest worker moves, so that they do not all rush across.
    if (workers.at(-1) !== session.id) return true;
    const withFewer = runs.filter(({ status }) => status.workers.length < workers.length - 1);
    // A build could outlast the lease, so none is run here: only builds that have already failed rule a run out.
    return !(await this.runToJoin(link, withFewer, false));
  }

  /** Of the runs that this worker may serve, the one with the fewest workers. Each of the others is told why not. */
  private async runToJoin(link: Link, runs: LiveRun[], mayBuild: boolean): Promise<LiveRun | undefined> {
    for (const run of runs.toSorted(
      (one, other) => one.status.workers.length - other.status.workers.length,
    )) {
      const reason = mismatchOf(run.status, this.settings.root) ?? (await this.buildFaultIn(run, mayBuild));
      if (reason === undefined) return run;
      if (this.refusals.get(run.keys.run) === reason) continue;
      this.refusals.set(run.keys.run, reason);
      this.tell(`cannot join a run: ${reason}`);
      await post(link, run.keys, { from: randomUUID(), news: { kind: 'refuse', name: this.name, reason } });
    }
    return undefined;
  }

  private async buildFaultIn({ keys, status }: LiveRun, mayBuild: boolean): Promise<string | undefined> {
    const { root, signal, tell } = this.settings;
    if (mayBuild && !this.buildFaults.has(keys.run)) {
      const options = { isForSolvers: true, warn: tell, isStopped: () => signal.aborted };
      await buildTasks(status, root, options).catch((error: unknown) =>
        this.buildFaults.set(keys.run, reasonOf(error)),
      );
    }
    return this.buildFaults.get(keys.run);
  }
}
