import { parentPort } from 'node:worker_threads';
import { Registry } from '../tasks/registry.js';
import { runSlice, type Slice, type SliceResult } from './slice.js';

/** The flags are shared memory, since a thread in a hot loop reads no messages. */
export interface Job {
  id: number;
  /** The workspace, whose own tasks a slice may name. */
  root: string;
  slice: Slice;
  stopFlag: Int32Array;
  /** Raised by the slice as it works, and lowered by the pool. */
  lifeFlag: Int32Array;
}

export interface AnswerMessage {
  id: number;
  answer: string;
}

let registry: Registry | undefined;

/** The entry point of a pool thread. */
export default async function work({ id, root, slice, stopFlag, lifeFlag }: Job): Promise<SliceResult> {
  registry ??= new Registry(root);
  return runSlice(await registry.load(slice.task), slice, {
    isStopped() {
      Atomics.store(lifeFlag, 0, 1);
      return Atomics.load(stopFlag, 0) !== 0;
    },
    send: (answer) => parentPort?.postMessage({ id, answer } satisfies AnswerMessage),
  });
}
