import type { Random } from '../../base/random.js';
import { InvalidAnswer } from '../../model/task.js';
import type { Landscape, Moves } from '../landscape.js';
import type { KnownShape } from '../shapes/known.js';
import { Evaluator } from './incremental/evaluator.js';
import { type PairTable, tablesOf } from './pairs/table.js';
import type { Family } from './statement/families.js';
import { Frame } from './statement/frame.js';
import { checkPurity, checkShapes, judge } from './statement/judge.js';
import type { Statement } from './statement/statement.js';
import { LabelPart } from './parts/label-part.js';
import { fillGreedily } from './walk/greedy.js';
import { ModelWalk } from './walk/model-walk.js';

/** What a task may add to the search of its model. */
export interface Extras<State> extends Pick<Landscape<State>, 'bound' | 'settings'> {
  first?: (random: Random) => State;
  moves?: (state: State, random: Random) => Moves;
}

interface ModelLandscape<State> extends Landscape<State> {
  statement: Statement;
}

/** In the types that the moves are quickest on, whatever kind of array it was. */
function copyOf({ kind }: KnownShape, part: unknown): unknown {
  if (kind === 'lists') return (part as number[][]).map((list) => Array.from(list));
  return kind === 'subset' ? new Uint8Array(part as number[]) : new Int32Array(part as number[]);
}

/** A subset is written as its chosen items, since they are often few. */
function plainOf({ kind }: KnownShape, part: unknown): unknown[] {
  const entries = Array.from(part as unknown[]);
  return kind === 'subset' ? entries.flatMap((flag, item) => (flag ? item : [])) : entries;
}

function partOf(shape: KnownShape, plain: unknown[]): unknown {
  if (shape.kind !== 'subset') return copyOf(shape, plain);
  const flags = new Uint8Array(shape.size);
  for (const item of plain as number[]) flags[item] = 1;
  return flags;
}

const tablesByStatement = new WeakMap<Statement, Map<Family, PairTable>>();

/** Made when a search first needs them, from any state. */
export function tablesFor(statement: Statement, state: unknown): Map<Family, PairTable> {
  const tables = tablesByStatement.get(statement) ?? tablesOf(new Frame(statement, state));
  tablesByStatement.set(statement, tables);
  return tables;
}

/** Each walk starts from nothing but the tables of pairs, which never change. So no walk depends on those before it. */
export function evaluatorOf(statement: Statement, state: unknown): Evaluator {
  checkShapes(statement, state);
  return new Evaluator(statement, state, tablesFor(statement, state));
}

export function statementOf<State>(landscape: Landscape<State>): Statement | undefined {
  return (landscape as Partial<ModelLandscape<State>>).statement;
}

/** The landscape must be a model's. */
export function walkOf<State>(landscape: Landscape<State>, state: State, random: Random): ModelWalk<State> {
  const evaluator = evaluatorOf((landscape as ModelLandscape<State>).statement, state);
  return new ModelWalk(evaluator, state, landscape.copy(state), random, landscape.moves(state, random));
}

/** The shapes' own first answer, with each subset that rules bear on filled greedily. */
function firstOf(statement: Statement, random: Random): unknown {
  const state = statement.assemble(({ shape }) => shape.first(random));
  const parts = statement.split(state);
  const hasRules = statement.families.some(({ kind }) => kind === 'rule');
  let evaluator: Evaluator | undefined;
  statement.parts.forEach((part, index) => {
    if (!hasRules || !(part instanceof LabelPart) || part.shape.kind !== 'subset' || !part.shape.canFlip)
      return;
    if (!evaluator) checkPurity(statement, state);
    fillGreedily((evaluator ??= evaluatorOf(statement, state)), part, parts[index] as Uint8Array, random);
  });
  return state;
}

/** A statement as the search sees it. */
export function landscapeOfModel<State>(statement: Statement, extras: Extras<State>): ModelLandscape<State> {
  const { parts, families, sign } = statement;
  const {
    bound,
    settings,
    first = (random: Random): State => firstOf(statement, random) as State,
    moves = () => ({}),
  } = extras;
  const objectiveOf = (state: State): number => judge(statement, state).objective;
  function copy(state: State): State {
    const own = statement.split(state);
    return statement.assemble(({ shape }, index) => copyOf(shape, own[index])) as State;
  }
  const isGuided = families.some(({ kind }) => !['sum', 'total', 'simulation'].includes(kind));
  const landscape: ModelLandscape<State> = {
    statement,
    sign,
    bound,
    settings,
    first,
    moves,
    copy,
    sizeOf: () => parts.reduce((sum, { size }) => sum + size, 1),
    objectiveOf,
    objectiveOrNaN(state) {
      try {
        return objectiveOf(state);
      } catch (error) {
        if (error instanceof InvalidAnswer) return NaN;
        throw error;
      }
    },
    tracker: { isGuided, start: (state, random) => walkOf(landscape, state, random) },
    write: (state) =>
      JSON.stringify(statement.split(state).map((own, index) => plainOf(parts[index].shape, own))),
    read(text) {
      try {
        const plain = JSON.parse(text) as unknown[][];
        const state = statement.assemble(({ shape }, index) => partOf(shape, plain[index])) as State;
        checkShapes(statement, state);
        return state;
      } catch {
        return undefined;
      }
    },
  };
  return landscape;
}
