import { perInstance } from '../../base/per-instance.js';
import type { Source } from '../../base/text/source.js';
import { defaultsOf, formatValues, type Values } from '../../model/parameters.js';
import type { Solver } from '../../model/solver.js';
import { searchSolver, type TaskDefinition } from '../../model/task.js';
import type { Landscape } from '../../search/landscape.js';
import { annealing } from '../../search/strategies/annealing/annealing.js';
import { fittedIn, pausedLanes } from '../../search/strategies/annealing/memory.js';
import {
  brokenIn,
  mergeNotes,
  movesIn,
  type Notes,
  searchWith,
  STRATEGIES,
} from '../../search/strategies/notes.js';
import type { Outline, Strategy } from '../../search/strategies/strategy.js';
import { assessOwn, type ScoreRules } from '../score.js';
import { functionSolversOf } from './function-solver.js';
import { firstValidAnswer, landscapeOf, objectiveOrNaN } from './landscape.js';
import { checkMembers, type Problem } from './problem.js';
import { decodingWarnings, objectiveOf, readWhole, roundTripWarnings } from './rules.js';

/** Spot checks of a task's moves start with this much time on each thread. They earn more as it is searched. */
const FIRST_CHECKING_SECONDS = 0.1;

export interface Instance<Input> {
  input: Input;
  bound: number | undefined;
}

function scoreRuleOf<Input>(score: Problem<Input, unknown>['score'], input: Input): ScoreRules['score'] {
  if (score === 'relative') return {};
  if (!score || score === 'objective') return score;
  const max = typeof score.max === 'function' ? score.max(input) : score.max;
  return {
    maxScore: max === 0 ? undefined : max,
    lacksMax: typeof score.max === 'function' && !max,
    usesBest: score.of.length > 2,
    pointsFor: (objective, best) => score.of(input, objective, best) ?? null,
  };
}

/** What a task's moves search. It is the answer itself, unless there is a `decode`. */
interface Searched<Input, Answer, Tables, State> {
  hasMoves: boolean;
  landscapeOf(instance: Instance<Input>, tables: Tables, values: Values): Landscape<State>;
  decode?: (input: Input, state: State) => Answer;
  /** Without it, no strategy that suits only some tests is used. */
  outlineOf?: (input: Input) => Omit<Outline, 'sign'>;
}

/** Makes a task from a problem's rules, and its moves or solvers. */
export function defineTask<Input, Answer, Tables = undefined>(
  problem: Problem<Input, Answer, Tables>,
): TaskDefinition<Instance<Input>, Answer, Notes> {
  checkMembers(problem);
  const checkingTime = { seconds: FIRST_CHECKING_SECONDS };
  // A task's own moves or guide may allow for rules that its shape does not show, and its tables are slow to make.
  const isPlain = problem.shape && !problem.moves && !problem.guide && !problem.prepare;
  return taskWith(problem, {
    outlineOf: isPlain ? (input) => ({ shape: problem.shape?.(input, undefined as Tables, {}) }) : undefined,
    hasMoves: problem.shape !== undefined || problem.moves !== undefined,
    landscapeOf: (instance, tables, values) => ({
      ...landscapeOf(problem, instance, tables, values),
      checkingTime,
    }),
  });
}

