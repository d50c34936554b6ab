import { setTimeout as sleep } from 'node:timers/promises';
import { UserError } from '../../base/errors.js';
import type { TaskCode } from '../../model/code.js';
import type { Task } from '../../model/task.js';
import type { Blame, Executor } from '../executor.js';
import type { Slice, SliceResult } from '../slice.js';
import type { Address } from './address.js';
import { CoordinatorSession } from './coordinator-session.js';
import type { Link } from './link.js';
import { Reconnector } from './reconnect.js';
import { isBadLogin, isRefusal } from './redis-errors.js';
import type { RemoteWorker } from './remote-worker.js';

export interface ClusterSettings {
  address: Address;
  /** This machine's threads. They run every first look, since answers are judged by its notes. */
  local: Executor;
  /** How many search slices they run at once as well. */
  localThreads: number;
  /** The tasks that the run has now. */
  tasks: () => Task[];
  tell: (message: string) => void;
}

/**
 * How long the start waits for Redis. Longer catches a bad address more surely, but Ctrl-C and the time limit wait
 * with it. It is counted in ticks, so that a busy process still gets to read the reply.
 */
const FIRST_CONTACT = { ticks: 8, tickMs: 100 };

async function waitForFirstContact(): Promise<void> {
  for (let tick = 0; tick < FIRST_CONTACT.ticks; tick++)
    await sleep(FIRST_CONTACT.tickMs, null, { ref: false });
}

/** Runs slices on this machine's threads, and on whichever workers have joined through Redis. */
export class Cluster implements Executor {
  private readonly workerOf = new WeakMap<Slice, RemoteWorker>();
  private readonly closing = new AbortController();
  private hosting: Promise<void> | undefined;
  private link: Link | undefined;
  private session: CoordinatorSession | undefined;
  private localSlices = 0;

  private constructor(private readonly settings: ClusterSettings) {}

  static async open(settings: ClusterSettings): Promise<Cluster> {
    const cluster = new Cluster(settings);
    await cluster.startHosting();
    return cluster;
  }

  get workerCount(): number {
    return this.workers.length;
  }

  get capacity(): number {
    return this.workers.reduce((sum, worker) => sum + worker.capacity, this.settings.localThreads);
  }

  async run(slice: Slice, stop: AbortSignal, onAnswer: (answer: string) => void): Promise<SliceResult> {
    const { local, localThreads } = this.settings;
    // Workers have only the present version of a task.
    const isPresent = slice.version === this.ownTasks.get(slice.task)?.version;
    const mayRunRemotely = slice.search && isPresent && this.localSlices >= localThreads;
    const worker = mayRunRemotely ? this.workers.find((one) => one.hasRoom) : undefined;
    if (worker) {
      this.workerOf.set(slice, worker);
      return worker.run(slice, stop, onAnswer);
    }
    this.localSlices++;
    return local.run(slice, stop, onAnswer).finally(() => this.localSlices--);
  }

  credit(slice: Slice): void {
    const worker = this.workerOf.get(slice);
    if (worker) worker.faultsInARow = 0;
  }

  /** Whose fault a failed slice was. A worker that keeps failing is blamed, so that no sound test is given up. */
  blame(slice: Slice): Blame | undefined {
    const worker = this.workerOf.get(slice);
    if (!worker) return undefined;
    if (worker.isGone) return { worker: worker.name, culprit: 'nobody' };
    worker.pause();
    const hasOthers = this.settings.localThreads > 0 || this.workers.some((one) => !one.isPaused);
    return { worker: worker.name, culprit: worker.faultsInARow > 1 && hasOthers ? 'worker' : 'test' };
  }

  async close(): Promise<void> {
    this.closing.abort();
    await this.session?.close();
    this.link?.break();
    await this.hosting;
  }

  private get ownTasks(): Map<string, TaskCode> {
    return new Map(this.settings.tasks().flatMap(({ name, code }) => (code ? [[name, code]] : [])));
  }

  private get workers(): RemoteWorker[] {
    return this.session?.workers ?? [];
  }

  /** Starts taking workers. Rejects only if the first link shows that the run should not start. */
  private startHosting(): Promise<void> {
    const { address, localThreads, tell } = this.settings;
    return new Promise((resolve, reject) => {
      let hasStarted = false;
      const start = (): void => {
        hasStarted = true;
        resolve();
      };
      void waitForFirstContact().then(start);
      this.hosting = new Reconnector({
        address,
        tell,
        signal: this.closing.signal,
        onOpen: (link) => (this.link = link),
        use: (link, tellOfLink) => {
          start();
          tellOfLink(`taking workers at ${address.label}`);
          this.session = new CoordinatorSession(link, () => this.ownTasks, tellOfLink);
          return this.session.host();
        },
        onBreak: ({ broken, failure }) => {
          const isHopeless = isBadLogin(broken.reason) || (localThreads === 0 && !isRefusal(broken.reason));
          if (isHopeless && !hasStarted) throw new UserError(failure);
          start();
        },
      })
        .run()
        .catch(reject);
    });
  }
}
