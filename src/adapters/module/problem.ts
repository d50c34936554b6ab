import type { Random } from '../../base/random.js';
import type { NumberReader } from '../../base/text/number-reader.js';
import type { Parameters, Values } from '../../model/parameters.js';
import type { Picture } from '../../model/picture.js';
import type { Goal } from '../../model/scoring.js';
import type { Generator } from '../../model/task.js';
import type { CoolingSettings, Moves, Shape } from '../../search/landscape.js';
import { checkParameters } from '../check-parameters.js';
import type { FunctionSolvers } from './function-solver.js';

/** What `readInput` is told besides the input's text. */
export interface InputFacts {
  /** The input's name, as in a selector. */
  name: string;
  /** The text of `NAME.ans`, if there is one. */
  reference: string | undefined;
}

export interface ScoreFormula<Input> {
  /** Full marks. A test that has them is searched no more. */
  max?: number | ((input: Input) => number | undefined);
  /**
   * Gives nothing if the points are not known. `best` is the figure in best-known.csv or, with none, the best that
   * the workspace has seen.
   */
  of(input: Input, objective: number, best: number): number | null | undefined;
}

/** A task defined by its rules, with moves for Ratchet's search or solvers of its own. */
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
  shape?(input: Input, tables: Tables, parameters: Values): Shape<Answer>;
  /** Any valid answer, in place of the shape's. Each restart asks for a new one. */
  firstAnswer?(input: Input, random: Random, tables: Tables, parameters: Values): Answer;
  /**
   * Moves by name, beside the shape's, that change `answer` in place and keep it valid. Only moves change it, so they
   * may keep caches.
   */
  moves?(input: Input, answer: Answer, random: Random, tables: Tables, parameters: Values): Moves;
  /**
   * What the search follows in place of the objective, towards the same goal. Moves then price changes in the guide,
   * and they and the first answer may break rules. Only valid answers are saved.
   */
  guide?(input: Input, answer: Answer, tables: Tables, parameters: Values): number;
  /** Numbers and choices that Ratchet tunes. The functions above, and `cooling`, get their values last. */
  parameters?: Parameters;
  /** Functions by name that find answers, beside the moves or in their place. */
  solvers?: FunctionSolvers<Input, Answer, Tables>;

  /** Fixes what Ratchet would otherwise fit. */
  cooling?(input: Input, tables: Tables, parameters: Values): CoolingSettings;
  /** `structuredClone` by default. */
  copy?(answer: Answer): Answer;
  /** An objective that no answer can beat. An answer that meets it is optimal, and its search ends. */
  bound?(input: Input): number;
  /** The contest's points: the objective itself, a share of the best known figure out of 100, or a formula. */
  score?: 'objective' | 'relative' | ScoreFormula<Input>;
  draw?(input: Input, answer: Answer): Picture[];
  generator?: Generator;
}

const REQUIRED = ['readInput', 'readAnswer', 'judge', 'writeAnswer'] as const;
const OPTIONAL = ['shape', 'firstAnswer', 'moves'] as const;

/** Checks what the compiler would, since a task's module is not type-checked as it loads. */
export function checkMembers<Input, Answer, Tables>(
  problem: Partial<Problem<Input, Answer, Tables>>,
  definer = 'defineTask',
): void {
  if (problem.goal !== 'minimize' && problem.goal !== 'maximize')
    throw new Error("goal must be 'minimize' or 'maximize'");
  const required = [...REQUIRED, ...OPTIONAL.filter((method) => problem[method] !== undefined)];
  if (problem.moves && !problem.shape) required.push('firstAnswer');
  const lacking = required.find((method) => typeof problem[method] !== 'function');
  if (lacking) throw new Error(`${definer} needs a function ${lacking}`);
  checkParameters('the moves', problem.parameters);
  const score: unknown = problem.score ?? 'objective';
  if (score !== 'objective' && score !== 'relative' && typeof (score as { of?: unknown }).of !== 'function')
    throw new Error("score must be 'objective', 'relative' or { max, of(input, objective) }");
}
