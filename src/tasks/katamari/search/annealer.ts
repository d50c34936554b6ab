import { anneal, type Cooling, tolerance, type Walk } from '../../../search/anneal.js';
import type { Budget } from '../../../search/budget.js';
import type { Random } from '../../../search/random.js';
import { exchange, orOpt, orOptTurningFirst, orOptTurningSecond, turnBoth, twoOpt } from './moves.js';
import { batchSizeFor, copyLayout, type Layout, type Tour } from './tour.js';

/** Longer stretches move more at once, and are accepted less often. */
const LONGEST_SHORT_STRETCH = 12;
/** What a unit of violation costs, in mean legs. It starts high, so that even a short anneal meets valid routes. */
const PRICE = { first: 100, least: 0.3, most: 1000 };
/** After each sweep the price moves so that the route is valid about three times in ten. */
const PRICE_RISE = 1.03;
const PRICE_FALL = 0.93;
/** The share of `runAway` that stays hot. More gets further from the start, and leaves less time to cool. */
const LEAVING_SHARE = 0.15;

/** Anneals a tour with random 2-opt, Or-opt and exchange moves between near neighbours. */
export class Annealer implements Walk {
  private readonly best: Layout;
  private meanLeg = 0;

  constructor(
    private readonly tour: Tour,
    private readonly random: Random,
    private readonly onRecord: (best: Layout) => void,
  ) {
    this.best = copyLayout(tour);
  }

  /** The tour must be valid, and ends as the best valid route met. Temperatures are in mean legs. */
  run(cooling: Cooling, budget: Budget): void {
    this.begin();
    anneal(this, cooling, budget);
    this.tour.load(this.best.order);
  }

  /** As `run`, but it ends as the best route met once it has left the start, which may be a worse one. */
  runAway({ hot, cold }: Cooling, budget: Budget): void {
    const { tour, best } = this;
    this.begin();
    anneal(this, { hot, cold: hot }, budget.share(LEAVING_SHARE));
    // Forgets the start: any sound route is under twice its length, and one that lacks a fixed leg is not.
    best.length *= 2;
    anneal(this, { hot, cold }, budget);
    tour.load(best.order);
  }

  sweep(temperature: number): number {
    const { tour, random, meanLeg } = this;
    const scale = temperature * meanLeg;
    const moves = batchSizeFor(tour.graph);
    for (let move = 0; move < moves; move++) {
      const bits = random.bits();
      tour.tolerance = scale * tolerance(bits);
      this.tryMove(bits & 0xff);
    }
    const isValid = tour.violation === 0;
    if (isValid && tour.length < this.best.length - tour.rounding) this.onRecord(copyLayout(tour, this.best));
    const price = tour.price * (isValid ? PRICE_FALL : PRICE_RISE);
    tour.price = Math.min(Math.max(price, PRICE.least * meanLeg), PRICE.most * meanLeg);
    return tour.chargeBatch(moves);
  }

  private begin(): void {
    const { tour } = this;
    copyLayout(tour, this.best);
    this.meanLeg = tour.meanLeg;
    tour.price = PRICE.first * this.meanLeg;
  }

  /** `kind` is a random byte. */
  private tryMove(kind: number): boolean {
    const here = 1 + this.random.below(this.tour.graph.size);
    const there = this.placeNear(here);
    if (kind < 64) return this.tryTwoOpt(here, there, kind & 1);
    if (kind < 168) return this.tryMovingShortStretch(here, there);
    if (kind < 240) return this.tryMovingAnyStretch(here, there);
    return this.tryExchange(here, there);
  }

  /** Mostly the place of a neighbour, the nearer the likelier; one time in eight, any place. */
  private placeNear(place: number): number {
    const { tour } = this;
    const { firstNeighbour, neighbours, end } = tour.graph;
    const node = tour.order[place];
    const count = firstNeighbour[node + 1] - firstNeighbour[node];
    const bits = this.random.bits();
    if ((bits & 7) === 0 || count === 0) return this.random.below(end);
    const rank = (((bits >>> 3) & 1023) * ((bits >>> 13) & 1023) * count) >>> 20;
    return tour.place[neighbours[firstNeighbour[node] + rank]];
  }

  private tryTwoOpt(here: number, there: number, side: number): boolean {
    const a = Math.min(here, there) - side;
    const b = Math.max(here, there) - side;
    return a >= 0 && b - a > 1 && b < this.tour.graph.end && twoOpt(this.tour, a, b);
  }

  /** A few objects that begin or end at `here` go beside `there`. */
  private tryMovingShortStretch(here: number, there: number): boolean {
    const bits = this.random.bits();
    const extra = (((bits >>> 8) & 255) * ((bits >>> 16) & 255) * LONGEST_SHORT_STRETCH) >>> 16;
    const span = 1 + (bits & 1) * extra;
    const first = bits & 2 ? here - span : here - 1;
    return this.tryThreeCuts(first, first + span, there - ((bits >>> 2) & 1), bits >>> 30);
  }

  /** The third cut lies near the second, as the second lies near the first. */
  private tryMovingAnyStretch(here: number, there: number): boolean {
    const bits = this.random.bits();
    const second = Math.min(Math.max(there - (bits & 1), 0), this.tour.graph.size);
    const third = this.placeNear(second + ((bits >>> 1) & 1)) - ((bits >>> 2) & 1);
    return this.tryThreeCuts(here - ((bits >>> 3) & 1), second, third, bits >>> 30);
  }

  private tryThreeCuts(first: number, second: number, third: number, way: number): boolean {
    const { tour } = this;
    const a = Math.min(first, second, third);
    const c = Math.max(first, second, third);
    const b = first + second + third - a - c;
    if (a < 0 || a === b || b === c || c >= tour.graph.end) return false;
    if (way === 0) return orOpt(tour, a, b, c);
    if (way === 1) return orOptTurningFirst(tour, a, b, c);
    return way === 2 ? orOptTurningSecond(tour, a, b, c) : turnBoth(tour, a, b, c);
  }

  private tryExchange(here: number, there: number): boolean {
    const i = Math.min(here, there);
    const j = Math.max(here, there);
    return i > 0 && j - i > 1 && j < this.tour.graph.end && exchange(this.tour, i, j);
  }
}
