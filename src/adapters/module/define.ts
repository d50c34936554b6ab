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
import { firstValidAnswer, landscapeOf } from './landscape.js';
import { checkMembers, type Problem } from './problem.js';
import { objectiveOf, readWhole } from './rules.js';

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
  // A shape may take long to set up, so a test's last landscape is kept.
  const latest = new WeakMap<Instance<Input>, { key: string; landscape: Landscape<Answer> }>();
  function landscapeFor(instance: Instance<Input>, values: Values = defaults): Landscape<Answer> {
    const [key, known] = [formatValues(values), latest.get(instance)];
    if (known?.key === key) return known.landscape;
    const landscape = landscapeOf(problem, instance, tablesOf(instance), values);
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
  function searchBy(
    strategy: Strategy,
  ): NonNullable<TaskDefinition<Instance<Input>, Answer, Notes>['search']> {
    return (instance, slice) => searchWith(strategy, landscapeFor(instance, slice.parameters), slice);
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
    }),
    search: hasMoves ? searchBy(annealing) : undefined,
    searchName: annealing.name,
    parameters,
    solvers: [...otherStrategies, ...functionSolversOf(solvers, { ...rules, tablesOf })],
    pausedLanes,
    mergeNotes: (_, known, found) => mergeNotes(known, found),
    details: movesIn,
    fitted: fittedIn,
    draw: ({ input }, answer) => problem.draw?.(input, answer) ?? [],
  };
}
