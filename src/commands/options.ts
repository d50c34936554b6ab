import { randomInt } from 'node:crypto';
import { availableParallelism } from 'node:os';
import { wallTime } from '../base/clock.js';
import { UserError } from '../base/errors.js';
import type { Pins } from '../schedule/pins.js';
import type { Weights } from '../schedule/task-queue.js';

export const MOST_THREADS = 1024;

export interface SearchOptions extends Pins {
  /** Wall time for everything, sleep included. */
  seconds?: number;
  /** Stops once the selected tests have this many points in all. */
  target?: number;
  /** Stops after this many waking seconds in which no answer improved. */
  patience?: number;
  /** Each task's share of the time, against 1 for a task that is not named. */
  weights?: Weights;
  /** Ends the search early; all that was found is kept. */
  signal?: AbortSignal;
  /** A repeatable budget of moves for each test. */
  steps?: number;
  /** One for each core by default. */
  threads?: number;
  /** Chosen at random by default. */
  seed?: string | number;
  /** Compares the moves with a full evaluation: at each try for `defineTask`, and after each turn for `defineModel`. */
  checkMoves?: boolean;
  /** Receives warnings, one line each. */
  onWarning?: (message: string) => void;
}

/** The options of a search, checked and with their defaults. */
export interface RunSettings extends SearchOptions {
  threads: number;
  seed: string;
  /** The `wallTime()` from which `seconds` counts. */
  startedAt: number;
  warn: (message: string) => void;
}

export function randomSeed(): string {
  return String(randomInt(1_000_000_000));
}

export function threadsOf(given: number | undefined, least: number): number {
  const threads = given ?? availableParallelism();
  if (Number.isInteger(threads) && threads >= least && threads <= MOST_THREADS) return threads;
  throw new UserError(`threads must be a whole number from ${least} to ${MOST_THREADS}`);
}

/** Checks the options, fills in the defaults and starts the clock. */
export function settingsOf(options: SearchOptions, leastThreads = 1): RunSettings {
  const { seconds, steps, target, patience, seed = randomSeed() } = options;
  if (seconds !== undefined && !(seconds > 0)) throw new UserError('seconds must be more than 0');
  if (patience !== undefined && !(patience > 0)) throw new UserError('patience must be more than 0');
  if (target !== undefined && !Number.isFinite(target)) throw new UserError('target must be a number');
  if (steps !== undefined && !(Number.isSafeInteger(steps) && steps >= 0)) {
    throw new UserError('steps must be a whole number, 0 or more');
  }

  return {
    ...options,
    threads: threadsOf(options.threads, leastThreads),
    seed: String(seed),
    startedAt: wallTime(),
    warn: options.onWarning ?? ((): void => undefined),
  };
}
