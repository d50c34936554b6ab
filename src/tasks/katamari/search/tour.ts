import type { Graph } from './graph.js';

const MOST_RUNS = 2;
/** What even the slightest breach of the weight rule counts as. With less, a near miss would never be mended. */
const LEAST_VIOLATION = 0.05;
/** Rewriting this many places takes about as long as a few moves that are turned down. */
const PLACES_PER_STEP = 32;
/** A move may rewrite the whole route, so a batch of them on a long route must be small to end soon. */
const MOVES_PER_BATCH = { most: 1024, timesObjects: 4_000_000 };

/** How many moves to try between two looks at the budget. */
export function batchSizeFor({ size }: Graph): number {
  return Math.min(MOVES_PER_BATCH.most, Math.ceil(MOVES_PER_BATCH.timesObjects / size));
}

/** A whole route as nodes, from the origin to the free end. */
export interface Layout {
  /** The node at each place. */
  readonly order: Int32Array;
  /** The place of each node. */
  readonly place: Int32Array;
  /** The distance from each place to the next. */
  readonly leg: Float64Array;
  length: number;
}

export function copyLayout({ order, place, leg, length }: Layout, into?: Layout): Layout {
  if (!into) return { order: order.slice(), place: place.slice(), leg: leg.slice(), length };
  into.order.set(order);
  into.place.set(place);
  into.leg.set(leg);
  into.length = length;
  return into;
}

/** Whether two nodes follow each other, in either direction. */
export function hasLeg({ place }: Layout, from: number, to: number): boolean {
  return Math.abs(place[from] - place[to]) === 1;
}

/** By how much a ball breaks the weight rule on an object. It is relative, since weights span many magnitudes. */
function violationFor(ball: number, item: number): number {
  return LEAST_VIOLATION + (2 * item) / ball - 1;
}

/**
 * A route under search. It may break the weight rule, by an amount that is called its violation.
 *
 * A move rewrites one stretch of places as one or two runs of the present route. It prices its change in length
 * itself, in constant time, and only if that passes are weights looked at:
 *
 *     tour.propose(after, last, delta) && tour.visit(from, to) && tour.visit(from, to) && tour.commit()
 */
export class Tour implements Layout {
  readonly order: Int32Array;
  readonly place: Int32Array;
  readonly leg: Float64Array;
  /** The ball's weight on leaving each place. */
  readonly ball: Float64Array;
  /** The violation so far on leaving each place. */
  readonly violationUpTo: Float64Array;
  length = 0;
  /** The length that one unit of violation counts as. */
  price = 1;
  /** By how much the next move may raise length and priced violation together. */
  tolerance = 0;

  private placesRewritten = 0;
  private readonly proposed: Int32Array;
  private readonly runs = new Int32Array(2 * MOST_RUNS);
  private runCount = 0;
  private anchor = 0;
  private proposedDelta = 0;
  private proposedBall = 0;
  private spareViolation = 0;

  constructor(readonly graph: Graph) {
    this.order = new Int32Array(graph.count);
    this.place = new Int32Array(graph.count);
    this.proposed = new Int32Array(graph.count);
    this.leg = new Float64Array(graph.count);
    this.ball = new Float64Array(graph.count).fill(graph.startWeight);
    this.violationUpTo = new Float64Array(graph.count);
  }

  /** 0 exactly when the route is valid. */
  get violation(): number {
    return this.violationUpTo[this.graph.end];
  }

  /** Never 0, so that prices and temperatures made from it are not. */
  get meanLeg(): number {
    return Math.max(this.length, 1) / this.graph.end;
  }

  /** A change in length under this may be only rounding. */
  get rounding(): number {
    return Math.max(this.length, 1) * 1e-11;
  }

  load(order: Int32Array): void {
    this.order.set(order);
    this.refresh(0, this.graph.end);
    this.measure();
  }

  /** Sums the length afresh, free of the rounding that deltas pile up. */
  measure(): void {
    let length = this.graph.fixedLegsRebate;
    for (let place = 0; place < this.graph.end; place++) length += this.leg[place];
    this.length = length;
  }

