import type { Horizon, Limit } from '../base/budget.js';
import type { Values } from './parameters.js';
import type { Objective } from './scoring.js';

// Records are plain JSON, and are replaced, never changed. So a reference to one is a snapshot.

/** Where an answer comes from. */
export interface Provenance {
  readonly solver: string;
  readonly parameters: Values;
  /** As the solver was given it. Null for a first look, which is the same each time. */
  readonly seed: string | null;
  /** Of a user's own task: the `TaskCode.version` that ran the slice. */
  readonly version?: string;
}

/** One short slice that tries out parameter values, for tuning. */
export interface Trial {
  readonly parameters: Values;
  /** The objective of the solver's own answer; null if it gave no valid one. */
  readonly objective: number | null;
  /** The objective of the answer that it started from. */
  readonly start: number | null;
  readonly seconds: number;
  /** The seconds that it was given. */
  readonly allowed?: number;
}

/** The result of a short slice that owed nothing to an earlier answer, with all that it takes to run it again. */
export interface Sample {
  /** As the solver was given it. Null for a `once` solver. */
  readonly seed: string | null;
  readonly limit: Limit;
  readonly horizon?: Horizon;
  readonly parameters: Values;
  /** Null if it gave no valid answer. */
  readonly objective: number | null;
  /** `Input.rules` when it was judged. */
  readonly rules?: string;
}

/** One version of a solver, with its own results on a test. */
export interface VersionSamples {
  /** From `TaskCode.solvers`. */
  readonly version: string;
  /** When a run last went over to it. */
  readonly at: string;
  readonly samples: readonly Sample[];
}

/** How a solver has done on a test since it last changed. Under `--steps`, times are converted from steps. */
export interface SolverState {
  readonly version?: string;
  readonly spent: number;
  /** From 0 to 1: how well it has gained of late. */
  readonly merit: number;
  /** The gain a second in its last slice. */
  readonly rate: number;
  /** Its place in the test's queue: time used, each second divided by its weight. The lowest goes next. */
  readonly wait: number;
  /** The objective of its last answer, and how many quick slices in a row have ended on just that. */
  readonly last?: number | null;
  readonly repeats: number;
  /** For a `once` solver that has run: a key for what it ran on, its result and, if it failed, the rules then. */
  readonly done?: { key: string; objective: number | null; rules?: string };
  /** The latest, oldest first. */
  readonly trials: readonly Trial[];
  readonly trialSeconds: number;
  /** It returns before its time is up, so a longer slice would not help it. */
  readonly endsEarly?: boolean;
  /** Those of its last slice that was no trial. */
  readonly values?: Values;
  /** The best values so far. */
  readonly tuned?: Values;
}

/** What is remembered of one solver on one test. The figures count over all its versions. */
export interface SolverRecord {
  readonly name: string;
  readonly slices: number;
  readonly seconds: number;
  /** How often it improved the best answer, and by how much in all. */
  readonly gains: number;
  readonly objectiveGain: number;
  readonly points: number;
  /** Why its last slice failed, if it did. */
  readonly failure?: string;
  /** The end of what it last wrote to standard error. */
  readonly errors?: string;
  readonly state: SolverState;
  /** The trials from before the solver was last edited. */
  readonly earlierTrials?: readonly Trial[];
  /** Its last few, the latest last. Only in a user's own task. */
  readonly versions?: readonly VersionSamples[];
}

/** A moment at which a test's best answer changed. */
export interface Milestone {
  readonly run: number;
  readonly at: string;
  /** The test's search time so far, over all runs. */
  readonly seconds: number;
  readonly objective: Objective;
  /** Only if the judge gives points beside the objective. */
  readonly points?: number;
  /** Absent if the answer came from a file. */
  readonly foundBy?: Provenance;
  /** The run found this answer in outputs/ when it began, and earns no credit for it. */
  readonly isInherited?: true;
}

/** What is remembered of a test between runs. */
export interface TestRecord {
  /** Slices begun. Seeds derive from it, so that no run repeats another's work. */
  readonly slices: number;
  /** The number of its last turn, counted over all tests, so the lowest has waited longest. Absent before its first. */
  readonly turn?: number;
  readonly steps: number;
  readonly seconds: number;
  /** Steps spent since the last improvement in slices that only repeated earlier results. */
  readonly repeatedSteps: number;
  /** The best objective ever held. It stays even if the user replaces that answer by a worse one. */
  readonly bestSeen: Objective | null;
  readonly history: readonly Milestone[];
  readonly notes: unknown;
  /** Whether the notes include a first look at the input and reference file as they are now. */
  readonly hasFirstLook: boolean;
  readonly solvers?: readonly SolverRecord[];
  /** How many independent searches have ended on what was then the best objective. `keys` name those that may be run again. */
  readonly found?: { objective: number; times: number; keys?: readonly string[] };
  /** An objective that a solver has declared optimal. It holds until the solver or the rules change. */
  readonly optimum?: { objective: number; solver: string };
  /** The solver's last output to be refused: when, why, and the end of the solver's standard error. */
  readonly rejected?: { at: string; message: string; errors: string };
}

export const NEW_RECORD: TestRecord = {
  slices: 0,
  steps: 0,
  seconds: 0,
  repeatedSteps: 0,
  bestSeen: null,
  history: [],
  notes: null,
  hasFirstLook: false,
};

export function freshState(version?: string): SolverState {
  return { version, spent: 0, merit: 0, rate: 0, wait: 0, repeats: 0, trials: [], trialSeconds: 0 };
}

/** An empty one for a solver that has yet to run. */
export function solverRecordIn({ solvers }: TestRecord, name: string): SolverRecord {
  const known = solvers?.find((record) => record.name === name);
  return known ?? { name, slices: 0, seconds: 0, gains: 0, objectiveGain: 0, points: 0, state: freshState() };
}

/** How a slice changes its test's place in the queue, and what it shows of the solvers. */
export interface QueueUpdate {
  readonly turn?: number;
  /** By the solvers' names. */
  readonly states?: ReadonlyMap<string, SolverState>;
}
