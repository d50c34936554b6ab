import { perInstance } from '../../base/per-instance.js';
import type { Source } from '../../base/text/source.js';
import { defaultsOf, formatValues, type Values } from '../../model/parameters.js';
import { searchSolver, type TaskDefinition } from '../../model/task.js';
import type { Landscape } from '../../search/landscape.js';
import { annealing } from '../../search/strategies/annealing/annealing.js';
import { fittedIn, pausedLanes } from '../../search/strategies/annealing/memory.js';
import { mergeNotes, movesIn, type Notes, searchWith, STRATEGIES } from '../../search/strategies/notes.js';
import type { Strategy } from '../../search/strategies/strategy.js';
import { assessOwn, type ScoreRules } from '../score.js';
import { functionSolversOf } from './function-solver.js';
import { firstValidAnswer, landscapeOf, objectiveOrNaN } from './landscape.js';
import { checkMembers, type Problem } from './problem.js';
import { objectiveOf, readWhole, roundTripWarnings } from './rules.js';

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

/** Makes a task from a problem's rules, and its moves or solvers. */
export function defineTask<Input, Answer, Tables = undefined>(
  problem: Problem<Input, Answer, Tables>,
): TaskDefinition<Instance<Input>, Answer, Notes> {
  checkMembers(problem);
  const { goal, score, generator, parameters = {}, solvers = {} } = problem;
  const hasMoves = problem.shape !== undefined || problem.moves !== undefined;
  const defaults = defaultsOf(parameters);
  const tablesOf = perInstance(({ input }: Instance<Input>) => problem.prepare?.(input) as Tables);
  const checkingTime = { seconds: FIRST_CHECKING_SECONDS };
  // A shape may take long to set up, so a test's last landscape is kept.
  const latest = new WeakMap<Instance<Input>, { key: string; landscape: Landscape<Answer> }>();
  function landscapeFor(instance: Instance<Input>, values: Values = defaults): Landscape<Answer> {
    const [key, known] = [formatValues(values), latest.get(instance)];
    if (known?.key === key) return known.landscape;
    const landscape = { ...landscapeOf(problem, instance, tablesOf(instance), values), checkingTime };
    latest.set(instance, { key, landscape });
    return landscape;
  }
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
  function searchBy(
    strategy: Strategy,
  ): NonNullable<TaskDefinition<Instance<Input>, Answer, Notes>['search']> {
    return (instance, slice) => {
      const warnings: string[] = [];
      // Only the answers that are handed in are read back: some on the way, and the last.
      let handIn: (() => Answer) | undefined;
      function offer(latest: () => Answer): void {
        let answer: Answer | undefined;
        handIn = () => {
          if (answer === undefined) warnings.push(...warningsAbout(instance, (answer = latest())));
          return answer;
        };
        slice.offer(handIn);
      }
      const findings = searchWith(strategy, landscapeFor(instance, slice.parameters), { ...slice, offer });
      handIn?.();
      return { ...findings, warnings: [...new Set([...warnings, ...(findings.warnings ?? [])])] };
    };
  }
  const otherStrategies = STRATEGIES.filter((one) => hasMoves && one !== annealing).map((one) =>
    searchSolver({ ...rules, parameters }, one.name, searchBy(one)),
  );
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
        return (hasFirst ? firstValidAnswer(landscapeFor(instance)) : undefined) as Answer;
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
    draw: ({ input }, answer) => problem.draw?.(input, answer) ?? [],
  };
}
