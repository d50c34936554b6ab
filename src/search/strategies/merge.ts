// A reheat that is worse as a whole nearly always holds parts that are better. Where terms join only items that lie
// close together, those parts share no term, so each can be kept or dropped by itself.
import { clamp } from '../../base/numbers.js';
import type { Budget } from '../../base/budget.js';
import { temperatureIn } from '../anneal.js';
import { statementOf, tablesFor } from '../terms/landscape.js';
import { isLocal, PairField } from '../terms/pairs/field.js';
import type { Statement } from '../terms/statement/statement.js';
import type { Outcome, Search, Strategy } from './strategy.js';

/** With fewer items, the difference of two answers is all one part. */
const FEWEST_ITEMS = 1000;
/**
 * A reheat's passes over the items: at first, and at most. Each one that gains nothing makes the next `growth` times as
 * long, since what is left to gain lies in larger parts.
 */
const SWEEPS = { first: 40, most: 2000, growth: 1.01 };
/** A reheat starts where this share of the tries go uphill, once `settled` passes are over. It ends `span` times colder. */
const HEAT = { climbing: 0.022, settled: 3, span: 5 };
/** The slices that last ended leave their answers, for those that ran beside them to merge in. */
const KEPT_STATES = 8;

interface Memory {
  heat: number;
  sweeps: number;
  /** As text, the newest last. */
  states: string[];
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
function reheat(field: PairField, heat: number, sweeps: number, budget: Budget): number {
  const range = { hot: heat, cold: heat / HEAT.span };
  let climbing = HEAT.climbing;
  for (let sweep = 0; sweep < sweeps && !budget.isCutShort; sweep++) {
    const share = field.sweep(temperatureIn(range, sweep / (sweeps - 1)));
    if (sweep === HEAT.settled) climbing = share;
    budget.spend(field.size);
  }
  return heat * clamp((HEAT.climbing / climbing) ** 0.25, 0.5, 2);
}

function run<State>(search: Search<State>, memory: Memory | undefined): Outcome<Memory> {
  const { landscape, budget, best, random } = search;
  const statement = statementOf(landscape);
  const tables = statement ? [...tablesFor(statement, best.state).values()] : [];
  if (!statement || tables.length < statement.families.length || !isLocal(tables, random))
    return { isUnsuited: true };
  const labelsOf = (state: State): Int32Array => Int32Array.from(statement.split(state)[0] as Int32Array);
  const field = new PairField(tables, labelsOf(best.state), statement.sign, random);
  const current = (): State => landscape.copy(statement.assemble(() => field.labels) as State);
  for (const text of memory?.states ?? []) {
    const other = landscape.read(text);
    if (other !== undefined) field.takeBetterParts(labelsOf(other));
  }
  budget.endSetUp();
  let { heat, sweeps } = memory ?? { heat: field.typicalRise() / 4, sweeps: SWEEPS.first };
  const before = field.labels.slice();
  do {
    before.set(field.labels);
    const { cost } = field;
    heat = reheat(field, heat, Math.floor(sweeps), budget);
    field.takeBetterParts(before);
    if (field.cost >= cost) sweeps = Math.min(sweeps * SWEEPS.growth, SWEEPS.most);
    if (field.cost < best.cost) best.consider(current(), field.cost, true);
  } while (!budget.isSpent && !best.isOptimal);
  return { memory: { heat, sweeps, states: [landscape.write(current())] } };
}

/** Reheats the best answer again and again, and keeps each part of the result that is no worse. */
export const merge: Strategy<Memory> = {
  name: 'merge',
  isSteady: true,
  suits: ({ statement }) => statement !== undefined && suits(statement),
  run,
  merge: (known, found) => ({ ...found, states: [...known.states, ...found.states].slice(-KEPT_STATES) }),
};
