// A reheat that is worse as a whole nearly always holds parts that are better. Where terms join only items that lie
// close together, those parts share no term, so each can be kept or dropped by itself.
import { Random } from '../../../base/random.js';
import type { Numbers } from '../../shapes/order.js';
import { statementOf, tablesFor } from '../../terms/landscape.js';
import type { Graph } from '../../terms/pairs/graph.js';
import type { Statement } from '../../terms/statement/statement.js';
import { mergePools, Pool, type SavedPool } from '../pool.js';
import type { Outcome, Search, Strategy } from '../strategy.js';
import { Field, isLocal, type LabelPrices } from './field.js';
import { FlipPrices, graphOf, pricesToLearn } from './flip-prices.js';
import { type Fit, Rounds } from './rounds.js';
import { pricesOfTables } from './table-prices.js';

/** With fewer items, the difference of two answers is all one part. */
const FEWEST_ITEMS = 1000;
/** A task's own move is searched for neighbours only in a slice that is this many times as long as that takes. */
const SLICE_PER_LEARNING = 5;

export interface MergeMemory extends Fit {
  /** Slices that ran side by side each leave their answer here, for the next to merge. */
  pool?: SavedPool;
}

/** One part with a few labels for each item, and only sums to weigh them by. */
function suits({ parts, families }: Statement): boolean {
  const [{ shape }] = parts;
  const isFree =
    shape.kind === 'subset' ? shape.canFlip : shape.kind === 'labels' && !shape.labelling.keepsCounts;
  return (
    parts.length === 1 && isFree && shape.size >= FEWEST_ITEMS && families.every(({ kind }) => kind === 'sum')
  );
}

/** A state whose labels the prices change, and a way to read those of another. */
interface Labelled<State> {
  state: State;
  prices: LabelPrices;
  labelsOf(state: State): Numbers;
}

export function mergeByParts<State>(
  search: Search<State>,
  labelled: Labelled<State>,
  memory: MergeMemory | undefined,
): MergeMemory {
  const { landscape, budget, best, random } = search;
  const { state, prices } = labelled;
  const field = new Field(prices, landscape.sign * landscape.objectiveOf(state), random);
  const pool = new Pool(landscape, memory?.pool, Infinity, () => 0);
  for (const other of [best, ...pool.members]) field.takeBetterParts(labelled.labelsOf(other.state));
  pool.clear();
  budget.endSetUp();
  const rounds = new Rounds(field, memory, budget, random);
  do {
    rounds.next();
    best.consider(state, field.cost);
  } while (!budget.isSpent && !best.isOptimal);
  pool.add(state, field.cost);
  return { ...rounds.fit, pool: pool.changes };
}

export function joinedMemories(known: MergeMemory | undefined, found: MergeMemory): MergeMemory {
  return { ...found, pool: mergePools(known?.pool, found.pool) };
}

function ofModel<State>({ landscape, best, random }: Search<State>): Labelled<State> | undefined {
  const statement = statementOf(landscape);
  const tables = statement ? [...tablesFor(statement, best.state).values()] : [];
  if (
    !statement ||
    tables.length < statement.families.length ||
    !isLocal(
      tables.map(({ graph }) => graph),
      random,
    )
  )
    return undefined;
  const labelsOf = (state: State): Numbers => statement.split(state)[0] as Numbers;
  const prices = pricesOfTables(tables, Int32Array.from(labelsOf(best.state)), statement.sign);
  return { state: statement.assemble(() => prices.labels) as State, prices, labelsOf };
}

/** By a test's `write`, which stands for its landscape. Null if its items are not local. */
const learntGraphs = new WeakMap<object, Graph | null>();

/** Undefined unless a task's only move flips one of many flags, and those are local. The slice will have about `steps`. */
export function ofOwnMove<State>(
  { landscape, best, budget }: Search<State>,
  steps: number,
): Labelled<State> | undefined {
  // eslint-disable-next-line @typescript-eslint/unbound-method -- it is only a key
  const key = landscape.write;
  const size = (best.state as Partial<Numbers> | null)?.length ?? 0;
  const isTooShort = !(steps >= SLICE_PER_LEARNING * pricesToLearn(size));
  if (size < FEWEST_ITEMS || isTooShort || learntGraphs.get(key) === null) return undefined;
  if (!learntGraphs.has(key)) {
    // It must not rest on the slice that came first to this thread, or `--steps` would not repeat.
    const random = new Random('graph');
    const probed = FlipPrices.of(landscape, landscape.first(random));
    const graph = probed && graphOf(probed, budget);
    if (!budget.isStopped) learntGraphs.set(key, graph && isLocal([graph], random) ? graph : null);
  }
  const [graph, state] = [learntGraphs.get(key), landscape.copy(best.state)];
  const prices = graph && FlipPrices.of(landscape, state);
  if (!prices) return undefined;
  prices.graphs = [graph];
  return { state, prices, labelsOf: (other) => other as Numbers };
}

/** Reheats the best answer again and again, and keeps each part of the result that is no worse. */
export const merge: Strategy<MergeMemory> = {
  name: 'merge',
  slices: 'steady',
  suits: ({ statement }) => statement !== undefined && suits(statement),
  run(search, memory): Outcome<MergeMemory> {
    const labelled = ofModel(search);
    return labelled ? { memory: mergeByParts(search, labelled, memory) } : { isUnsuited: true };
  },
  merge: joinedMemories,
};
