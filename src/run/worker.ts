import { parentPort } from 'node:worker_threads';
import { runSlice, type Slice, type SliceResult } from './slice.js';

export interface Job {
  id: number;
  slice: Slice;
  /** Shared memory, since a thread in a hot loop reads no messages. */
  stopFlag: Int32Array;
}

export interface AnswerMessage {
  id: number;
  answer: string;
}

/** The entry point of a pool thread. */
export default function work({ id, slice, stopFlag }: Job): Promise<SliceResult> {
  return runSlice(slice, {
    isStopped: () => Atomics.load(stopFlag, 0) !== 0,
    send: (answer) => parentPort?.postMessage({ id, answer } satisfies AnswerMessage),
  });
}
