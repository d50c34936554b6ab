import type { Slice, SliceResult } from './slice.js';

/** Whom to hold responsible for a slice that failed on another machine. */
export interface Blame {
  worker: string;
  /** `nobody` if the slice was lost with its worker. */
  culprit: 'test' | 'worker' | 'nobody';
}

/** Somewhere to run slices. */
export interface Executor {
  /** How many slices it can run at once. It may change, and even at 0 there is room for one first look. */
  readonly capacity: number;
  /** How many other machines' workers take part, if it takes any. */
  readonly workerCount?: number;
  /** Once `stop` fires, the slice ends within moments: with what it has, or else by rejecting. */
  run(slice: Slice, stop: AbortSignal, onAnswer: (answer: string) => void): Promise<SliceResult>;
  /** Is told of each slice whose answers were all valid. */
  credit?(slice: Slice): void;
  /** Is told of each slice that failed. Undefined if it ran on this machine. */
  blame?(slice: Slice): Blame | undefined;
  close(): Promise<void>;
}
