import { randomUUID } from 'node:crypto';
import { reasonOf } from '../../base/errors.js';
import type { Registry } from '../../tasks/registry.js';
import type { Executor } from '../executor.js';
import type { Slice } from '../slice.js';
import { JobReader, post } from './channels.js';
import type { Link } from './link.js';
import { removeKeys, removeRun } from './live-runs.js';
import { type Inputs, LEASE_MS, type QueuedJob, type RunKeys, type WorkerEvent } from './protocol.js';
import { LostKeysError } from './redis-errors.js';

/** A worker's side of one run, from joining it to leaving. */
export class WorkerSession {
  readonly id = randomUUID();
  private readonly inputs = new Map<string, Promise<Inputs>>();
  private readonly running = new Map<number, { stop: AbortController; done: Promise<void> }>();
  private jobs: JobReader | undefined;
  private readonly outdating = new AbortController();
  private isEnding = false;

  constructor(
    private readonly link: Link,
    readonly keys: RunKeys,
    private readonly pool: Executor,
    private readonly registry: Registry,
  ) {}

  /** Fires once it is sent a slice of a version that it does not have. */
  get outdated(): AbortSignal {
    return this.outdating.signal;
  }

  canRun({ task, version }: Pick<Slice, 'task' | 'version'>): boolean {
    return version === undefined || this.registry.find(task, version)?.isOverwritten() === false;
  }

  async begin(name: string): Promise<void> {
    const { link, keys, pool } = this;
    await link.control.set(keys.lease(this.id), name, 'PX', LEASE_MS);
    link.broken.throwIfAborted();
    this.jobs = new JobReader(link, keys, this.id);
    void link.guard(this.takeJobs(this.jobs));
    await this.send({ kind: 'join', name, threads: pool.capacity });
  }

  /** False if the lease had lapsed, and so the coordinator has given this session up. */
  async renew(): Promise<boolean> {
    return (await this.link.control.pexpire(this.keys.lease(this.id), LEASE_MS)) === 1;
  }

  /** Has the slices hand in their last answers, and takes no more. */
  stop(): void {
    this.isEnding = true;
    for (const { stop } of this.running.values()) stop.abort();
  }

  /** Stops, and leaves no key behind. */
  async end(): Promise<void> {
    this.stop();
    await Promise.all([...this.running.values()].map(({ done }) => done));
    this.jobs?.close();
    await this.pool.close();
    await this.link.guard(this.leave());
  }

  private async leave(): Promise<void> {
    const { link, keys, id } = this;
    await this.send({ kind: 'leave' });
    if (await link.data.exists(keys.status))
      await removeKeys(link.data, keys.workerPrefix(id), keys.ofWorker(id));
    else await removeRun(link.data, keys, keys.ofWorker(id));
  }

  private async takeJobs(jobs: JobReader): Promise<void> {
    await jobs.recoverLostJobs();
    for (let job = await jobs.next(); job; job = await jobs.next()) this.handle(job);
  }

  private handle({ id, slice }: QueuedJob): void {
    if (!slice) return this.running.get(id)?.stop.abort();
    if (this.isEnding || this.running.has(id)) return;
    // The worker leaves, so the slice is lost and counts against nobody.
    if (!this.canRun(slice)) return this.outdating.abort();
    const stop = new AbortController();
    const done = this.run(id, slice, stop.signal).finally(() => this.running.delete(id));
    this.running.set(id, { stop, done });
  }

  private async run(id: number, slice: NonNullable<QueuedJob['slice']>, stop: AbortSignal): Promise<void> {
    const sendAnswer = (answer: string): void => void this.send({ kind: 'answer', id, answer });
    try {
      const fetching = this.inputs.get(slice.inputKey) ?? this.fetchInputs(slice.inputKey);
      this.inputs.set(slice.inputKey, fetching);
      // An input that cannot be had is a fault of Redis, and must not count against the test.
      const inputs = await this.link.guard(fetching);
      if (!inputs) return;
      stop.throwIfAborted();
      const result = await this.pool.run({ ...slice, ...inputs }, stop, sendAnswer);
      // A slice that the worker cut short has not had its budget, and must not pass for done.
      if (!this.isEnding) await this.send({ kind: 'result', id, result });
      else if (result.answer !== null) sendAnswer(result.answer);
    } catch (error) {
      if (!this.isEnding) await this.send({ kind: 'fault', id, reason: reasonOf(error) });
    }
  }

  private async fetchInputs(contentHash: string): Promise<Inputs> {
    const text = await this.link.data.get(this.keys.input(contentHash));
    if (text === null) throw new LostKeysError('an input');
    return JSON.parse(text) as Inputs;
  }

  private send(event: WorkerEvent): Promise<void> {
    return post(this.link, this.keys, { from: this.id, news: event });
  }
}
