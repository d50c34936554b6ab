import { fittedIn, movesIn } from '../../search/moves/describe.js';
import { explore } from '../../search/moves/explore.js';
import { completed, emptyNotes, mergeNotes, type Notes, pausedLanes } from '../../search/moves/notes.js';
import { perInstance } from '../per-instance.js';
import type { TaskDefinition } from '../task.js';
import { firstValidAnswer, landscapeOf } from './landscape.js';
import { checkMembers, type Problem } from './problem.js';
import { objectiveOf, readWhole } from './rules.js';
import { assessOwn, type ScoreRules } from './score.js';

export interface Instance<Input> {
  input: Input;
  bound: number | undefined;
}

function scoreRuleOf<Input>(score: Problem<Input, unknown>['score'], input: Input): ScoreRules['score'] {
  if (score === 'relative') return {};
  if (!score || score === 'objective') return score;
  return {
    maxScore: typeof score.max === 'function' ? score.max(input) : score.max,
    usesBest: score.of.length > 2,
    pointsFor: (objective, best) => score.of(input, objective, best),
  };
}

/** Fits a problem to the contract that every task meets. */
export function defineTask<Input, Answer, Tables = undefined>(
  problem: Problem<Input, Answer, Tables>,
): TaskDefinition<Instance<Input>, Answer, Notes> {
  checkMembers(problem);
  const { goal, score, generator } = problem;
  const landscapeFor = perInstance(({ input, bound }: Instance<Input>) => landscapeOf(problem, input, bound));
  return {
    goal,
    generator,
    referenceExtension: '.ans',

    readInput(source, reference, name = 'input') {
      const facts = { name, reference: reference?.text };
      const input = readWhole(source, (reader, text) => problem.readInput(reader, text, facts));
      return [{ input, bound: problem.bound?.(input) }];
    },
    readAnswer: ({ input }, source) =>
      readWhole(source, (reader, text) => problem.readAnswer(input, reader, text)),
    judge: ({ input }, answer) => objectiveOf(problem, input, answer),
    writeAnswer: ({ input }, answer) => problem.writeAnswer(input, answer),
    assess: ({ input, bound }, objective, _, bestSeen, known) =>
      assessOwn({ goal, bound, score: scoreRuleOf(score, input) }, objective, bestSeen, known),

    firstLook: (instance) => ({
      // A report wants only the notes, and must not pay for the tables.
      get answer() {
        return firstValidAnswer(landscapeFor(instance)) as Answer;
      },
      notes: emptyNotes(),
    }),
    search: (instance, context) =>
      explore(landscapeFor(instance), { ...context, notes: completed(context.notes) }),
    pausedLanes: (notes) => pausedLanes(completed(notes)),
    mergeNotes: (_, known, found) => mergeNotes(completed(known), completed(found)),
    details: (notes) => movesIn(completed(notes)),
    fitted: (notes) => fittedIn(completed(notes)),
    draw: ({ input }, answer) => problem.draw?.(input, answer) ?? [],
  };
}
