import type { Horizon, Limit } from '../base/budget.js';
import type { Values } from '../model/parameters.js';
import type { Solver } from '../model/solver.js';
import type { TestState } from '../model/test-state.js';

export interface Limits {
  /** Wall time for the whole run. */
  seconds?: number;
  /** Moves for each test. */
  steps?: number;
  /** The seconds without a gain after which the run ends. */
  patience?: number;
}

/** A run at one moment. */
export interface Moment {
  /** In seconds. */
  elapsed: number;
  /** How many slices can run at once. At 0, first looks still can. */
  capacity: number;
  /** How many inputs of each task are being opened. Each is expected to claim as much time as one of its tests. */
  waitingInputs?: ReadonlyMap<string, number>;
}

/** Who runs a slice, and how. */
export interface Choice {
  solver: Solver;
  parameters: Values;
  /** Its result goes to the tuner. */
  isTrial?: boolean;
  /** It is given neither the best answer nor the notes, so that its result is all its own. */
  isFromScratch?: boolean;
  /** In place of the test's next seed. */
  seed?: string;
}

/** A slice to run: a solver's turn within a limit or, with neither, a first look. */
export interface Assignment<Entry extends TestState = TestState> {
  test: Entry;
  choice?: Choice;
  limit?: Limit;
  horizon?: Horizon;
  lane?: number;
  /** It began before any search of this run had ended, so it had all the time that the run could give. */
  isEarly?: boolean;
}

/** How a slice went. */
export interface SliceOutcome {
  /** It gave its result, and that was judged. */
  isComplete: boolean;
  /** The test's best answer changed meanwhile, by any slice. */
  hasImproved: boolean;
  seconds: number;
  /** Of its own best answer; null if it gave no valid one. */
  objective: number | null;
  /** Of the answer that it was given. */
  start: number | null;
  /** By how much it improved the best answer; null if it did not. A test's first answer gains 0. */
  gain: number | null;
  /** Its solver has found that it is not for the test. */
  isUnsuited?: boolean;
  /** What cut it short, if anything did. */
  cutShortBy: 'stop' | 'time' | 'fault' | null;
}
