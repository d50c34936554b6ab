import { randomUUID } from 'node:crypto';
import type { Queue } from 'bullmq';
import { plural } from '../../base/text/format.js';
import { VERSION } from '../../base/version.js';
import type { TaskCode } from '../../model/code.js';
import type { Slice } from '../slice.js';
import { nextMessage, openQueue } from './channels.js';
import { type Link, nextHeartbeat } from './link.js';
import { liveRuns, removeKeys, removeRun } from './live-runs.js';
import {
  type Inputs,
  LEASE_MS,
  Message,
  parseAs,
  type QueuedJob,
  RunKeys,
  RUNS_KEY,
  type RunStatus,
  SentCode,
} from './protocol.js';
import { LostKeysError } from './redis-errors.js';
import { RemoteWorker } from './remote-worker.js';

/** How long closing waits for Redis to delete the run's keys. More would make Ctrl-C take over a second. */
const CLOSING_MS = 300;

/**
 * The coordinator's side of a run, for as long as one link lasts. Each worker has its own queue, so that it is
 * known which slices are lost with it.
 */
export class CoordinatorSession {
  private readonly keys = new RunKeys(randomUUID());
  private readonly members = new Map<string, { worker: RemoteWorker; queue: Queue<QueuedJob> }>();
  /** The keys of the inputs in Redis. */
  private readonly uploaded = new Set<string>();

  constructor(
    private readonly link: Link,
    /** The present version of each of the user's own tasks, by name. */
    private readonly ownTasks: () => Map<string, TaskCode>,
    private readonly tell: (message: string) => void,
  ) {}

  get workers(): RemoteWorker[] {
    return [...this.members.values()].map(({ worker }) => worker);
  }

  /** Lasts until the link breaks. */
  async host(): Promise<void> {
    await Promise.all([this.link.guard(this.keepStatusFresh()), this.link.guard(this.readInbox())]);
    await Promise.all([...this.members.keys()].map((id) => this.drop(id)));
  }

  /** Deletes the run's keys, unless Redis has stopped answering. */
  close(): Promise<void> {
    const { link, keys } = this;
    const known = [...this.uploaded, ...[...this.members.keys()].flatMap((id) => keys.ofWorker(id))];
    return link.guardFor(CLOSING_MS, removeRun(link.data, keys, known));
  }

  private status(): string {
    const workers = [...this.members.keys()];
    const ownTasks = Object.fromEntries([...this.ownTasks()].map(([name, { version }]) => [name, version]));
    return JSON.stringify({ version: VERSION, ownTasks, workers } satisfies RunStatus);
  }

  private async keepStatusFresh(): Promise<void> {
    const { keys, link } = this;
    await link.control.set(keys.status, this.status(), 'PX', LEASE_MS);
    await link.control.sadd(RUNS_KEY, keys.run);
    do {
      // Once the lease has lapsed, anyone may have cleared the run's keys away.
      if (!(await link.control.set(keys.status, this.status(), 'PX', LEASE_MS, 'XX'))) {
        throw new LostKeysError("the run's keys");
      }
      await Promise.all([
        liveRuns(link.control),
        ...[...this.members.keys()].map((id) => this.checkLease(id)),
      ]);
    } while (await nextHeartbeat(link.broken));
  }

  private async checkLease(id: string): Promise<void> {
    if (!(await this.link.control.exists(this.keys.lease(id))))
      await this.removeWorker(id, 'stopped answering');
  }

  private async readInbox(): Promise<void> {
    const reader = this.link.connect();
    for (;;) {
      const message = parseAs(Message, await nextMessage(reader, this.keys));
      if (message) await this.read(message);
      else this.tell('a message that no worker could have sent was dropped');
    }
  }

  private async read({ from, news: event }: Message): Promise<void> {
    if (event.kind === 'join') this.addWorker(from, event.name, event.threads);
    else if (event.kind === 'refuse') this.tell(`worker ${event.name} cannot join: ${event.reason}`);
    else if (event.kind === 'leave') await this.removeWorker(from, 'left');
    else if (event.kind === 'ask for code') await this.sendCode();
    else this.members.get(from)?.worker.receive(event);
  }

  private async sendCode(): Promise<void> {
    const code: SentCode = {};
    for (const [name, { version, sources }] of this.ownTasks()) {
      const files = [...sources].map(([path, { bytes = [], isExecutable }]) => {
        return { path, content: Buffer.from(bytes).toString('base64'), isExecutable };
      });
      code[name] = { version, files };
    }
    this.uploaded.add(this.keys.code);
    await this.link.data.set(this.keys.code, JSON.stringify(code));
  }

  private addWorker(workerId: string, name: string, threads: number): void {
    const { link, keys } = this;
    // A message comes twice if its sender's connection was reopened.
    if (this.members.has(workerId)) return;
    const queue = openQueue(link, keys, workerId);
    const worker = new RemoteWorker(name, threads, (id, slice) => {
      void link.guard(queue.add(slice ? 'run' : 'stop', { id, slice: slice && this.withoutInputs(slice) }));
    });
    this.members.set(workerId, { worker, queue });
    this.tell(`worker ${name} joined with ${plural(threads, 'thread')}`);
  }

  /** A slice as it is queued. Its input is uploaded only once, ahead of its first job on the same connection. */
  private withoutInputs({ input, reference, ...rest }: Slice): QueuedJob['slice'] {
    const key = this.keys.input(rest.inputKey);
    if (!this.uploaded.has(key)) {
      this.uploaded.add(key);
      void this.link.guard(this.link.data.set(key, JSON.stringify({ input, reference } satisfies Inputs)));
    }
    return rest;
  }

  private async removeWorker(id: string, how: string): Promise<void> {
    const member = this.members.get(id);
    if (member) this.tell(`worker ${member.worker.name} ${how}`);
    await this.drop(id);
    await removeKeys(this.link.data, this.keys.workerPrefix(id), this.keys.ofWorker(id));
    // A worker leaves when it misses an input, which a Redis that is short of memory may have evicted.
    await Promise.all(
      [...this.uploaded].map(async (key) => {
        if (!(await this.link.data.exists(key))) this.uploaded.delete(key);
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
