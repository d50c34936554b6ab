import { explore } from '../../search/moves/explore.js';
import type { Landscape, Move, Tally } from '../../search/moves/landscape.js';
import { Random } from '../../search/random.js';
import { NumberReader } from '../../text/number-reader.js';
import type { Source } from '../../text/source.js';
import type { Picture } from '../picture.js';
import type { Generator, Goal, TaskDefinition } from '../task.js';
import { assessOwn } from './score.js';

/** A task told by its rules and its moves. Ratchet supplies the search. */
export interface Problem<Input, Answer> {
  goal: Goal;
  /** Reads numbers from `reader`, which refuses anything left over; or parses `text` itself. */
  readInput(reader: NumberReader, text: string): Input;
  readAnswer(input: Input, reader: NumberReader, text: string): Answer;
  /** The objective. Throws InvalidAnswer if a rule is broken. */
  judge(input: Input, answer: Answer): number;
  writeAnswer(input: Input, answer: Answer): string;
  /** Any valid answer. Each restart asks for a new one. */
  firstAnswer(input: Input, random: Random): Answer;
  /** Moves by name that change `answer` in place and keep it valid. Only they change it, so they may keep caches. */
  moves(input: Input, answer: Answer, random: Random): Record<string, Move>;

  /** `structuredClone` by default. */
  copy?(answer: Answer): Answer;
  /** An objective that no answer can beat. An answer that meets it is optimal, and its search ends. */
  bound?(input: Input): number;
  /** The contest's formula. With none, a test is scored against the best that the workspace has seen. */
  score?: { max: number; of(input: Input, objective: number): number };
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

const REQUIRED = ['readInput', 'readAnswer', 'judge', 'writeAnswer', 'firstAnswer', 'moves'] as const;

/** Modules are not type-checked as they load. */
function checkShape(problem: Partial<Problem<unknown, unknown>>): void {
  if (problem.goal !== 'minimize' && problem.goal !== 'maximize')
    throw new Error("goal must be 'minimize' or 'maximize'");
  const lacking = REQUIRED.find((method) => typeof problem[method] !== 'function');
  if (lacking) throw new Error(`defineTask needs a function ${lacking}`);
}

function readWhole<Value>(source: Source, read: (reader: NumberReader, text: string) => Value): Value {
  const reader = new NumberReader(source);
  const value = read(reader, source.text);
  if (reader.hasBegun) reader.end();
  return value;
}

function objectiveOf<Input, Answer>(problem: Problem<Input, Answer>, input: Input, answer: Answer): number {
  const objective = problem.judge(input, answer);
  if (!Number.isFinite(objective)) throw new Error(`judge must return a number, not ${objective}`);
  return objective;
}

function landscapeOf<Input, Answer>(
  problem: Problem<Input, Answer>,
  { input, bound }: Instance<Input>,
  sample: Answer,
): Landscape<Answer> {
  return {
    sign: problem.goal === 'minimize' ? 1 : -1,
    bound,
    size: problem.writeAnswer(input, sample).split(/\s+/).length,
    objectiveOf: (answer) => objectiveOf(problem, input, answer),
    start: (random) => problem.firstAnswer(input, random),
    copy: (answer) => problem.copy?.(answer) ?? structuredClone(answer),
    movesOn: (answer, random) => problem.moves(input, answer, random),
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
export function defineTask<Input, Answer>(
  problem: Problem<Input, Answer>,
): TaskDefinition<Instance<Input>, Answer, Notes> {
  checkShape(problem);
  const { goal, score, generator } = problem;
  return {
    goal,
    generator,

    readInput(source) {
      const input = readWhole(source, (reader, text) => problem.readInput(reader, text));
      return [{ input, bound: problem.bound?.(input) }];
    },
    readAnswer: ({ input }, source) =>
      readWhole(source, (reader, text) => problem.readAnswer(input, reader, text)),
    judge: ({ input }, answer) => objectiveOf(problem, input, answer),
    writeAnswer: ({ input }, answer) => problem.writeAnswer(input, answer),
    assess({ input, bound }, objective, _, bestSeen) {
      const formula = score && { maxScore: score.max, pointsFor: (value: number) => score.of(input, value) };
      return assessOwn({ goal, bound, formula }, objective, bestSeen);
    },

    firstLook: ({ input }) => ({
      answer: problem.firstAnswer(input, new Random('first')),
      notes: { moves: {} },
    }),
    search(instance, context) {
      const { tallies, isRepeat } = explore(landscapeOf(problem, instance, context.best), context);
      return { notes: { moves: Object.fromEntries(tallies) }, isRepeat };
    },
    mergeNotes: (_, known, found) => mergeNotes(known, found),
    details: ({ moves }) => Object.entries(moves).map(([move, tally]) => ({ move, ...tally })),
    draw: ({ input }, answer) => problem.draw?.(input, answer) ?? [],
  };
}
