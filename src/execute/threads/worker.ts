import { parentPort } from 'node:worker_threads';
import type { LoadedFiles } from '../../adapters/folder.js';
import type { Task } from '../../model/task.js';
import { type Submission, type Verdict, verdictOn } from '../../model/verdict.js';
import { Registry } from '../../tasks/registry.js';
import { instanceOf, runSlice, type SliceResult } from '../slice.js';
import { type SharedSlice, unshare } from './shared-slice.js';

/** The flags are shared memory, since a thread in a hot loop reads no messages. */
export interface Job {
  id: number;
  /** The workspace, whose own tasks a slice may name. */
  root: string;
  files: LoadedFiles;
  slice: SharedSlice;
  stopFlag: Int32Array;
  /** Raised by the slice as it works, and lowered by the pool. */
  lifeFlag: Int32Array;
}

export interface AnswerMessage {
  id: number;
  answer: string;
}

export interface JudgingJob extends Pick<Job, 'root' | 'files' | 'slice'> {
  /** Without one, the thread only reads the input, so as to be ready. */
  submission?: Submission;
}

let registry: Registry | undefined;

function taskOf({ root, files, slice }: Job | JudgingJob): Promise<Task> {
  registry ??= new Registry(root);
  Object.assign(registry.files, files);
  return registry.load(slice.task);
}

/** The entry point of a judging thread. */
export async function judge(job: JudgingJob): Promise<Verdict | undefined> {
  const task = await taskOf(job);
  const instance = instanceOf(task, unshare(job.slice));
  return job.submission && verdictOn(task, instance, job.submission);
}

/** The entry point of a searching thread. */
export default async function work(job: Job): Promise<SliceResult> {
  const { id, slice, stopFlag, lifeFlag } = job;
  return runSlice(await taskOf(job), unshare(slice), {
    isStopped() {
      Atomics.store(lifeFlag, 0, 1);
      return Atomics.load(stopFlag, 0) !== 0;
    },
    send: (answer) => parentPort?.postMessage({ id, answer } satisfies AnswerMessage),
  });
}
