import type { Random } from '../../../base/random.js';
import type { Landscape, Tracking } from '../../landscape.js';
import { isLists, type ListShape } from '../../shapes/known.js';
import type { NeighbourTable } from '../../shapes/neighbours.js';
import { statementOf, walkOf } from '../../terms/landscape.js';
import { ListPart } from '../../terms/parts/list-part.js';
import type { Statement } from '../../terms/statement/statement.js';
import { isOverLinks, linksOf } from '../../terms/walk/links.js';
import { ListSearch } from '../../terms/walk/list-search.js';
import type { Outline } from '../strategy.js';
import { limitsOf } from './limits.js';
import { linksIn, LinkTable } from './link-table.js';
import { ModelLists } from './model-lists.js';
import { Ruin, type RuinRules } from './move.js';
import { CostedLists, LinkedLists } from './priced-lists.js';

/** Each item that a ruin moves shifts the rest of its list, which is too slow where lists are longer than this. */
const LONGEST_LISTS = 1000;

/** A landscape whose answer is one `lists`. */
export interface Ruinable<State> {
  size: number;
  neighbours: NeighbourTable;
  listsOf(state: State): number[][];
  /** The state shares the arrays. */
  stateOf(lists: number[][]): State;
  /** The landscape for a walk whose only move is a ruin around these items. */
  around(centres: ArrayLike<number>, startsValid: boolean): Landscape<State>;
}

/** It needs lists, a price for changing one, and something that says which items are close. */
export function canRuin({ shape, statement }: Outline): boolean {
  if (!isLists(shape) || shape.namesMoves || shape.size < 2 || shape.size > LONGEST_LISTS * shape.listCount)
    return false;
  if (!statement) return shape.cost !== undefined && shape.neighbours !== undefined;
  return (
    shape.neighbours !== undefined ||
    statement.families.some((family) => isOverLinks(family, statement.parts[0]))
  );
}

function ofTask<State>(landscape: Landscape<State>, shape: ListShape): Ruinable<State> | undefined {
  const { size, cost, canLeaveOut } = shape;
  const [neighbours, { sign }] = [shape.neighbours?.(), landscape];
  if (!cost || !neighbours) return undefined;
  const table = new LinkTable(linksIn(cost, sign), size);
  function listsOf(state: State): number[][] {
    shape.check(state as number[][]);
    return state as number[][];
  }
  const around = (centres: ArrayLike<number>): Landscape<State> => ({
    ...landscape,
    moves(state, random) {
      const priced = new CostedLists(listsOf(state), size, cost, sign, table);
      return { ruin: new Ruin(priced, { neighbours, sign, canLeaveOut, centres }, random) };
    },
  });
  return { size, neighbours, listsOf, stateOf: (lists) => lists as State, around };
}

function ofModel<State>(landscape: Landscape<State>, statement: Statement): Ruinable<State> | undefined {
  const { sign, families, parts } = statement;
  const [part] = parts;
  if (!(part instanceof ListPart) || !isLists(part.shape)) return undefined;
  const { size, canLeaveOut } = part.shape;
  const links = linksOf(statement, part);
  const neighbours = part.shape.neighbours?.() ?? links?.wide;
  if (!neighbours) return undefined;
  const [table, limits] = [links && new LinkTable(links.cost, size), limitsOf(statement)];
  const isLinked = families.every(
    (family) =>
      isOverLinks(family, part) || limits.some(({ rule, total }) => family === rule || family === total),
  );
  const listsOf = (state: State): number[][] => statement.split(state)[0] as number[][];
  function around(centres: ArrayLike<number>, startsValid: boolean): Landscape<State> {
    const rules = { neighbours, sign, canLeaveOut, centres } as RuinRules;
    if (table && isLinked && startsValid) {
      const priced = (state: State): LinkedLists => new LinkedLists(listsOf(state), size, table, limits);
      return {
        ...landscape,
        tracker: undefined,
        moves: (state, random) => ({ ruin: new Ruin(priced(state), rules, random) }),
      };
    }
    const start = (state: State, random: Random): Tracking<State> =>
      walkOf(landscape, state, random).withOnly('ruin', ([search]) => {
        if (!(search instanceof ListSearch)) throw new Error('only lists can be ruined');
        return new Ruin(new ModelLists(search, table, limits), rules, random);
      });
    return { ...landscape, tracker: { isGuided: true, start } };
  }
  return { size, neighbours, listsOf, stateOf: (lists) => statement.assemble(() => lists) as State, around };
}

/** Undefined if a closer look shows that nothing says which items are close. */
export function ruinableOf<State>(landscape: Landscape<State>): Ruinable<State> | undefined {
  const statement = statementOf(landscape);
  if (statement) return ofModel(landscape, statement);
  return isLists(landscape.shape) ? ofTask(landscape, landscape.shape) : undefined;
}
