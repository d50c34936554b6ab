import { randomUUID } from 'node:crypto';
import type { Queue } from 'bullmq';
import { plural } from '../../text/format.js';
import type { Slice } from '../slice.js';
import { VERSION } from '../version.js';
import { liveRuns, removeKeys, removeRun } from './directory.js';
import { nextLetter } from './inbox.js';
import { type Link, nextBeat } from './link.js';
import { openQueue } from './orders.js';
import {
  type Inputs,
  LEASE_MS,
  Letter,
  type Order,
  parseAs,
  type Pulse,
  RunKeys,
  RUNS_KEY,
} from './protocol.js';
import { RemoteWorker } from './remote-worker.js';
import { LostKeysError } from './trouble.js';

/** With the time that slices have to stop, this keeps Ctrl-C under a second. */
const FAREWELL_MS = 300;

/** A run's presence in Redis for the life of one link. Each worker has a queue of its own, so a lost slice is known. */
export class Session {
  private readonly keys = new RunKeys(randomUUID());
  private readonly members = new Map<string, { worker: RemoteWorker; queue: Queue<Order> }>();
  private readonly uploaded = new Set<string>();

  constructor(
    private readonly link: Link,
    private readonly ownTasks: Pulse['ownTasks'],
    private readonly tell: (message: string) => void,
  ) {}

  get workers(): RemoteWorker[] {
    return [...this.members.values()].map(({ worker }) => worker);
  }

  /** Lasts until the link breaks. */
  async host(): Promise<void> {
    await Promise.all([this.link.guard(this.keepPulse()), this.link.guard(this.readInbox())]);
    await Promise.all([...this.members.keys()].map((id) => this.drop(id)));
  }

  close(): Promise<void> {
    const { link, keys } = this;
    const known = [...this.inputKeys, ...[...this.members.keys()].flatMap((id) => keys.ofWorker(id))];
    return link.close(removeRun(link.data, keys, known), FAREWELL_MS);
  }

  private get inputKeys(): string[] {
    return [...this.uploaded].map((contentHash) => this.keys.input(contentHash));
  }

  private pulse(): string {
    const pulse: Pulse = { version: VERSION, ownTasks: this.ownTasks, workers: [...this.members.keys()] };
    return JSON.stringify(pulse);
  }

  private async keepPulse(): Promise<void> {
    const { keys, link } = this;
    await link.control.set(keys.pulse, this.pulse(), 'PX', LEASE_MS);
    await link.control.sadd(RUNS_KEY, keys.run);
    do {
      // Once the lease has lapsed, anyone may have cleared the run's keys away.
      if (!(await link.control.set(keys.pulse, this.pulse(), 'PX', LEASE_MS, 'XX'))) {
        throw new LostKeysError("the run's keys");
      }
      await Promise.all([liveRuns(link.control), ...[...this.members.keys()].map((id) => this.checkOn(id))]);
    } while (await nextBeat(link.broken));
  }

  private async checkOn(id: string): Promise<void> {
    if (await this.link.control.exists(this.keys.lease(id))) return;
    await this.seeOff(id, 'stopped answering');
  }

  private async readInbox(): Promise<void> {
    const reader = this.link.connect();
    for (;;) {
      const letter = parseAs(Letter, await nextLetter(reader, this.keys));
      if (letter) await this.read(letter);
      else this.tell('a message that no worker could have sent was dropped');
    }
  }

  private async read({ from, news }: Letter): Promise<void> {
    if (news.kind === 'join') this.admit(from, news.name, news.threads);
    else if (news.kind === 'refuse') this.tell(`worker ${news.name} cannot join: ${news.reason}`);
    else if (news.kind === 'leave') await this.seeOff(from, 'left');
    else this.members.get(from)?.worker.receive(news);
  }

  private admit(workerId: string, name: string, threads: number): void {
    const { link, keys } = this;
    // A letter comes twice if its sender's connection was reopened.
    if (this.members.has(workerId)) return;
    const queue = openQueue(link, keys, workerId);
    const worker = new RemoteWorker(name, threads, (id, slice) => {
      void link.guard(queue.add(slice ? 'run' : 'stop', { id, slice: slice && this.withoutInputs(slice) }));
    });
    this.members.set(workerId, { worker, queue });
    this.tell(`worker ${name} joined with ${plural(threads, 'thread')}`);
  }

  /** The inputs travel once, ahead of their first job on the same connection. */
  private withoutInputs({ input, reference, ...rest }: Slice): Order['slice'] {
    if (!this.uploaded.has(rest.inputKey)) {
      this.uploaded.add(rest.inputKey);
      const text = JSON.stringify({ input, reference } satisfies Inputs);
      void this.link.guard(this.link.data.set(this.keys.input(rest.inputKey), text));
    }
    return rest;
  }

  private async seeOff(id: string, how: string): Promise<void> {
    const member = this.members.get(id);
    if (member) this.tell(`worker ${member.worker.name} ${how}`);
    await this.drop(id);
    await removeKeys(this.link.data, this.keys.workerPrefix(id), this.keys.ofWorker(id));
    await this.forgetEvictedInputs();
  }

  /** A worker leaves when it misses an input, which a Redis that is short of memory may have evicted. */
  private async forgetEvictedInputs(): Promise<void> {
    await Promise.all(
      [...this.uploaded].map(async (contentHash) => {
        if (!(await this.link.data.exists(this.keys.input(contentHash)))) this.uploaded.delete(contentHash);
      }),
    );
  }

  private async drop(id: string): Promise<void> {
    const member = this.members.get(id);
    this.members.delete(id);
    member?.worker.abandon();
    await member?.queue.close();
  }
}
