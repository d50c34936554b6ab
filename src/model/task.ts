import type { Budget, Horizon, Limit } from '../base/budget.js';
import type { Random } from '../base/random.js';
import type { Source } from '../base/text/source.js';
import type { Parameters, Values } from './parameters.js';
import type { Picture } from './picture.js';

/** What an answer achieves. An exact task gives its number as a decimal string. */
export type Objective = number | string;

export type Goal = 'minimize' | 'maximize';

/** What a score is measured against, and how far that can be trusted. A task adds its own figures. */
export interface Reference {
  kind: 'official' | 'proved' | 'estimated';
  [figure: string]: number | string | boolean;
}

/**
 * Where points come from: the contest's `formula`, a comparison with the best figure (`relative`), or the
 * `objective` itself. With `none` they are worked out as for `relative`, but tables show the objective in their
 * place.
 */
export type Scoring = 'formula' | 'relative' | 'objective' | 'none';

/** What a checker may give beside the objective. */
export interface Judgement {
  objective: Objective;
  points?: number;
}

/** Figures from outside the task that a score may rest on. */
export interface KnownFigures {
  /** From best-known.csv. */
  bestKnown: number | null;
  /** What the judge gave the answer with this objective, if it gives points. */
  points?: number;
}

/** An objective's points, and how it compares with the bound and the reference. */
export interface Assessment {
  /** `formula` by default. */
  scoring?: Scoring;
  /** No answer could earn more points, so the search ends, though a better objective may exist. */
  hasFullMarks?: boolean;
  isOptimal: boolean;
  /** Proved: no answer is better. */
  bound: Objective | null;
  score: number | null;
  maxScore: number | null;
  reference: Reference | null;
  /** The reference's figure that is to be compared with the objective. */
  referenceValue?: Objective | null;
  /** Objective over `referenceValue`, for a task that is scored by it. */
  ratio?: number | null;
}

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
  /** The slice's own answer is such a result. */
  isIndependent?: boolean;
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
  /** The names of the inputs that it is for. All by default. */
  readonly inputs?: readonly string[];
  /** Whether it is for a test, by its structure. */
  suits?(instance: Instance): boolean;
  /** A function's source or a program's command, from which its files and its version are found. */
  readonly code?: string;
  /** `notes` are null unless there are some to merge. */
  solve(instance: Instance, context: SolverContext): Findings<unknown> | Promise<Findings<unknown>>;
}

/** An exact answer with a plan that achieves it, as plain JSON and in words. */
export interface Explanation {
  answer: string;
  plan: object;
  lines: string[];
}

export type GeneratorOption =
  | { describe: string; default: number; min: number; max: number }
  | { describe: string; default: string; choices: readonly string[] };

export interface Generator<Options extends object = object> {
  readonly options: Record<string, GeneratorOption>;
  /** The text of an input file, given a checked value for each option. */
  generate(options: Options, random: Random): string;
}

/** How a file holds the answers of several tests. */
export interface AnswerLayout {
  /** A part for each test, then one more if the file goes on. */
  split(file: Source, testCount: number): Source[];
  /** Written in place of the answer of a test that has none. */
  readonly placeholder: string;
}

/**
 * All that Ratchet knows of a task. An Instance is one test. Notes are what is known about it beyond its best
 * answer, such as bounds and search state; they are plain JSON, and are kept until the input changes.
 */
export interface TaskDefinition<Instance = unknown, Answer = unknown, Notes = unknown> {
  /** `minimize` by default. */
  readonly goal?: Goal;
  /** Of the optional file beside an input that holds the organisers' figures. */
  readonly referenceExtension?: string;
  /** Only for tasks with several tests in a file. */
  readonly layout?: AnswerLayout;
  readonly generator?: Generator;

