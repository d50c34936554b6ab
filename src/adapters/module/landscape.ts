import { InputError } from '../../base/errors.js';
import { Random } from '../../base/random.js';
import type { Values } from '../../model/parameters.js';
import { InvalidAnswer } from '../../model/task.js';
import type { CoolingSettings, Landscape, Moves } from '../../search/landscape.js';
import type { Problem } from './problem.js';
import { objectiveOf, readWhole } from './rules.js';

/** A state has a choice for each word of its text or, if that gives more, as in a grid, for so many characters. */
const CHARACTERS_PER_CHOICE = 12;
/** A shape knows nothing of a task's rules, so up to this many first answers are drawn to find a valid one. */
const MOST_DRAWS = 100;

export function checkSettings(settings: CoolingSettings): CoolingSettings {
  const { hot, cold, restarts = 1 } = settings;
  const isSound = hot !== undefined && cold !== undefined && cold > 0 && hot >= cold && hot < Infinity;
  if ((hot ?? cold) !== undefined && !isSound)
    throw new Error(`cooling must give both hot and cold, with hot >= cold > 0, not ${hot} and ${cold}`);
  if (!Number.isInteger(restarts) || restarts < 1)
    throw new Error(`cooling's restarts must be a whole number from 1, not ${restarts}`);
  return settings;
}

export function checkMoves(moves: Moves): Moves {
  for (const [name, move] of Object.entries<Moves[string] | undefined>(moves)) {
    if (!move || !('delta' in move || ('make' in move && 'undo' in move)))
      throw new Error(`the move "${name}" needs the functions delta and apply, or make and undo`);
  }
  return moves;
}

/** NaN if the answer breaks a rule. */
export function objectiveOrNaN<Input, Answer, Tables>(
  problem: Problem<Input, Answer, Tables>,
  input: Input,
  answer: Answer,
): number {
  try {
    return objectiveOf(problem, input, answer);
  } catch (error) {
    if (error instanceof InvalidAnswer || error instanceof InputError) return NaN;
    throw error;
  }
}

function drawValid<Answer>(draw: () => Answer, judge: (answer: Answer) => number): Answer {
  for (let left = MOST_DRAWS; ; left--) {
    const answer = draw();
    try {
      judge(answer);
      return answer;
    } catch (error) {
      if (!(error instanceof InvalidAnswer)) throw error;
      if (left > 1) continue;
      const advice = 'give the task a firstAnswer that keeps it, or a guide that puts a price on it';
      throw new Error(`the shape's first answers break a rule (${error.message}): ${advice}`, {
        cause: error,
      });
    }
  }
}

function sizeOf(text: string): number {
  return Math.max(text.split(/\s+/).length, text.length / CHARACTERS_PER_CHOICE);
}

/** One test of a problem as the search sees it. */
export function landscapeOf<Input, Answer, Tables>(
  problem: Problem<Input, Answer, Tables>,
  { input, bound }: { input: Input; bound: number | undefined },
  tables: Tables,
  values: Values,
): Landscape<Answer> {
  const shape = problem.shape?.(input, tables, values);
  const write = (answer: Answer): string => problem.writeAnswer(input, answer);
  const judge = (answer: Answer): number => objectiveOf(problem, input, answer);
  function guide(answer: Answer): number {
    const value = problem.guide?.(input, answer, tables, values) ?? NaN;
    if (!Number.isFinite(value)) throw new Error(`guide must return a number, not ${value}`);
    return value;
  }
  function first(random: Random): Answer {
    if (problem.firstAnswer) return problem.firstAnswer(input, random, tables, values);
    if (!shape) throw new Error('shape must return a ready-made answer, such as permutation(size)');
    return problem.guide ? shape.first(random) : drawValid(() => shape.first(random), judge);
  }
  const sign = problem.goal === 'minimize' ? 1 : -1;
  return {
    sign,
    shape,
    bound,
    settings: checkSettings(problem.cooling?.(input, tables, values) ?? {}),
    sizeOf: (answer) => sizeOf(write(answer)),
    objectiveOf: judge,
    objectiveOrNaN: (answer) => objectiveOrNaN(problem, input, answer),
    guideOf: problem.guide && guide,
    first,
    moves: (answer, random) =>
      checkMoves({
        ...shape?.moves(answer, random),
        ...problem.moves?.(input, answer, random, tables, values),
      }),
    copy: (answer) => problem.copy?.(answer) ?? structuredClone(answer),
    write,
    read(text) {
      try {
        const answer = readWhole({ name: 'a paused answer', text }, (reader) =>
          problem.readAnswer(input, reader, text),
        );
        (problem.guide ? guide : judge)(answer);
        return answer;
      } catch {
        return undefined;
      }
    },
  };
}

/** The first answer; undefined if it breaks a rule, which a model or a task with a guide allows. */
export function firstValidAnswer<Answer>(landscape: Landscape<Answer>): Answer | undefined {
  const answer = landscape.first(new Random('first'));
  return (landscape.guideOf ?? landscape.tracker) && Number.isNaN(landscape.objectiveOrNaN(answer))
    ? undefined
    : answer;
}