export function taskWith<Input, Answer, Tables, State>(
  problem: Problem<Input, Answer, Tables>,
  searched: Searched<Input, Answer, Tables, State>,
): TaskDefinition<Instance<Input>, Answer, Notes> {
  const { goal, score, generator, parameters = {}, solvers = {} } = problem;
  const { hasMoves, decode, outlineOf } = searched;
  const defaults = defaultsOf(parameters);
  const tablesOf = perInstance(({ input }: Instance<Input>) => problem.prepare?.(input) as Tables);
  // A shape may take long to set up, so a test's last landscape is kept.
  const latest = new WeakMap<Instance<Input>, { key: string; landscape: Landscape<State> }>();
  function landscapeFor(instance: Instance<Input>, values: Values = defaults): Landscape<State> {
    const [key, known] = [formatValues(values), latest.get(instance)];
    if (known?.key === key) return known.landscape;
    const landscape = searched.landscapeOf(instance, tablesOf(instance), values);
    latest.set(instance, { key, landscape });
    return landscape;
  }
  // Each slice from scratch starts from it, and a model's greedy start may take seconds.
  const firstOf = perInstance(firstValidAnswer<State>);
  const rules = {
    goal,
    readAnswer: ({ input }: Instance<Input>, source: Source): Answer =>
      readWhole(source, (reader, text) => problem.readAnswer(input, reader, text)),
    judge: ({ input }: Instance<Input>, answer: Answer): number => objectiveOf(problem, input, answer),
    writeAnswer: ({ input }: Instance<Input>, answer: Answer): string => problem.writeAnswer(input, answer),
  };
  function warningsAbout(instance: Instance<Input>, answer: Answer): string[] {
    const objective = objectiveOrNaN(problem, instance.input, answer);
    if (Number.isNaN(objective)) return [];
    return roundTripWarnings(problem, instance.input, rules.writeAnswer(instance, answer), objective);
  }
  function answerOf({ input }: Instance<Input>, state: State): Answer {
    return decode ? decode(input, state) : (state as unknown as Answer);
  }
  function searchBy(
    strategy: Strategy,
  ): NonNullable<TaskDefinition<Instance<Input>, Answer, Notes>['search']> {
    return (instance, slice) => {
      const landscape = landscapeFor(instance, slice.parameters);
      const warnings: string[] = [];
      // Only the answers that are handed in are read back: some on the way, and the last.
      let handIn: (() => Answer) | undefined;
      function offer(latest: () => State): void {
        let answer: Answer | undefined;
        handIn = () => {
          if (answer !== undefined) return answer;
          warnings.push(...warningsAbout(instance, (answer = answerOf(instance, latest()))));
          if (decode)
            warnings.push(
              ...decodingWarnings(problem, instance.input, answer, landscape.objectiveOf(latest())),
            );
          return answer;
        };
        slice.offer(handIn);
      }
      const best = slice.best as State | undefined;
      const findings = searchWith(strategy, landscape, { ...slice, best, offer }, !!decode);
      handIn?.();
      return { ...findings, warnings: [...new Set([...warnings, ...(findings.warnings ?? [])])] };
    };
  }
  function solversOf(strategy: Strategy): Solver<Instance<Input>>[] {
    const { name, suits, slices } = strategy;
    const solver = { ...searchSolver({ ...rules, parameters }, name, searchBy(strategy)), slices };
    if (!suits) return [solver];
    // What is fitted to a test rests on one set of values, which two strategies would tune apart.
    if (!outlineOf || Object.keys(parameters).length > 0) return [];
    const sign = goal === 'minimize' ? 1 : -1;
    return [{ ...solver, suits: ({ input }) => suits({ ...outlineOf(input), sign }) }];
  }
  const otherStrategies = STRATEGIES.filter((one) => hasMoves && one !== annealing).flatMap(solversOf);
  return {
    ...rules,
    generator,
    referenceExtension: '.ans',

    readInput(source, reference, name = 'input') {
      const facts = { name, reference: reference?.text };
      const input = readWhole(source, (reader, text) => problem.readInput(reader, text, facts));
      return [{ input, bound: problem.bound?.(input) }];
    },
    assess: ({ input, bound }, objective, _, bestSeen, known) =>
      assessOwn({ goal, bound, score: scoreRuleOf(score, input) }, objective, bestSeen, known),

    firstLook: (instance) => ({
      // A getter, since a report reads only the notes and should not have to wait for `prepare`.
      get answer() {
        const hasFirst = hasMoves || problem.firstAnswer !== undefined;
        const state = hasFirst ? firstOf(landscapeFor(instance)) : undefined;
        return (state === undefined ? undefined : answerOf(instance, state)) as Answer;
      },
      notes: mergeNotes({}, {}),
      warningsAbout: (answer: Answer) => warningsAbout(instance, answer),
    }),
    search: hasMoves ? searchBy(annealing) : undefined,
    searchName: annealing.name,
    parameters,
    solvers: [
      ...otherStrategies,
      ...functionSolversOf(solvers, {
        ...rules,
        tablesOf,
        roundTripWarnings: ({ input }, text, objective) => roundTripWarnings(problem, input, text, objective),
      }),
    ],
    pausedLanes,
    mergeNotes: (_, known, found) => mergeNotes(known, found),
    details: movesIn,
    fitted: fittedIn,
    whyNoAnswer: brokenIn,
    draw: ({ input }, answer) => problem.draw?.(input, answer) ?? [],
  };
}
