import type { Task } from '../../tasks/task.js';
import { UserError } from '../../text/errors.js';
import type { Blame, Executor } from '../executor.js';
import type { Slice, SliceResult } from '../slice.js';
import type { Address } from './address.js';
import { Link, nextBeat } from './link.js';
import type { Pulse } from './protocol.js';
import type { RemoteWorker } from './remote-worker.js';
import { Session } from './session.js';

export interface ClusterSettings {
  address: Address;
  /** It takes every first look, since those are what answers are judged by. */
  local: Executor;
  /** How many searches it takes too. */
  localThreads: number;
  tasks: Task[];
  tell: (message: string) => void;
}

/** Runs slices on this machine's threads, and on whichever workers have joined through Redis. */
export class Cluster implements Executor {
  private readonly placeOf = new WeakMap<Slice, RemoteWorker>();
  private readonly ownTasks: Pulse['ownTasks'];
  private readonly closing = new AbortController();
  private readonly hosting: Promise<void>;
  private session: Session | undefined;
  private localSlices = 0;

  private constructor(
    private link: Link,
    private readonly settings: ClusterSettings,
  ) {
    const own = settings.tasks.flatMap(({ name, version }) => (version ? [[name, version] as const] : []));
    this.ownTasks = Object.fromEntries(own);
    this.hosting = this.keepHosting();
  }

  static async open(settings: ClusterSettings): Promise<Cluster> {
    const link = new Link(settings.address);
    if (!(await link.isUp()) && settings.localThreads === 0) throw new UserError(link.trouble);
    return new Cluster(link, settings);
  }

  get workerCount(): number {
    return this.workers.length;
  }

  get capacity(): number {
    return this.workers.reduce((sum, worker) => sum + worker.capacity, this.settings.localThreads);
  }

  async run(slice: Slice, stop: AbortSignal, onAnswer: (answer: string) => void): Promise<SliceResult> {
    const { local, localThreads } = this.settings;
    const mayTravel = slice.search && this.localSlices >= localThreads;
    const worker = mayTravel ? this.workers.find((one) => one.hasRoom) : undefined;
    if (worker) {
      this.placeOf.set(slice, worker);
      return worker.run(slice, stop, onAnswer);
    }
    this.localSlices++;
    return local.run(slice, stop, onAnswer).finally(() => this.localSlices--);
  }

  credit(slice: Slice): void {
    const worker = this.placeOf.get(slice);
    if (worker) worker.faultsInARow = 0;
  }

  /** A worker that fails again and again must not get a sound test set aside while others could run it. */
  blame(slice: Slice): Blame | undefined {
    const worker = this.placeOf.get(slice);
    if (!worker) return undefined;
    if (worker.isGone) return { worker: worker.name, culprit: 'nobody' };
    worker.rest();
    const hasOthers = this.settings.localThreads > 0 || this.workers.some((one) => !one.isResting);
    return { worker: worker.name, culprit: worker.faultsInARow > 1 && hasOthers ? 'worker' : 'test' };
  }

  async close(): Promise<void> {
    this.closing.abort();
    await this.session?.close();
    this.link.break();
    await this.hosting;
  }

  private get workers(): RemoteWorker[] {
    return this.session?.workers ?? [];
  }

  private async keepHosting(): Promise<void> {
    const { address, tell } = this.settings;
    const { signal } = this.closing;
    for (let isNews = true; ; isNews = false) {
      if (await this.link.isUp().catch(() => false)) {
        tell(`taking workers at ${address.label}`);
        this.session = new Session(this.link, this.ownTasks, tell);
        await this.session.host();
        isNews = true;
      }
      if (isNews && !signal.aborted) tell(`${this.link.trouble}; trying again`);
      if (!(await nextBeat(signal))) return;
      this.link = new Link(address);
    }
  }
}
