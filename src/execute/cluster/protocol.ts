import { QueueKeys } from 'bullmq';
import { z } from 'zod';
import type { Slice } from '../slice.js';

/**
 * The coordinator and each worker hold a lease: a key that expires after this long unless renewed, so that only
 * Redis's clock counts. More survives longer stalls, but notices a dead machine later.
 */
export const LEASE_MS = 5000;

/** The set of runs that have keys. */
export const RUNS_KEY = 'ratchet:runs';

/** Every key of a run, BullMQ's included, begins with the run's prefix. */
export class RunKeys {
  readonly prefix: string;
  /** The coordinator's lease, which holds its RunStatus. */
  readonly status: string;
  /** A list of Messages to the coordinator. */
  readonly inbox: string;
  /** The SentCode, once a worker has asked for it. */
  readonly code: string;

  constructor(readonly run: string) {
    this.prefix = `ratchet:${run}`;
    this.status = `${this.prefix}:pulse`;
    this.inbox = `${this.prefix}:inbox`;
    this.code = `${this.prefix}:code`;
  }

  input(contentHash: string): string {
    return `${this.prefix}:input:${contentHash}`;
  }

  /** The prefix of the keys of a worker's lease and queue. */
  workerPrefix(worker: string): string {
    return `${this.prefix}:${worker}`;
  }

  lease(worker: string): string {
    return `${this.workerPrefix(worker)}:lease`;
  }

  /** The keys that a worker has even when no job is waiting. */
  ofWorker(worker: string): string[] {
    return [this.lease(worker), ...Object.values(new QueueKeys(this.prefix).getKeys(worker))];
  }
}

/** What a coordinator says of its run. Every version must be able to read it, if only to refuse. */
export const RunStatus = z.object({
  version: z.string(),
  /** The hash of each of the user's own tasks, by name. */
  ownTasks: z.record(z.string(), z.string()),
  workers: z.array(z.string()),
});
export type RunStatus = z.infer<typeof RunStatus>;

/** The files of each of the user's own tasks: their paths from its folder, and their bytes in base64. */
export const SentCode = z.record(
  z.string(),
  z.object({
    version: z.string(),
    files: z.array(z.object({ path: z.string(), content: z.string(), isExecutable: z.boolean() })),
  }),
);
export type SentCode = z.infer<typeof SentCode>;

export type Inputs = Pick<Slice, 'input' | 'reference'>;

/** A job in a worker's queue: a slice to run or, without one, a request to stop the slice with that id. */
export interface QueuedJob {
  id: number;
  slice?: Omit<Slice, keyof Inputs>;
}

const result = z.object({
  answer: z.string().nullable(),
  notes: z.unknown(),
  isRepeat: z.boolean(),
  independentResults: z.array(z.number()).optional(),
  uses: z.object({ seed: z.boolean(), best: z.boolean() }).optional(),
  isOptimal: z.boolean().optional(),
  warnings: z.array(z.string()).optional(),
  isUnsuited: z.boolean().optional(),
  isOutOfTime: z.boolean().optional(),
  trouble: z.string().optional(),
  errors: z.string().optional(),
  checks: z.record(z.string(), z.number()).optional(),
  steps: z.number().nonnegative(),
});

/** What a worker tells the coordinator. */
export const WorkerEvent = z.discriminatedUnion('kind', [
  z.object({ kind: z.literal('join'), name: z.string(), threads: z.int().positive() }),
  z.object({ kind: z.literal('refuse'), name: z.string(), reason: z.string() }),
  z.object({ kind: z.literal('leave') }),
  z.object({ kind: z.literal('ask for code') }),
  z.object({ kind: z.literal('answer'), id: z.int(), answer: z.string() }),
  z.object({ kind: z.literal('result'), id: z.int(), result }),
  z.object({ kind: z.literal('fault'), id: z.int(), reason: z.string() }),
]);
export type WorkerEvent = z.infer<typeof WorkerEvent>;

/** Every version must be able to read a refusal, so these fields keep their names. */
export const Message = z.object({ from: z.uuid(), news: WorkerEvent });
export type Message = z.infer<typeof Message>;

/** Undefined if the text is not JSON of that shape. */
export function parseAs<Value>(shape: z.ZodType<Value>, text: string): Value | undefined {
  try {
    return shape.parse(JSON.parse(text));
  } catch {
    return undefined;
  }
}
