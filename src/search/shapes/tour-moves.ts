// Items are named as Lin and Kernighan name them. A move drops the edges t1-t2, t3-t4 and perhaps t5-t6, and joins
// t2 to t3, t4 to the next of them, and the last to t1. The drawn pair is t2 and t3.
import type { Random } from '../../base/random.js';
import type { Move } from '../landscape.js';
import type { Cycle } from './cycle.js';
import type { NeighbourTable } from './neighbours.js';
import type { Pairs } from './pairs.js';

export type Distance = (from: number, to: number) => number;

/** The longest run that Or-opt moves, as Or defined it. A longer one seldom fits between two neighbouring items. */
const LONGEST_RUN = 3;

export function twoOpt(cycle: Cycle, distance: Distance, pairs: Pairs, random: Random): Move {
  let t1 = 0;
  let t4 = 0;
  return {
    delta() {
      pairs.draw();
      const { first: t2, second: t3 } = pairs;
      const back = 2 * random.below(2) - 1;
      t1 = cycle.beside(t2, back);
      t4 = cycle.beside(t3, back);
      if (t3 === t1 || t4 === t2) return NaN;
      return distance(t2, t3) + distance(t4, t1) - distance(t1, t2) - distance(t3, t4);
    },
    apply: () => cycle.reversePath(t1, pairs.first, t4),
  };
}

/** An exchange of three edges. Its kinds differ in how they choose t5 and t6. */
abstract class ThreeEdges implements Move {
  protected t1 = 0;
  protected t2 = 0;
  protected t3 = 0;
  protected t4 = 0;
  protected t5 = 0;
  protected t6 = 0;
  /** The direction from t1 to t2. */
  protected step = 1;
  /** If t4 lies past t3, joining t2 to t3 closes a loop, which the third edge must open. */
  protected closesLoop = false;

  constructor(
    protected readonly cycle: Cycle,
    private readonly distance: Distance,
    private readonly pairs: Pairs,
    protected readonly random: Random,
    protected readonly table: NeighbourTable,
  ) {}

  abstract delta(): number;

  apply(): void {
    const { cycle, t1, t2, t3, t4, t5, t6 } = this;
    if (!this.closesLoop) {
      cycle.reversePath(t1, t2, t4);
      cycle.reversePath(t1, t4, t6);
    } else if (t6 === cycle.beside(t5, this.step)) {
      cycle.reversePath(t1, t2, t3);
      cycle.reversePath(t1, t3, t6);
      cycle.reversePath(t3, t5, t2);
    } else {
      cycle.reversePath(t1, t2, t6);
      cycle.reversePath(t2, t5, t3);
    }
  }

  /** False if t2 and t3 are joined already. */
  protected drawTwoEdges(): boolean {
    const { cycle, pairs } = this;
    pairs.draw();
    const sides = this.random.below(4);
    const step = (this.step = (sides & 2) - 1);
    const t2 = (this.t2 = pairs.first);
    const t3 = (this.t3 = pairs.second);
    this.closesLoop = (sides & 1) === 1;
    this.t1 = cycle.beside(t2, -step);
    this.t4 = cycle.beside(t3, this.closesLoop ? step : -step);
    return t3 !== this.t1 && t3 !== cycle.beside(t2, step);
  }

  protected price(): number {
    const { distance, t1, t2, t3, t4, t5, t6 } = this;
    const joined = distance(t2, t3) + distance(t4, t5) + distance(t6, t1);
    return joined - distance(t1, t2) - distance(t3, t4) - distance(t5, t6);
  }
}

/** Moves the short run from t2 to t5 in between t3 and t4. */
export class OrOpt extends ThreeEdges {
  delta(): number {
    if (!this.drawTwoEdges()) return NaN;
    const { cycle, step, t3, t4 } = this;
    let t5 = this.t2;
    for (let more = this.random.between(0, LONGEST_RUN - 1); more > 0; more--) {
      t5 = cycle.beside(t5, step);
      if (t5 === t3 || t5 === t4) return NaN;
    }
    this.t5 = t5;
    this.t6 = cycle.beside(t5, step);
    return this.price();
  }
}

/** Joins t4 to a neighbour too, so that paths of any length can change places. */
export class ThreeOpt extends ThreeEdges {
  delta(): number {
    if (!this.drawTwoEdges()) return NaN;
    const { cycle, random, step, t1, t2, t3, t4 } = this;
    const { starts, partners } = this.table;
    if (starts[t4] === starts[t4 + 1]) return NaN;
    const t5 = (this.t5 = partners[random.between(starts[t4], starts[t4 + 1] - 1)]);
    if (t5 === t1 || t5 === t3) return NaN;
    const isInside = cycle.stepsBetween(t2, t5, step) < cycle.stepsBetween(t2, t3, step);
    if (this.closesLoop && !isInside) return NaN;
    const isOnwards = this.closesLoop ? t5 === t2 || random.bits() < 0 : isInside;
    this.t6 = cycle.beside(t5, isOnwards ? step : -step);
    return this.t6 === t4 ? NaN : this.price();
  }
}
