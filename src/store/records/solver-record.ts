import type { Values } from '../../model/parameters.js';

/** Where an answer comes from. */
export interface Provenance {
  solver: string;
  parameters: Values;
  /** As the solver was given it. Null for a first look, which is the same each time. */
  seed: string | null;
}

/** One short slice that tries out parameter values, for tuning. */
export interface Trial {
  parameters: Values;
  /** The objective of the solver's own answer; null if it gave no valid one. */
  objective: number | null;
  /** The objective of the answer that it started from. */
  start: number | null;
  seconds: number;
  /** The seconds that it was given. */
  allowed?: number;
}

/** How a solver has done on a test since it last changed. Under `--steps`, times are converted from steps. */
export interface SolverState {
  version?: string;
  spent: number;
  /** From 0 to 1: how well it has gained of late. */
  merit: number;
  /** The gain a second in its last slice. */
  rate: number;
  /** Its place in the test's queue: time used, each second divided by its weight. The lowest goes next. */
  wait: number;
  /** The objective of its last answer, and how many quick slices in a row have ended on just that. */
  last?: number | null;
  repeats: number;
  /** For a `once` solver that has run: a key for what it ran on, its result and, if it failed, the rules then. */
  done?: { key: string; objective: number | null; rules?: string };
  /** The latest, oldest first. */
  trials: Trial[];
  trialSeconds: number;
  /** It returns before its time is up, so a longer slice would not help it. */
  endsEarly?: boolean;
  /** The best values so far. */
  tuned?: Values;
}

/** What is remembered of one solver on one test. The figures count over all its versions. */
export interface SolverRecord {
  name: string;
  slices: number;
  seconds: number;
  /** How often it improved the best answer, and by how much in all. */
  gains: number;
  objectiveGain: number;
  points: number;
  /** Why its last slice failed, if it did. */
  failure?: string;
  /** The end of what it last wrote to standard error. */
  errors?: string;
  state: SolverState;
  /** The trials from before the solver was last edited. */
  earlierTrials?: Trial[];
}

function freshState(version?: string): SolverState {
  return { version, spent: 0, merit: 0, rate: 0, wait: 0, repeats: 0, trials: [], trialSeconds: 0 };
}

export function recordOfSolver(owner: { solvers?: SolverRecord[] }, name: string): SolverRecord {
  const known = owner.solvers?.find((record) => record.name === name);
  if (known) return known;
  const record = { name, slices: 0, seconds: 0, gains: 0, objectiveGain: 0, points: 0, state: freshState() };
  (owner.solvers ??= []).push(record);
  return record;
}

/** Makes a solver count as new. Its trials no longer compare with new ones, but still hint at good values. */
export function startAfresh(record: SolverRecord, version = record.state.version): void {
  if (record.state.trials.length > 0) record.earlierTrials = record.state.trials;
  record.state = freshState(version);
}
