// Jobs go to each worker through a queue of its own, and all workers' messages come back through one inbox.
import { randomUUID } from 'node:crypto';
import { Queue, type QueueOptions, Worker } from 'bullmq';
import type { Redis } from 'ioredis';
import type { Link } from './link.js';
import { LEASE_MS, type Message, type QueuedJob, type RunKeys } from './protocol.js';

const WAIT_SECONDS = 5;

export async function post(link: Link, keys: RunKeys, message: Message): Promise<void> {
  await link.guard(link.data.lpush(keys.inbox, JSON.stringify(message)));
}

/** Waits for the oldest message. It is removed only once it is here, so a closed connection loses none. */
export async function nextMessage(reader: Redis, { inbox }: RunKeys): Promise<string> {
  for (;;) {
    const bytes = await reader.brpoplpushBuffer(inbox, inbox, WAIT_SECONDS);
    if (!bytes) continue;
    await reader.lrem(inbox, 1, bytes);
    return bytes.toString();
  }
}

function optionsOf(link: Link, keys: RunKeys): QueueOptions {
  // The version check would send INFO, which hosted servers often deny.
  return { connection: link.data, prefix: keys.prefix, skipVersionCheck: true };
}

/** The coordinator's end of a worker's queue. */
export function openQueue(link: Link, keys: RunKeys, worker: string): Queue<QueuedJob> {
  return new Queue<QueuedJob>(worker, {
    ...optionsOf(link, keys),
    defaultJobOptions: { removeOnComplete: true, removeOnFail: true },
    streams: { events: { maxLen: 1 } },
  }).on('error', link.breakIfRefused);
}

/** The worker's end of its queue. It fetches jobs itself, since BullMQ's loop retries a refusal with no pause. */
export class JobReader {
  private readonly worker: Worker<QueuedJob>;
  private readonly token = randomUUID();

  constructor(
    private readonly link: Link,
    keys: RunKeys,
    worker: string,
  ) {
    this.worker = new Worker<QueuedJob>(worker, null, {
      ...optionsOf(link, keys),
      lockDuration: LEASE_MS,
      stalledInterval: LEASE_MS,
    }).on('error', link.breakIfRefused);
    link.broken.addEventListener('abort', this.close);
  }

  /** Waits for the blocking connection, which a server at its limit of clients refuses. */
  ready(): Promise<void> {
    return this.worker.waitUntilReady();
  }

  /** Undefined once the reader is closed or its link is broken. */
  async next(): Promise<QueuedJob | undefined> {
    const { worker, token } = this;
    while (!worker.closing) {
      const job = await this.whileOpen(worker.getNextJob(token));
      if (!job) continue;
      // A job is done once it has arrived: the coordinator gives out again a slice that is lost later.
      await this.whileOpen(job.moveToCompleted(null, token, false));
      return job.data;
    }
    return undefined;
  }

  /** Has BullMQ put back any job that was fetched just as its connection closed, and so never arrived. */
  recoverLostJobs(): Promise<void> {
    return this.worker.startStalledCheckTimer();
  }

  readonly close = (): void => {
    this.link.broken.removeEventListener('abort', this.close);
    void this.link.guard(this.worker.close(true));
  };

  /** Closing makes what is in flight fail, which is no fault of the link. */
  private whileOpen<Value>(work: Promise<Value>): Promise<Value | undefined> {
    return this.link.guard(
      work.catch((error: unknown) => {
        if (!this.worker.closing) throw error;
        return undefined;
      }),
    );
  }
}
