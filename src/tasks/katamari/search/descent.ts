import type { Budget } from '../../../search/budget.js';
import type { Random } from '../../../search/random.js';
import { relocate, twoOpt } from './moves.js';
import { batchSizeFor, type Tour } from './tour.js';

const LONGEST_STRETCH = 2;
/** The price of debt, in mean legs, and the factor by which each attempt at repair raises it. */
const PRICE = 60;
const REPAIR_FACTOR = 10;
const REPAIR_ATTEMPTS = 2;
/** About how many annealing moves it costs to look round one node. */
const STEPS_PER_NODE = 8;

/**
 * Makes improving 2-opt and Or-opt moves until none is left. It looks only round nodes whose legs have changed,
 * and only at neighbours nearer than the leg they would replace (Bentley, "Fast algorithms for geometric
 * traveling salesman problems", 1992).
 */
export class Descent {
  private readonly waiting: Int32Array;
  private readonly isWaiting: Uint8Array;
  private waitingCount = 0;
  /** What the join being tried has won so far, counting all debt as won. It spares pricing most moves in full. */
  private gain = 0;

  constructor(
    private readonly tour: Tour,
    private readonly random: Random,
  ) {
    this.waiting = new Int32Array(tour.order.length);
    this.isWaiting = new Uint8Array(tour.order.length);
  }

  /** Marks a node as worth a look. */
  wake(node: number): void {
    if (this.isWaiting[node] === 1 || node === this.tour.field.end) return;
    this.isWaiting[node] = 1;
    this.waiting[this.waitingCount++] = node;
  }

  wakeAll(): void {
    for (let node = 0; node < this.tour.field.end; node++) this.wake(node);
  }

  /** Returns whether the tour ends valid. A debt is worked off only while the tour is shorter than `bar`. */
  run(bar: number, budget: Budget): boolean {
    const { tour } = this;
    tour.price = PRICE * tour.meanLeg;
    tour.tolerance = -tour.rounding;
    this.descend(budget);
    for (let attempt = 0; attempt < REPAIR_ATTEMPTS && tour.debt > 0 && tour.length < bar; attempt++) {
      tour.price *= REPAIR_FACTOR;
      this.wakeDebtors();
      this.descend(budget);
    }
    return tour.debt === 0;
  }

  private wakeDebtors(): void {
    const { order, owed, field } = this.tour;
    for (let place = 1; place < field.end; place++) {
      if (owed[place] === owed[place - 1]) continue;
      this.wake(order[place - 1]);
      this.wake(order[place]);
      this.wake(order[place + 1]);
    }
  }

  private descend(budget: Budget): void {
    const { waiting } = this;
    const batchSize = batchSizeFor(this.tour.field);
    do {
      let looks = 0;
      for (; looks < batchSize && this.waitingCount > 0; looks++) {
        const index = this.random.below(this.waitingCount);
        const node = waiting[index];
        waiting[index] = waiting[--this.waitingCount];
        this.isWaiting[node] = 0;
        if (!this.replaceLeg(node, 1)) this.replaceLeg(node, -1);
      }
      budget.spend(this.tour.chargeBatch(looks * STEPS_PER_NODE));
    } while (this.waitingCount > 0 && !budget.isSpent);
  }

  /** Tries to join a node to a neighbour in place of its leg behind. `ahead` is the direction, 1 or -1. */
  private replaceLeg(node: number, ahead: number): boolean {
    const { order, place, leg, field } = this.tour;
    const here = place[node];
    const behind = here - ahead;
    if (behind < 0) return false;
    const nodeBehind = order[behind];
    const oldLeg = leg[Math.min(here, behind)];
    const end = field.firstNeighbour[node + 1];
    for (let at = field.firstNeighbour[node]; at < end && field.neighbourDistance[at] < oldLeg; at++) {
      const neighbour = field.neighbours[at];
      const there = place[neighbour];
      if (Math.abs(there - here) === 1) continue;
      if (this.join(here, ahead, there, ahead) || this.join(here, ahead, there, -ahead)) {
        this.wake(node);
        this.wake(nodeBehind);
        this.wake(neighbour);
        return true;
      }
    }
    return false;
  }

  /** Cuts the legs behind two places, each as seen in its own direction, and tries the ways to join the two. */
  private join(here: number, ahead: number, there: number, thereAhead: number): boolean {
    const { tour } = this;
    const { order, leg, field } = tour;
    if (there - thereAhead < 0 || there - thereAhead > field.end) return false;
    const freed = order[there - thereAhead];
    const cut = Math.min(here, here - ahead);
    const otherCut = Math.min(there, there - thereAhead);
    const isTurned = ahead === thereAhead;
    const freedHere = order[here - ahead];
    this.gain = leg[cut] + leg[otherCut] - field.distance(order[here], order[there]) + tour.price * tour.debt;
    const isJoined =
      (isTurned &&
        this.gain > field.distance(freed, freedHere) &&
        twoOpt(tour, Math.min(cut, otherCut), Math.max(cut, otherCut))) ||
      this.moveStretch(here, ahead, otherCut, freed, isTurned) ||
      this.moveStretch(there, thereAhead, cut, freedHere, isTurned);
    if (isJoined) this.wake(freed);
    return isJoined;
  }

  /** Tries to move the few objects from `first` on to the target cut, with the last of them beside `freed`. */
  private moveStretch(
    first: number,
    ahead: number,
    target: number,
    freed: number,
    isTurned: boolean,
  ): boolean {
    const { tour, gain } = this;
    const { order, leg, field } = tour;
    const cut = Math.min(first, first - ahead);
    const behind = order[first - ahead];
    for (let span = 1; span <= LONGEST_STRETCH; span++) {
      const farCut = cut + ahead * span;
      if (farCut < 0 || farCut >= field.end || farCut === target) return false;
      const last = order[first + ahead * (span - 1)];
      const beyond = order[first + ahead * span];
      if (gain + leg[farCut] <= field.distance(freed, last) + field.distance(behind, beyond)) continue;
      if (relocate(tour, Math.min(cut, farCut), Math.max(cut, farCut), target, isTurned)) {
        this.wake(last);
        this.wake(beyond);
        return true;
      }
    }
    return false;
  }
}