  /** `name` is the input's, as in a selector. Throws InputError. */
  readInput(input: Source, reference?: Source, name?: string): Instance[];
  /** Throws InvalidAnswer or InputError. */
  readAnswer(instance: Instance, source: Source): Answer;
  /** Throws InvalidAnswer. Once `signal` fires, nobody waits for the verdict. */
  judge(
    instance: Instance,
    answer: Answer,
    notes: Notes | null,
    signal?: AbortSignal,
  ): Objective | Judgement | Promise<Objective | Judgement>;
  writeAnswer(instance: Instance, answer: Answer): string;
  /** `bestSeen` is the best objective that the workspace has ever held for this test. */
  assess(
    instance: Instance,
    objective: Objective | null,
    notes: Notes | null,
    bestSeen: Objective | null,
    known?: KnownFigures,
  ): Assessment;

  /**
   * A quick, repeatable start: a valid answer, and notes enough to score any answer. If the answer is
   * `undefined`, so is the search's `best` until it has found one.
   */
  firstLook(instance: Instance): { answer: Answer; notes: Notes };
  /** Uses up the budget, unless it proves an answer optimal. Absent where the first look or `solvers` do all. */
  search?(
    instance: Instance,
    context: SearchContext<Answer, Notes>,
  ): Findings<Notes> | Promise<Findings<Notes>>;
  /** What `search` is called among the task's solvers; `search` by default. */
  readonly searchName?: string;
  /** The parameters of `search`, for Ratchet to tune. */
  readonly parameters?: Parameters;
  /** Further ways to find answers. */
  readonly solvers?: readonly Solver<Instance>[];
  /** Its slices repeat because they start from the best answer, not because independent searches agree on it. */
  readonly searchesFromBest?: boolean;
  /**
   * For a search that pauses when a slice ends too soon, and keeps its work in the notes: the lanes that have
   * paused work. They are given out first. Such a task's slices are long, and get a `horizon`.
   */
  pausedLanes?(notes: Notes): number[];
  /** Whether a test is too large to be searched on several threads at once. */
  isSearchedAlone?(instance: Instance): boolean;
  /** Slices of one test overlap, so `found` may stem from notes older than `known`. */
  mergeNotes(instance: Instance, known: Notes, found: Notes): Notes;
  /** Rows of a table about the search, for the test's details. */
  details?(notes: Notes): Record<string, string | number>[];
  /** Named figures that the search has fitted to this test. */
  fitted?(notes: Notes): Record<string, number>;
  /** For the report page. */
  draw?(instance: Instance, answer: Answer, assessment: Assessment): Picture[];
  /** For a task whose answer is only a number. */
  explain?(instance: Instance): Explanation;
}

/** A definition under the name by which the registry knows it. */
export interface Task<Instance = unknown, Answer = unknown, Notes = unknown> extends TaskDefinition<
  Instance,
  Answer,
  Notes
> {
  readonly name: string;
  /** Of a user's own task, a hash of its files. */
  readonly version?: string;
  /** Of a user's own task: changes when that solver is edited. */
  versionOfSolver?(solver: Solver): string;
  /** Its checker is a program. Its texts hold a byte in each character, so that none is altered. */
  readonly isProgram?: boolean;
  /** Changes when the checker is edited or compiled, which may happen while the task stays loaded. */
  checkerStamp?(): string;
}

export function isBetter(goal: Goal | undefined, candidate: Objective, held: Objective): boolean {
  if (typeof candidate !== 'number' || typeof held !== 'number') return false;
  return goal === 'maximize' ? candidate > held : candidate < held;
}

/** The same sum taken in another order may differ in its last digits. Whole numbers must be equal. */
export function isSameObjective(one: number, other: number): boolean {
  const areWhole = Number.isInteger(one) && Number.isInteger(other);
  return Math.abs(one - other) <= (areWhole ? 0 : 1e-11 * Math.abs(other));
}

export class InvalidAnswer extends Error {
  override name = 'InvalidAnswer';

  constructor(
    readonly verdict: string,
    message: string,
  ) {
    super(message);
  }
}
