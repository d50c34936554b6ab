import type { Budget, Horizon, Limit } from '../base/budget.js';
import type { Random } from '../base/random.js';
import type { Source } from '../base/text/source.js';
import type { Parameters, Values } from './parameters.js';

export interface SearchContext<Answer, Notes> {
  readonly random: Random;
  readonly budget: Budget;
  /** What the budget was made from. */
  readonly limit: Limit;
  /** How much search time is to come, this slice included. Only for a task with `pausedLanes`. */
  readonly horizon?: Horizon;
  /** Slices of a test that run at the same time have different lanes, counted from 0. */
  readonly lane?: number;
  /** A value for each of the solver's parameters. */
  readonly parameters?: Values;
  /** The best answer when the slice began. */
  readonly best: Answer;
  readonly notes: Notes;
  /** The share of this test's search so far that has gone by with nothing new, from 0 to 1. */
  readonly staleness: number;
  /** The user asks that moves be checked against a full evaluation, however slow that is. */
  readonly isChecking: boolean;
  /** Announces an answer better than all before it. `latest` is called later, and only if none better follows soon. */
  offer(this: void, latest: () => Answer): void;
}

/** What a slice reports when it ends, besides its answers. */
export interface Findings<Notes> {
  /** To be merged into the test's notes. */
  notes: Notes;
  /** The slice only repeated an earlier result, so more time is unlikely to pay. */
  isRepeat: boolean;
  /** The final objectives of searches that did not start from the best answer. */
  independentResults?: number[];
  /** Of a function or a program: what its answer may rest on. It is such a result if only on the seed. */
  uses?: { seed: boolean; best: boolean };
  /** The solver vouches that no answer is better than its own. */
  isOptimal?: boolean;
  /** Mistakes in the task that did not stop the slice. The user is told each once. */
  warnings?: string[];
  /** The solver has found that it is not for this test. */
  isUnsuited?: boolean;
  /** The solver needed more time than it was given. */
  isOutOfTime?: boolean;
  /** What went wrong, if the slice gave an answer all the same. */
  trouble?: string;
  /** The end of what a solver program wrote to standard error. */
  errors?: string;
  /** If moves were being checked: how often each was. */
  checks?: Record<string, number>;
}

/** Answers come and go as text, so that a program's bytes are judged as it wrote them. */
export interface SolverContext extends Omit<SearchContext<string | null, unknown>, 'offer'> {
  readonly input: Source;
  /** The input's, as in a selector. */
  readonly name: string;
  /** What `random` was made from. */
  readonly seed: string;
  offer(this: void, latest: () => string): void;
}

/** One way to find answers. A task may have several, which share each test's best answer. */
export interface Solver<Instance = unknown> {
  readonly name: string;
  /** A `search` is the task's own, and keeps the test's notes. */
  readonly kind: 'search' | 'function' | 'program';
  readonly parameters: Parameters;
  /** It gives the same answer each time, so it runs again only when it or the input changes. */
  readonly isOnce: boolean;
  /** Steady slices stay short, since they plan nothing ahead and take up each other's work. */
  readonly slices?: 'steady' | 'long, then steady';
  /** A shorter slice takes this long all the same. */
  readonly leastSeconds?: number;
  /** The names of the inputs that it is for. All by default. */
  readonly inputs?: readonly string[];
  /** Whether it is for a test, by its structure. */
  suits?(instance: Instance): boolean;
  /** `notes` are null unless there are some to merge. */
  solve(instance: Instance, context: SolverContext): Findings<unknown> | Promise<Findings<unknown>>;
}

/** The share of its time that a `long, then steady` solver gets in long slices. */
export const SHARE_BEFORE_STEADY = 2 / 3;

/** A strategy that Ratchet adds for the tests that it suits. A user who names no solver never means one. */
export function isSpecialist(solver: Solver): boolean {
  return solver.kind === 'search' && solver.suits !== undefined;
}

/** Only a task's own search can count its steps. For other solvers, steps and time convert at this rate. */
export const STEPS_PER_SECOND = 1_000_000;

export function secondsOf(limit: Limit): number {
  return 'seconds' in limit ? limit.seconds : limit.steps / STEPS_PER_SECOND;
}
