import type { Budget } from '../../base/budget.js';
import { IndexSet } from '../../base/index-set.js';
import type { Random } from '../../base/random.js';
import { Cycle } from './cycle.js';
import type { NeighbourLists } from './neighbour-lists.js';
import type { TourProblem } from './problem.js';

const LOOKS_PER_BATCH = 256;
const STEPS_PER_LOOK = 2;
const SWAPS_PER_STEP = 100;

/**
 * Makes improving 2-opt and 3-opt moves until none is left. As in Lin and Kernighan's method, a move drops the leg
 * t1-t2, adds t2-t3, drops t3-t4 and so on, and is followed only while it has gained. It is priced in constant time,
 * and only a move that is made reverses anything.
 */
export class ThreeOpt {
  private readonly order: Int32Array;
  private readonly place: Int32Array;
  /** The nodes that are worth a look. */
  private readonly waiting: IndexSet;
  private swaps = 0;
  private rounding = 0;
  /** The direction from t1 to t2, 1 or -1. */
  private ahead = 1;
  /** What the move being tried has won, once t3-t4 is dropped. */
  private gain = 0;

  constructor(
    private readonly problem: TourProblem,
    private readonly neighbours: NeighbourLists,
    private readonly random: Random,
  ) {
    this.order = new Int32Array(problem.count);
    this.place = new Int32Array(problem.count);
    this.waiting = new IndexSet(problem.count);
  }

  /** A local optimum near `start`, unless the budget ends first. */
  descend(start: Int32Array, budget: Budget): Cycle {
    const { waiting, problem } = this;
    this.load(start);
    while (waiting.size > 0 && !budget.isSpent) {
      let looks = 0;
      for (; looks < LOOKS_PER_BATCH && waiting.size > 0; looks++) {
        const node = waiting.pick(this.random);
        waiting.delete(node);
        if (!this.replaceLeg(node, 1)) this.replaceLeg(node, -1);
      }
      budget.spend(looks * STEPS_PER_LOOK + Math.floor(this.swaps / SWAPS_PER_STEP));
      this.swaps = 0;
    }
    const cycle = new Cycle(problem, this.order);
    cycle.followLinks();
    return cycle;
  }

  private load(start: Int32Array): void {
    const cycle = new Cycle(this.problem, start);
    this.order.set(start);
    this.place.set(cycle.place);
    this.rounding = cycle.rounding;
    this.waiting.clear();
    for (let place = 0; place < start.length; place++) this.waiting.add(start[place]);
  }

  private beside(node: number, direction: number): number {
    const { order } = this;
    const place = this.place[node] + direction;
    return order[place < 0 ? order.length - 1 : place === order.length ? 0 : place];
  }

  /** Whether the way ahead from `first` to `last` holds `node`. */
  private isBetween(first: number, node: number, last: number): boolean {
    const from = this.place[this.ahead === 1 ? first : last];
    const to = this.place[this.ahead === 1 ? last : first];
    const at = this.place[node];
    return from <= to ? from <= at && at <= to : from <= at || at <= to;
  }

  private replaceLeg(t2: number, ahead: number): boolean {
    const { problem, neighbours } = this;
    const { partner } = problem;
    const t1 = this.beside(t2, -ahead);
    if (partner[t1] === t2) return false;
    this.ahead = ahead;
    const dropped = problem.distance(t1, t2);
    const end = neighbours.first[t2 + 1];
    for (let at = neighbours.first[t2]; at < end && neighbours.distance[at] < dropped; at++) {
      const t3 = neighbours.node[at];
      if (t3 === this.beside(t2, ahead)) continue;
      for (let side = -1; side <= 1; side += 2) {
        const t4 = this.beside(t3, side * ahead);
        if (partner[t3] === t4) continue;
        this.gain = dropped - neighbours.distance[at] + problem.distance(t3, t4);
        if (side === -1 ? this.tryReversals(t1, t2, t3, t4) : this.tryOrOpt(t1, t2, t3, t4)) return true;
      }
    }
    return false;
  }

  /** With t4 behind t3, a 2-opt move closes the tour. If it does not pay, a second may. */
  private tryReversals(t1: number, t2: number, t3: number, t4: number): boolean {
    const { problem, neighbours, gain, ahead } = this;
    if (gain - problem.distance(t4, t1) > this.rounding) {
      this.twoOpt(t1, t2, t4, t3);
      return true;
    }
    const end = neighbours.first[t4 + 1];
    for (let at = neighbours.first[t4]; at < end && neighbours.distance[at] < gain; at++) {
      const t5 = neighbours.node[at];
      if (t5 === t3 || t5 === t1) continue;
      const t6 = this.beside(t5, this.isBetween(t2, t5, t4) ? ahead : -ahead);
      if (t6 === t4 || !this.doesClosingPay(t1, at, t6)) continue;
      this.twoOpt(t1, t2, t4, t3);
      this.twoOpt(t1, t4, t6, t5);
      return true;
    }
    return false;
  }

  /** With t4 ahead of t3, the stretch from t2 to t3 becomes a loop, which is opened at t5-t6 and put back. */
  private tryOrOpt(t1: number, t2: number, t3: number, t4: number): boolean {
    const { neighbours, gain, ahead } = this;
    const end = neighbours.first[t4 + 1];
    for (let at = neighbours.first[t4]; at < end && neighbours.distance[at] < gain; at++) {
      const t5 = neighbours.node[at];
      if (t5 === t3 || !this.isBetween(t2, t5, t3)) continue;
      const after = this.beside(t5, ahead);
      if (this.doesClosingPay(t1, at, after)) {
        this.twoOpt(t1, t2, t3, t4);
        this.twoOpt(t1, t3, after, t5);
        this.twoOpt(t3, t5, t2, t4);
        return true;
      }
      const before = this.beside(t5, -ahead);
      if (t5 !== t2 && this.doesClosingPay(t1, at, before)) {
        this.twoOpt(t1, t2, before, t5);
        this.twoOpt(t2, t5, t3, t4);
        return true;
      }
    }
    return false;
  }

  /** t5 is the neighbour at `at`. */
  private doesClosingPay(t1: number, at: number, t6: number): boolean {
    const { problem, neighbours } = this;
    const t5 = neighbours.node[at];
    if (problem.partner[t5] === t6) return false;
    const gain = this.gain - neighbours.distance[at] + problem.distance(t5, t6);
    return gain - problem.distance(t6, t1) > this.rounding;
  }

  /** Replaces a-b and c-d, which run the same way round, with a-c and b-d. */
  private twoOpt(a: number, b: number, c: number, d: number): void {
    if (this.beside(a, 1) === b) this.reverse(this.place[b], this.place[c]);
    else this.reverse(this.place[c], this.place[b]);
    this.waiting.add(a);
    this.waiting.add(b);
    this.waiting.add(c);
    this.waiting.add(d);
  }

  /** Reverses the places from `from` up to `to`, or all others if those are fewer, which makes the same cycle. */
  private reverse(from: number, to: number): void {
    const { order, place } = this;
    const count = order.length;
    const span = ((to - from + count) % count) + 1;
    const isShorter = 2 * span <= count;
    let low = isShorter ? from : to + 1;
    let high = isShorter ? to : from - 1;
    const swaps = (isShorter ? span : count - span) >> 1;
    for (let swap = 0; swap < swaps; swap++, low++, high--) {
      if (low === count) low = 0;
      if (high < 0) high = count - 1;
      const lowNode = order[low];
      const highNode = order[high];
      order[low] = highNode;
      place[highNode] = low;
      order[high] = lowNode;
      place[lowNode] = high;
    }
    this.swaps += swaps;
  }
}
