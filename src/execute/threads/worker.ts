import type { MessagePort } from 'node:worker_threads';
import type { TaskLocation } from '../../adapters/folder.js';
import { remember } from '../../base/collections.js';
import { life } from '../../base/life.js';
import type { Task } from '../../model/task.js';
import { type Submission, type Verdict, verdictOn } from '../../model/verdict.js';
import { BUILT_IN } from '../../tasks/registry.js';
import { instanceOf, runSlice, type SliceResult } from '../slice.js';
import { mailboxWriter } from './mailbox.js';
import { type SharedSlice, unshare } from './shared-slice.js';

/** The flags are shared memory, since a thread in a hot loop reads no messages. */
export interface Job {
  /** Of a user's own task. */
  location?: TaskLocation;
  slice: SharedSlice;
  stopFlag: Int32Array;
  /** Raised by the slice as it works, and lowered by the pool. */
  lifeFlag: Int32Array;
  mailbox: MessagePort;
}

export interface JudgingJob extends Pick<Job, 'location' | 'slice'> {
  /** Without one, the thread only reads the input, so as to be ready. */
  submission?: Submission;
}

/** Enough for the present version of several tasks. Earlier versions must not pile up over an evening. */
const KEPT_VERSIONS = 16;
const versions = new Map<string, Promise<Task>>();

async function loadTask({ location, slice }: Job | JudgingJob): Promise<Task> {
  const builtIn = BUILT_IN.get(slice.task);
  if (builtIn) return builtIn();
  if (!location) throw new Error(`this version of ${slice.task} is no longer loaded`);
  const task = versions.get(location.id) ?? (await import('../../adapters/load.js')).loadTaskAt(location);
  return remember(versions, location.id, task, KEPT_VERSIONS);
}

/** The entry point of a judging thread. */
export async function judge(job: JudgingJob): Promise<Verdict | undefined> {
  const task = await loadTask(job);
  const instance = instanceOf(task, unshare(job.slice));
  return job.submission && verdictOn(task, instance, job.submission);
}

/** The entry point of a searching thread. */
export default async function work(job: Job): Promise<SliceResult> {
  const { slice, stopFlag, lifeFlag, mailbox } = job;
  const showLife = (): void => void Atomics.store(lifeFlag, 0, 1);
  // A first sign of life would end the long allowance for starting, so only a poll may give it.
  life.show = (): void => undefined;
  return runSlice(await loadTask(job), unshare(slice), {
    isStopped() {
      life.show = showLife;
      showLife();
      return Atomics.load(stopFlag, 0) !== 0;
    },
    send: mailboxWriter(mailbox),
  });
}
