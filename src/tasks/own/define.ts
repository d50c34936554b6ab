import { explore } from '../../search/moves/explore.js';
import type { Landscape, Moves, Shape, Tally } from '../../search/moves/landscape.js';
import { Random } from '../../search/random.js';
import { NumberReader } from '../../text/number-reader.js';
import type { Source } from '../../text/source.js';
import { perInstance } from '../per-instance.js';
import type { Picture } from '../picture.js';
import { type Generator, type Goal, InvalidAnswer, type TaskDefinition } from '../task.js';
import { assessOwn, type ScoreRules } from './score.js';

/** What comes with an input. */
export interface InputFacts {
  /** As in a selector. */
  name: string;
  /** The text of `NAME.ans`, if there is one. */
  reference: string | undefined;
}

export interface ScoreFormula<Input> {
  /** Full marks. A test that has them is searched no more. */
  max?: number | ((input: Input) => number);
  /** `best` is the figure in best-known.csv or, with none, the best that the workspace has seen. */
  of(input: Input, objective: number, best: number): number;
}

/** A task told by its rules and its moves. Ratchet supplies the search. */
export interface Problem<Input, Answer, Tables = undefined> {
  goal: Goal;
  /** Reads numbers from `reader`, which refuses anything left over; or parses `text` itself. */
  readInput(reader: NumberReader, text: string, facts: InputFacts): Input;
  readAnswer(input: Input, reader: NumberReader, text: string): Answer;
  /** The objective. Throws InvalidAnswer if a rule is broken. */
  judge(input: Input, answer: Answer): number;
  writeAnswer(input: Input, answer: Answer): string;

  /** Tables that only the search needs. Each searching thread prepares them once; checks and reports never do. */
  prepare?(input: Input): Tables;
  /** A ready-made kind of answer, which supplies the first answer and the moves. */
  shape?(input: Input, tables: Tables): Shape<Answer>;
  /** Any valid answer, in place of the shape's. Each restart asks for a new one. */
  firstAnswer?(input: Input, random: Random, tables: Tables): Answer;
  /**
   * Moves by name, beside the shape's, that change `answer` in place and keep it valid. Only moves change it, so they
   * may keep caches.
   */
  moves?(input: Input, answer: Answer, random: Random, tables: Tables): Moves;
  /**
   * What the search follows in place of the objective, towards the same goal. Moves then price changes in the guide,
   * and they and the first answer may break rules. Only valid answers are saved.
   */
  guide?(input: Input, answer: Answer, tables: Tables): number;

  /** `structuredClone` by default. */
  copy?(answer: Answer): Answer;
  /** An objective that no answer can beat. An answer that meets it is optimal, and its search ends. */
  bound?(input: Input): number;
  /** The contest's points: the objective itself, a share of the best known figure out of 100, or a formula. */
  score?: 'objective' | 'relative' | ScoreFormula<Input>;
  draw?(input: Input, answer: Answer): Picture[];
  generator?: Generator;
}

export interface Instance<Input> {
  input: Input;
  bound: number | undefined;
}

export interface Notes {
  moves: Record<string, Tally>;
}

const REQUIRED = ['readInput', 'readAnswer', 'judge', 'writeAnswer'] as const;
const REQUIRED_WITHOUT_SHAPE = ['firstAnswer', 'moves'] as const;

/** Modules are not type-checked as they load. */
function checkMembers<Input, Answer, Tables>(problem: Partial<Problem<Input, Answer, Tables>>): void {
  if (problem.goal !== 'minimize' && problem.goal !== 'maximize')
    throw new Error("goal must be 'minimize' or 'maximize'");
  const required = [...REQUIRED, ...(problem.shape ? (['shape'] as const) : REQUIRED_WITHOUT_SHAPE)];
  const lacking = required.find((method) => typeof problem[method] !== 'function');
  if (lacking) throw new Error(`defineTask needs a function ${lacking}`);
  const score: unknown = problem.score ?? 'objective';
  if (score !== 'objective' && score !== 'relative' && typeof (score as { of?: unknown }).of !== 'function')
    throw new Error("score must be 'objective', 'relative' or { max, of(input, objective) }");
}

