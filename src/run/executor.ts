import type { Slice, SliceResult } from './slice.js';

/** Somewhere to run slices. */
export interface Executor {
  /** How many slices it can run at once. */
  readonly capacity: number;
  /** Once `stop` fires, the slice ends within moments: with what it has, or else by rejecting. */
  run(slice: Slice, stop: AbortSignal, onAnswer: (answer: string) => void): Promise<SliceResult>;
  close(): Promise<void>;
}
