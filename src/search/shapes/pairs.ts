import type { Random } from '../../base/random.js';
import type { NeighbourTable } from './neighbours.js';

/** How far apart the two of a near pair may be. A longer reach finds more changes, but fewer of them are small. */
export const REACH = 6;

/**
 * A way to draw the two things that a move changes, from what it is `given`. It draws from fixed ranges, so that the
 * search can sweep them.
 */
export abstract class Pairs<Given = unknown> {
  first = 0;
  second = 0;

  constructor(protected readonly given: Given) {}

  abstract draw(): void;
}

/** Ways to draw, by the suffix of their moves' names, such as `Near`. The search learns which pay. */
export type Draws = Record<string, Pairs>;

/** Any two different numbers: the first under `size`, the second under `secondSize`, which is no less. */
export class AnyPairs extends Pairs<{ random: Random; size: number; secondSize: number }> {
  draw(): void {
    const { random, size, secondSize } = this.given;
    this.first = random.below(size);
    const other = random.below(secondSize - 1);
    this.second = other < this.first ? other : other + 1;
  }
}

/** An item and one of its neighbours. */
class NeighbourPairs extends Pairs<{ random: Random; items: Int32Array; partners: Int32Array }> {
  draw(): void {
    const { random, items, partners } = this.given;
    const pair = random.below(items.length);
    this.first = items[pair];
    this.second = partners[pair];
  }
}

/** The draw for the moves named `...Neighbours`, or none if no item has a neighbour. */
export function neighbourDraws(random: Random, { items, partners }: NeighbourTable): Draws {
  return items.length > 0 ? { Neighbours: new NeighbourPairs({ random, items, partners }) } : {};
}

/** A step of 1 to `REACH` places, either way. */
export function drawNearStep(random: Random): number {
  const step = random.below(2 * REACH) - REACH;
  return step < 0 ? step : step + 1;
}
