import type { Random } from '../../base/random.js';
import type { NeighbourTable } from './neighbours.js';

/** How far apart the two of a near pair may be. A longer reach finds more changes, but fewer of them are small. */
export const REACH = 6;

/** A way to draw the two things that a move changes. It draws from fixed ranges, so that the search can sweep them. */
export interface Pairs {
  first: number;
  second: number;
  draw(): void;
}

/** Any two different numbers: the first under `size`, the second under `secondSize`, which is no less. */
export class AnyPairs implements Pairs {
  first = 0;
  second = 0;

  constructor(
    private readonly random: Random,
    private readonly size: number,
    private readonly secondSize: number = size,
  ) {}

  draw(): void {
    this.first = this.random.below(this.size);
    const other = this.random.below(this.secondSize - 1);
    this.second = other < this.first ? other : other + 1;
  }
}

/** An item and one of its neighbours. */
class NeighbourPairs implements Pairs {
  first = 0;
  second = 0;

  constructor(
    private readonly random: Random,
    private readonly table: NeighbourTable,
  ) {}

  draw(): void {
    const { items, partners } = this.table;
    const pair = this.random.below(items.length);
    this.first = items[pair];
    this.second = partners[pair];
  }
}

/** The draw for the moves named `...Neighbours`, or none if no item has a neighbour. */
export function neighbourDraws(random: Random, table: NeighbourTable): Record<string, Pairs> {
  return table.items.length > 0 ? { Neighbours: new NeighbourPairs(random, table) } : {};
}

/** A step of 1 to `REACH` places, either way. */
export function drawNearStep(random: Random): number {
  const step = random.below(2 * REACH) - REACH;
  return step < 0 ? step : step + 1;
}
