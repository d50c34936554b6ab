import type { Random } from '../base/random.js';
import type { Source } from '../base/text/source.js';
import type { TaskCode } from './code.js';
import type { Parameters } from './parameters.js';
import type { Picture } from './picture.js';
import type { Assessment, Goal, Judgement, KnownFigures, Objective } from './scoring.js';
import { type Findings, isSpecialist, type SearchContext, type Solver } from './solver.js';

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
  /** Why the search has found no valid answer, if it knows. */
  whyNoAnswer?(notes: Notes): string | undefined;
  /** What each named term adds to a valid answer's objective. Empty if that is not known. */
  termsOf?(instance: Instance, answer: Answer, notes: Notes | null): [name: string, value: number][];
  /** For the report page. */
  draw?(instance: Instance, answer: Answer, assessment: Assessment): Picture[];
  /** For a task whose answer is only a number. */
  explain?(instance: Instance): Explanation;
}

/** A definition as the rest of Ratchet sees it: under its name, and with its `search` among its solvers. */
export interface Task<Instance = unknown, Answer = unknown, Notes = unknown> extends Omit<
  TaskDefinition<Instance, Answer, Notes>,
  'search' | 'searchName' | 'parameters'
> {
  readonly name: string;
  readonly solvers: readonly Solver<Instance>[];
  /** Its first look settles a test, so there is nothing to search. */
  readonly isExact: boolean;
  /** It comes from a workspace's tasks/ folder. */
  readonly isOwn?: boolean;
  /** Of such a task. A search thread does without. */
  readonly code?: TaskCode;
  /** Its checker is a program. Its texts hold a byte in each character, so that none is altered. */
  readonly isProgram?: boolean;
  /** Changes when the checker is edited, since a script is read anew for each verdict. */
  checkerStamp?(): string;
  /** Identifies the checker's program, as it was built or installed. Only a task with one has its verdicts remembered. */
  checkerVersion?(): string;
  /** Is shown a verdict that is not asked for again. Throws if the judge would not give it beside the others. */
  noteRemembered?(instance: Instance, judgement: Judgement): void;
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

/** Makes a solver, which deals in text, of a search that deals in the task's own answers. */
export function searchSolver<Instance, Answer, Notes>(
  task: Pick<TaskDefinition<Instance, Answer, Notes>, 'readAnswer' | 'writeAnswer' | 'parameters'>,
  name: string,
  search: NonNullable<TaskDefinition<Instance, Answer, Notes>['search']>,
): Solver<Instance> {
  return {
    name,
    kind: 'search',
    parameters: task.parameters ?? {},
    isOnce: false,
    solve(instance, { best: text, offer, ...context }) {
      const best = text === null ? undefined : task.readAnswer(instance, { name: 'the best answer', text });
      // Polling shows the thread pool that this thread has not hung, after a read that may have been slow.
      context.budget.poll();
      return search(instance, {
        ...context,
        best: best as Answer,
        notes: context.notes as Notes,
        offer: (latest) => offer(() => task.writeAnswer(instance, latest())),
      });
    },
  };
}

/** A user's definition may be an instance of a class, so it is added to and not copied. */
export function taskOf<Instance, Answer, Notes>(
  name: string,
  definition: TaskDefinition<Instance, Answer, Notes>,
): Task<Instance, Answer, Notes> {
  const { searchName = 'search', solvers } = definition;
  const search = definition.search?.bind(definition);
  const own = search ? [searchSolver(definition, searchName, search)] : [];
  const all = [...own, ...(solvers ?? [])];
  // A task's own solver keeps its name, whatever strategies a later release adds.
  const givesWay = (solver: Solver<Instance>): boolean =>
    isSpecialist(solver) && all.some((other) => other !== solver && other.name === solver.name);
  return Object.assign(definition, {
    name,
    solvers: all.filter((solver) => !givesWay(solver)),
    isExact: !search && !solvers,
  });
}

/** Whether it matters to a user which solver and which values found an answer. */
export function hasChoices({ solvers }: Task): boolean {
  const own = solvers.filter((solver) => !isSpecialist(solver));
  return own.length > 1 || own.some(({ parameters }) => Object.keys(parameters).length > 0);
}
