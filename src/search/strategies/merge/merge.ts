// A reheat that is worse as a whole nearly always holds parts that are better. Where terms join only items that lie
// close together, those parts share no term, so each can be kept or dropped by itself.
import type { Budget } from '../../../base/budget.js';
import { clamp } from '../../../base/numbers.js';
import { Random } from '../../../base/random.js';
import { temperatureIn } from '../../anneal.js';
import { isNear } from '../../landscape.js';
import type { Numbers } from '../../shapes/order.js';
import { statementOf, tablesFor } from '../../terms/landscape.js';
import type { Graph } from '../../terms/pairs/graph.js';
import type { Statement } from '../../terms/statement/statement.js';
import { mergePools, Pool, type SavedPool } from '../pool.js';
import type { Outcome, Search, Strategy } from '../strategy.js';
import { Field, isLocal, type LabelPrices } from './field.js';
import { FlipPrices, graphOf, pricesToLearn } from './flip-prices.js';
import { TablePrices, TwoLabelPrices } from './table-prices.js';

/** With fewer items, the difference of two answers is all one part. */
const FEWEST_ITEMS = 1000;
/**
 * A reheat's passes over the items: at first, and at most. Each one that gains nothing makes the next `growth` times as
 * long, since what is left to gain lies in larger parts.
 */
const SWEEPS = { first: 50, most: 2000, growth: 1.01 };
/** A reheat starts where this share of the tries go uphill, once `settled` passes are over. It ends `span` times colder. */
const HEAT = { climbing: 0.018, settled: 3, span: 5 };
/** A task's own move is searched for neighbours only in a slice that is this many times as long as that takes. */
const SLICE_PER_LEARNING = 5;

export interface MergeMemory {
  heat: number;
  sweeps: number;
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

/** Returns the first temperature for the next reheat. */
function reheat(field: Field, heat: number, sweeps: number, budget: Budget): number {
  const range = { hot: heat, cold: heat / HEAT.span };
  let climbing = HEAT.climbing;
  for (let sweep = 0; sweep < sweeps && !budget.isCutShort; sweep++) {
    const share = field.sweep(temperatureIn(range, sweep / (sweeps - 1)));
    if (sweep === HEAT.settled) climbing = share;
    budget.spend(field.size);
  }
  return heat * clamp((HEAT.climbing / climbing) ** 0.25, 0.5, 2);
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
  let { heat, sweeps } = memory ?? { heat: field.typicalRise() / 4, sweeps: SWEEPS.first };
  const before = new Int32Array(field.size);
  do {
    before.set(prices.labels);
    const { cost } = field;
    heat = reheat(field, heat, Math.floor(sweeps), budget);
    field.takeBetterParts(before);
    if (field.cost >= cost || isNear(field.cost, cost))
      sweeps = Math.min(sweeps * SWEEPS.growth, SWEEPS.most);
    best.consider(state, field.cost);
  } while (!budget.isSpent && !best.isOptimal);
  pool.add(state, field.cost);
  return { heat, sweeps, pool: pool.changes };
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
  const prices = new (tables[0].matrix.size === 2 ? TwoLabelPrices : TablePrices)(
    tables,
    Int32Array.from(labelsOf(best.state)),
    statement.sign,
  );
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
