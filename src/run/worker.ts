import { parentPort } from 'node:worker_threads';
import { runSlice, type Slice, type SliceResult } from './slice.js';

/** The flags are shared memory, since a thread in a hot loop reads no messages. */
export interface Job {
  id: number;
  slice: Slice;
  stopFlag: Int32Array;
  /** Raised by the slice as it works, and lowered by the pool. */
  lifeFlag: Int32Array;
}

export interface AnswerMessage {
  id: number;
  answer: string;
}

/** The entry point of a pool thread. */
export default function work({ id, slice, stopFlag, lifeFlag }: Job): Promise<SliceResult> {
  return runSlice(slice, {
    isStopped() {
      Atomics.store(lifeFlag, 0, 1);
      return Atomics.load(stopFlag, 0) !== 0;
    },
    send: (answer) => parentPort?.postMessage({ id, answer } satisfies AnswerMessage),
  });
}
