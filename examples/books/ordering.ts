// Where order matters: change it, repair the assignment of books, and take both back if Ratchet says so.
import type { Moves, Random, UndoableMove } from 'ratchet-opt';
import { Assignment } from './assignment.js';
import { capacityOf, type Input, type Plan } from './rules.js';
import type { Tables } from './tables.js';

/** How many places a library that is signed up in time may move at once. */
const REACH = 10;

function swap(order: number[], from: number, to: number): void {
  const id = order[from];
  order[from] = order[to];
  order[to] = id;
}

function shift(order: number[], from: number, to: number): void {
  for (const step = Math.sign(to - from); from !== to; from += step) swap(order, from, from + step);
}

export function orderingMoves(input: Input, { order, shipper }: Plan, random: Random, tables: Tables): Moves {
  const { libraries } = input;
  const { ranked } = tables;
  // With every library in the order, adding or dropping one is only a move across the deadline.
  const listed = new Set(order);
  for (const id of ranked) if (!listed.has(id)) order.push(id);
  const capacities = new Int32Array(libraries.length);

  /** Sets `capacities`. Returns how many libraries are signed up in time. */
  function schedule(): number {
    capacities.fill(0);
    let { days } = input;
    let count = 0;
    for (; count < order.length && (days -= libraries[order[count]].signup) > 0; count++) {
      capacities[order[count]] = capacityOf(libraries[order[count]], days);
    }
    return count;
  }

  let inTime = schedule();
  const assignment = new Assignment(input, tables, shipper!, capacities);

  /** Moves one of the `candidates` best libraries. One that is too late goes to one of the last `places`. */
  function reorder(change: typeof swap, candidates: number, places = Infinity): UndoableMove {
    let [from, to, wasInTime] = [0, 0, 0];
    return {
      make() {
        from = order.indexOf(ranked[random.below(candidates)]);
        if (from < inTime) to = from + random.between(-REACH, REACH);
        else to = inTime - random.between(0, Math.min(places, inTime));
        if (to < 0 || to >= order.length || to === from) return NaN;
        change(order, from, to);
        wasInTime = inTime;
        inTime = schedule();
        assignment.begin();
        assignment.resize(capacities);
        // Trades change the prices, so a second round finds more.
        for (let round = 0; round < 2; round++) {
          if (to < inTime) assignment.trade(order[to]);
          if (from < inTime) assignment.trade(order[from]);
        }
        return assignment.gain;
      },
      undo() {
        change(order, to, from);
        inTime = wasInTime;
        assignment.undo();
      },
    };
  }

  function trade(): number {
    if (inTime === 0) return NaN;
    assignment.begin();
    assignment.trade(order[random.below(inTime)]);
    return assignment.gain;
  }

  const shortlist = Math.min(2 * tables.first.order.length + 1, libraries.length);
  return {
    swap: reorder(swap, shortlist),
    shift: reorder(shift, shortlist),
    swapAny: reorder(swap, libraries.length),
    // A small library ranks low, and may yet be the best for the last few days.
    swapLast: reorder(swap, libraries.length, 1),
    trade: { make: trade, undo: () => assignment.undo() },
  };
}
