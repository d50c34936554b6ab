import type { Budget } from '../../../base/budget.js';
import type { Random } from '../../../base/random.js';
import { Cycle } from './cycle.js';
import { MOST_CANDIDATES, type Problem } from './problem.js';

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
  private readonly waiting: Int32Array;
  private readonly isWaiting: Uint8Array;
  private waitingCount = 0;
  private swaps = 0;
  private rounding = 0;
  /** The direction from t1 to t2, 1 or -1. */
  private ahead = 1;
  /** What the move being tried has won, once t3-t4 is dropped. */
  private gain = 0;

  constructor(
    private readonly problem: Problem,
    private readonly random: Random,
  ) {
    this.order = new Int32Array(problem.count);
    this.place = new Int32Array(problem.count);
    this.waiting = new Int32Array(problem.count);
    this.isWaiting = new Uint8Array(problem.count);
  }

  /** A local optimum near `start`, unless the budget ends first. */
  descend(start: Int32Array, budget: Budget): Cycle {
    const { waiting, problem } = this;
    this.load(start);
    while (this.waitingCount > 0 && !budget.isSpent) {
      let looks = 0;
      for (; looks < LOOKS_PER_BATCH && this.waitingCount > 0; looks++) {
        const index = this.random.below(this.waitingCount);
        const node = waiting[index];
        waiting[index] = waiting[--this.waitingCount];
        this.isWaiting[node] = 0;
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
    this.waiting.set(start);
    this.isWaiting.fill(1);
    this.waitingCount = start.length;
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
    const { problem } = this;
    const { candidates, candidateDistance, partner } = problem;
    const t1 = this.beside(t2, -ahead);
    if (partner[t1] === t2) return false;
    this.ahead = ahead;
    const dropped = problem.distance(t1, t2);
    const end = t2 * MOST_CANDIDATES + problem.candidateCount[t2];
    for (let at = t2 * MOST_CANDIDATES; at < end && candidateDistance[at] < dropped; at++) {
      const t3 = candidates[at];
      if (t3 === this.beside(t2, ahead)) continue;
      for (let side = -1; side <= 1; side += 2) {
        const t4 = this.beside(t3, side * ahead);
        if (partner[t3] === t4) continue;
        this.gain = dropped - candidateDistance[at] + problem.distance(t3, t4);
        if (side === -1 ? this.tryReversals(t1, t2, t3, t4) : this.tryOrOpt(t1, t2, t3, t4)) return true;
      }
    }
    return false;
  }

  /** With t4 behind t3, a 2-opt move closes the tour. If it does not pay, a second may. */
  private tryReversals(t1: number, t2: number, t3: number, t4: number): boolean {
    const { problem, gain, ahead } = this;
    const { candidates, candidateDistance } = problem;
    if (gain - problem.distance(t4, t1) > this.rounding) {
      this.twoOpt(t1, t2, t4, t3);
      return true;
    }
    const end = t4 * MOST_CANDIDATES + problem.candidateCount[t4];
    for (let at = t4 * MOST_CANDIDATES; at < end && candidateDistance[at] < gain; at++) {
      const t5 = candidates[at];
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
    const { problem, gain, ahead } = this;
    const { candidates, candidateDistance } = problem;
    const end = t4 * MOST_CANDIDATES + problem.candidateCount[t4];
    for (let at = t4 * MOST_CANDIDATES; at < end && candidateDistance[at] < gain; at++) {
      const t5 = candidates[at];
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

  /** t5 is the candidate at `at`. */
  private doesClosingPay(t1: number, at: number, t6: number): boolean {
    const { problem } = this;
    const t5 = problem.candidates[at];
    if (problem.partner[t5] === t6) return false;
    const gain = this.gain - problem.candidateDistance[at] + problem.distance(t5, t6);
    return gain - problem.distance(t6, t1) > this.rounding;
  }

  /** Replaces a-b and c-d, which run the same way round, with a-c and b-d. */
  private twoOpt(a: number, b: number, c: number, d: number): void {
    if (this.beside(a, 1) === b) this.reverse(this.place[b], this.place[c]);
    else this.reverse(this.place[c], this.place[b]);
    this.enqueue(a);
    this.enqueue(b);
    this.enqueue(c);
    this.enqueue(d);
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

  private enqueue(node: number): void {
    if (this.isWaiting[node] === 1) return;
    this.isWaiting[node] = 1;
    this.waiting[this.waitingCount++] = node;
  }
}
