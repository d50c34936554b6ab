import type { Moves } from '../../landscape.js';

/** The moves of one part of a walk's answer, priced by an evaluator. */
export interface PartSearch {
  readonly moves: Moves;
  /** Tells the evaluator of the change last priced, just before its move makes it. */
  commit(): void;
  /** Writes into the cells whatever a task's own move has changed. */
  refresh(): void;
  /** Brings a copy of the part up to date. It is always the same copy, so only what has changed is written. */
  copyTo(copy: never): void;
}