  /** The steps to charge for the batch of moves just tried: more than usual if they rewrote long stretches. */
  chargeBatch(usualSteps: number): number {
    const steps = Math.max(usualSteps, Math.floor(this.placesRewritten / PLACES_PER_STEP));
    this.placesRewritten = 0;
    return steps;
  }

  /** Begins a rewrite of the places from `after + 1` to `last`. False if it costs too much even if it removes their violation. */
  propose(after: number, last: number, delta: number): boolean {
    this.spareViolation =
      (this.tolerance - delta) / this.price + (this.violationUpTo[last] - this.violationUpTo[after]);
    this.anchor = after;
    this.proposedDelta = delta;
    this.proposedBall = this.ball[after];
    this.runCount = 0;
    return this.spareViolation >= 0;
  }

  /** Goes on through the places `from` to `to`, backwards if `to` is the lower. False once the violation costs too much. */
  visit(from: number, to: number): boolean {
    this.runs[this.runCount++] = from;
    this.runs[this.runCount++] = to;
    return from <= to ? this.canRollForwards(from, to) : this.canRollBackwards(from, to);
  }

  commit(): true {
    const { order, proposed, runs, anchor } = this;
    let last = anchor;
    for (let run = 0; run < this.runCount; run += 2) {
      const step = runs[run] <= runs[run + 1] ? 1 : -1;
      const stop = runs[run + 1] + step;
      for (let place = runs[run]; place !== stop; place += step) proposed[++last] = order[place];
    }
    for (let place = anchor + 1; place <= last; place++) order[place] = proposed[place];
    this.refresh(anchor, last + 1);
    this.placesRewritten += last - anchor;
    this.length += this.proposedDelta;
    return true;
  }

  private canRollForwards(from: number, to: number): boolean {
    const { ball, violationUpTo } = this;
    const { safeWeight } = this.graph;
    const shift = this.proposedBall - ball[from - 1];
    this.proposedBall = ball[to] + shift;
    if (shift >= 0 && violationUpTo[to] === violationUpTo[from - 1]) return true;
    for (let place = from; place <= to; place++) {
      const arriving = ball[place - 1] + shift;
      if (arriving > safeWeight) break;
      const item = ball[place] - ball[place - 1];
      if (arriving <= 2 * item && (this.spareViolation -= violationFor(arriving, item)) < 0) return false;
    }
    return true;
  }

  private canRollBackwards(from: number, to: number): boolean {
    const { ball } = this;
    const { safeWeight } = this.graph;
    const mirror = this.proposedBall + ball[from];
    this.proposedBall = mirror - ball[to - 1];
    for (let place = from; place >= to; place--) {
      const arriving = mirror - ball[place];
      if (arriving > safeWeight) break;
      const item = ball[place] - ball[place - 1];
      if (arriving <= 2 * item && (this.spareViolation -= violationFor(arriving, item)) < 0) return false;
    }
    return true;
  }

  /** Recomputes the places after `after` up to `last`. Later ones keep their weights: the same objects precede them. */
  private refresh(after: number, last: number): void {
    const { order, leg, ball, violationUpTo, graph } = this;
    const owedBefore = violationUpTo[last];
    let weight = ball[after];
    let violation = violationUpTo[after];
    for (let place = after + 1; place <= last; place++) {
      const node = order[place];
      const item = graph.weight[node];
      if (weight <= 2 * item) violation += violationFor(weight, item);
      this.place[node] = place;
      leg[place - 1] = graph.distance(order[place - 1], node);
      ball[place] = weight += item;
      violationUpTo[place] = violation;
    }
    if (violation === owedBefore) return;
    for (let place = last + 1; place <= graph.end; place++) {
      const item = ball[place] - ball[place - 1];
      if (ball[place - 1] <= 2 * item) violation += violationFor(ball[place - 1], item);
      violationUpTo[place] = violation;
    }
  }
}
