import { randomUUID } from 'node:crypto';
import { Worker } from 'bullmq';
import { reasonOf } from '../../text/errors.js';
import type { Executor } from '../executor.js';
import { removeKeys } from './directory.js';
import type { Link } from './link.js';
import { type Inputs, LEASE_MS, type Letter, type News, type Order, type RunKeys } from './protocol.js';

export async function post(link: Link, keys: RunKeys, letter: Letter): Promise<void> {
  await link.guard(link.data.rpush(keys.inbox, JSON.stringify(letter)));
}

/** A worker's stay with one run. */
export class Shift {
  readonly id = randomUUID();
  private readonly inputs = new Map<string, Promise<Inputs>>();
  private readonly running = new Map<number, { stop: AbortController; done: Promise<void> }>();
  private queue: Worker<Order> | undefined;
  private isEnding = false;

  constructor(
    private readonly link: Link,
    readonly keys: RunKeys,
    private readonly pool: Executor,
  ) {}

  async begin(name: string): Promise<void> {
    const { link, keys, pool } = this;
    await link.control.set(keys.lease(this.id), name, 'PX', LEASE_MS);
    this.queue = new Worker<Order>(this.id, ({ data }) => this.obey(data), {
      connection: link.data,
      prefix: keys.prefix,
      // Room for a word to stop, however many slices are running or just ending.
      concurrency: 2 * pool.capacity + 1,
      // The coordinator gives out again what is lost; a job never comes back by itself.
      skipStalledCheck: true,
    });
    this.queue.on('error', (error) => {
      if (!this.isEnding) link.break(error);
    });
    await this.send({ kind: 'join', name, threads: pool.capacity });
  }

  /** False if the lease had lapsed, and so the coordinator has given this shift up. */
  async renew(): Promise<boolean> {
    return (await this.link.control.pexpire(this.keys.lease(this.id), LEASE_MS)) === 1;
  }

  /** Stops the slices, hands in their last answers and leaves no key behind. */
  async end(): Promise<void> {
    const { link, keys } = this;
    this.isEnding = true;
    const slices = [...this.running.values()];
    for (const { stop } of slices) stop.abort();
    await Promise.all(slices.map(({ done }) => done));
    await Promise.all([this.queue?.close(true), this.pool.close()]);
    await this.send({ kind: 'leave' });
    const isRunAlive = await link.data.exists(keys.pulse);
    await removeKeys(link.data, isRunAlive ? keys.workerPrefix(this.id) : keys.prefix);
  }

  private async obey({ id, slice }: Order): Promise<void> {
    if (!slice) return this.running.get(id)?.stop.abort();
    if (this.isEnding || this.running.has(id)) return;
    const stop = new AbortController();
    const done = this.run(id, slice, stop.signal);
    this.running.set(id, { stop, done });
    await done;
    this.running.delete(id);
  }

  private async run(id: number, slice: NonNullable<Order['slice']>, stop: AbortSignal): Promise<void> {
    const sendAnswer = (answer: string): void => void this.send({ kind: 'answer', id, answer });
    try {
      const inputs = await this.inputsOf(slice.inputKey);
      stop.throwIfAborted();
      const result = await this.pool.run({ ...slice, ...inputs }, stop, sendAnswer);
      // A slice that the worker cut short has not had its budget, and must not pass for done.
      if (!this.isEnding) await this.send({ kind: 'result', id, result });
      else if (result.answer !== null) sendAnswer(result.answer);
    } catch (error) {
      if (!this.isEnding) await this.send({ kind: 'fault', id, reason: reasonOf(error) });
    }
  }

  private inputsOf(contentHash: string): Promise<Inputs> {
    const inputs = this.inputs.get(contentHash) ?? this.fetchInputs(contentHash);
    this.inputs.set(contentHash, inputs);
    return inputs;
  }

  private async fetchInputs(contentHash: string): Promise<Inputs> {
    const text = await this.link.data.get(this.keys.input(contentHash));
    if (text === null) throw new Error('its input is not in Redis');
    return JSON.parse(text) as Inputs;
  }

  private send(news: News): Promise<void> {
    return post(this.link, this.keys, { from: this.id, news });
  }
}
