import type { Random } from '../../base/random.js';
import type { Values } from '../../model/parameters.js';
import type { TaskDefinition } from '../../model/task.js';
import { isNear, type Moves, type Shape } from '../../search/landscape.js';
import type { KnownShape, ListShape, PermutationShape } from '../../search/shapes/known.js';
import type { Notes } from '../../search/strategies/notes.js';
import { landscapeOfModel } from '../../search/terms/landscape.js';
import type { LabelsView, ListsView, Model, OrderView } from '../../search/terms/model.js';
import { judge } from '../../search/terms/statement/judge.js';
import { Statement } from '../../search/terms/statement/statement.js';
import { type Instance, taskWith } from './define.js';
import { checkMoves, checkSettings } from './landscape.js';
import { checkMembers, type Problem } from './problem.js';

/** One shape, or several by name. */
export type Shapes = KnownShape | Record<string, KnownShape>;

export type StateOf<Given> =
  Given extends Shape<infer State> ? State : { [Name in keyof Given]: StateOf<Given[Name]> };

export type ViewOf<Given> = Given extends PermutationShape
  ? OrderView
  : Given extends ListShape
    ? ListsView
    : Given extends KnownShape
      ? LabelsView
      : { [Name in keyof Given]: ViewOf<Given[Name]> };

/** A task whose objective and rules are stated as terms. */
export interface ModelProblem<Input, Given extends Shapes, Answer, Tables = undefined> extends Omit<
  Problem<Input, Answer, Tables>,
  'judge' | 'shape' | 'firstAnswer' | 'moves' | 'guide' | 'copy'
> {
  /** What is searched. Without `decode`, it is also what `readAnswer` gives and `writeAnswer` takes. */
  shape(input: Input): Given;
  /** Declares the terms, rules and totals. It is called once for an input, and not for each answer. */
  model(input: Input, answer: ViewOf<Given>, model: Model): void;

  /** Turns what is searched into an answer of another form, which `judge` then judges. */
  decode?(this: void, input: Input, searched: StateOf<Given>): Answer;
  judge?(this: void, input: Input, answer: Answer): number;

  /** In place of the shapes' own. It may break rules. */
  firstAnswer?(this: void, input: Input, random: Random, tables: Tables, parameters: Values): StateOf<Given>;
  /** Beside the shapes' own. The answer that they are given may break rules. */
  moves?(
    this: void,
    input: Input,
    answer: StateOf<Given>,
    random: Random,
    tables: Tables,
    parameters: Values,
  ): Moves;
}

function checkModelMembers(problem: Partial<Record<string, unknown>>): void {
  const lacking = ['shape', 'model', ...(problem.decode ? ['decode', 'judge'] : [])].find(
    (member) => typeof problem[member] !== 'function',
  );
  if (lacking) throw new Error(`defineModel needs a function ${lacking}`);
  const derived = ['guide', 'copy', ...(problem.decode ? [] : ['judge'])].find((member) => problem[member]);
  if (derived) throw new Error(`defineModel derives its ${derived} from the model, so leave that out`);
}

/** Makes a task from a problem's terms. They give the judge, its messages, and the price of every move. */
export function defineModel<Input, Given extends Shapes, Answer, Tables = undefined>(
  problem: ModelProblem<Input, Given, Answer, Tables>,
): TaskDefinition<Instance<Input>, Answer, Notes> {
  checkModelMembers({ ...problem });
  const [byObject, byValue] = [new WeakMap<object, Statement>(), new Map<unknown, Statement>()];
  const faults = {};
  function statementOf(input: Input): Statement {
    const known = (typeof input === 'object' && input !== null ? byObject : byValue) as typeof byValue;
    const statement =
      known.get(input) ??
      new Statement(
        problem.goal === 'minimize' ? 1 : -1,
        problem.shape(input),
        (view, model) => problem.model(input, view as ViewOf<Given>, model),
        faults,
      );
    known.set(input, statement);
    return statement;
  }
  const { firstAnswer, moves, decode, ...rest } = problem;
  const rules: Problem<Input, Answer, Tables> = {
    ...rest,
    shape: undefined,
    judge: problem.judge ?? ((input, answer) => judge(statementOf(input), answer).objective),
  };
  checkMembers(rules, 'defineModel');
  const task = taskWith(rules, {
    hasMoves: true,
    decode,
    outlineOf(input) {
      const statement = statementOf(input);
      return { statement, shape: statement.parts.length === 1 ? statement.parts[0].shape : undefined };
    },
    landscapeOf: ({ input, bound }, tables, values) =>
      landscapeOfModel<StateOf<Given>>(statementOf(input), {
        bound,
        settings: checkSettings(problem.cooling?.(input, tables, values) ?? {}),
        first: firstAnswer && ((random) => firstAnswer(input, random, tables, values)),
        moves: moves && ((state, random) => checkMoves(moves(input, state, random, tables, values))),
      }),
  });
  return {
    ...task,
    termsOf({ input }, answer, notes) {
      const statement = statementOf(input);
      if (!decode) return [...judge(statement, answer).terms];
      // A file cannot be decoded backwards. The best searched state stands for it, if it gives this very answer.
      const state =
        notes?.form &&
        landscapeOfModel<StateOf<Given>>(statement, { bound: undefined, settings: {} }).read(
          notes.form.state,
        );
      if (!state) return [];
      const { objective, terms } = judge(statement, state);
      const isSame = problem.writeAnswer(input, decode(input, state)) === problem.writeAnswer(input, answer);
      return isSame && isNear(objective, rules.judge(input, answer)) ? [...terms] : [];
    },
  };
}
