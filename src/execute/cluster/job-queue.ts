import { randomUUID } from 'node:crypto';
import { Queue, type QueueOptions, Worker } from 'bullmq';
import type { Link } from './link.js';
import { LEASE_MS, type QueuedJob, type RunKeys } from './protocol.js';
import { isRefusal } from './redis-errors.js';

function optionsOf(link: Link, keys: RunKeys): QueueOptions {
  // The version check would send INFO, which hosted servers often deny.
  return { connection: link.data, prefix: keys.prefix, skipVersionCheck: true };
}

/** BullMQ also passes on the errors of sockets, which their connections deal with. */
function breakOnRefusal(link: Link): (error: Error) => void {
  return (error) => {
    if (isRefusal(error)) link.break(error);
  };
}

/** The coordinator's end of a worker's queue. */
export function openQueue(link: Link, keys: RunKeys, worker: string): Queue<QueuedJob> {
  return new Queue<QueuedJob>(worker, {
    ...optionsOf(link, keys),
    defaultJobOptions: { removeOnComplete: true, removeOnFail: true },
    streams: { events: { maxLen: 1 } },
  }).on('error', breakOnRefusal(link));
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
    }).on('error', breakOnRefusal(link));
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