function readWhole<Value>(source: Source, read: (reader: NumberReader, text: string) => Value): Value {
  const reader = new NumberReader(source);
  const value = read(reader, source.text);
  if (reader.hasBegun) reader.end();
  return value;
}

function objectiveOf<Input, Answer, Tables>(
  problem: Problem<Input, Answer, Tables>,
  input: Input,
  answer: Answer,
): number {
  const objective = problem.judge(input, answer);
  if (typeof objective === 'bigint')
    throw new Error('judge must return a number within 2^53, not a bigint, which would lose precision');
  if (!Number.isFinite(objective)) throw new Error(`judge must return a number, not ${objective}`);
  return objective;
}

function landscapeOf<Input, Answer, Tables>(
  problem: Problem<Input, Answer, Tables>,
  { input, bound }: Instance<Input>,
): Landscape<Answer> {
  const tables = problem.prepare?.(input) as Tables;
  const shape = problem.shape?.(input, tables);
  const first = (random: Random): Answer =>
    problem.firstAnswer?.(input, random, tables) ?? shape!.first(random);
  return {
    sign: problem.goal === 'minimize' ? 1 : -1,
    bound,
    size: problem.writeAnswer(input, first(new Random('first'))).split(/\s+/).length,
    objectiveOf: (answer) => objectiveOf(problem, input, answer),
    objectiveOrNaN(answer) {
      try {
        return objectiveOf(problem, input, answer);
      } catch (error) {
        if (error instanceof InvalidAnswer) return NaN;
        throw error;
      }
    },
    guideOf: problem.guide && ((answer) => problem.guide!(input, answer, tables)),
    first,
    copy: (answer) => problem.copy?.(answer) ?? structuredClone(answer),
    moves: (answer, random) => ({
      ...shape?.moves(answer, random),
      ...problem.moves?.(input, answer, random, tables),
    }),
  };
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

function mergeNotes(known: Notes, found: Notes): Notes {
  const moves = new Map(Object.entries(known.moves));
  for (const [name, tally] of Object.entries(found.moves)) {
    const { tried = 0, accepted = 0, improved = 0 } = moves.get(name) ?? {};
    moves.set(name, {
      tried: tried + tally.tried,
      accepted: accepted + tally.accepted,
      improved: improved + tally.improved,
    });
  }
  return { moves: Object.fromEntries(moves) };
}

/** Fits a problem to the contract that every task meets. */
export function defineTask<Input, Answer, Tables = undefined>(
  problem: Problem<Input, Answer, Tables>,
): TaskDefinition<Instance<Input>, Answer, Notes> {
  checkMembers(problem);
  const { goal, score, generator } = problem;
  const landscapeFor = perInstance((instance: Instance<Input>) => landscapeOf(problem, instance));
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
      get answer() {
        const landscape = landscapeFor(instance);
        const answer = landscape.first(new Random('first'));
        return landscape.guideOf && Number.isNaN(landscape.objectiveOrNaN(answer))
          ? (undefined as Answer)
          : answer;
      },
      notes: { moves: {} },
    }),
    search(instance, context) {
      const landscape = landscapeFor(instance);
      const { tallies, isRepeat } = explore(landscape, {
        ...context,
        best: context.best ?? landscape.first(context.random),
      });
      return { notes: { moves: Object.fromEntries(tallies) }, isRepeat };
    },
    mergeNotes: (_, known, found) => mergeNotes(known, found),
    details: ({ moves }) => Object.entries(moves).map(([move, tally]) => ({ move, ...tally })),
    draw: ({ input }, answer) => problem.draw?.(input, answer) ?? [],
  };
}
