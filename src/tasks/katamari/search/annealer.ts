import type { Budget } from '../../../base/budget.js';
import type { Random } from '../../../base/random.js';
import { anneal, type Cooling, tolerance, type Walk } from '../../../search/anneal.js';
import { orOpt, twoOpt } from './moves.js';
import { batchSizeFor, copyLayout, type Layout, type Tour } from './tour.js';

/** Longer stretches move more at once, and are accepted less often. */
const LONGEST_STRETCH = 12;
/** Of 256 moves, so many are 2-opt and the rest Or-opt. More turn long stretches, which the weight rule often forbids. */
const TWO_OPTS = 64;
/** What a unit of violation costs, in mean legs. It starts high, so that even a short anneal meets valid routes. */
const PRICE = { first: 100, least: 0.3, most: 1000 };
/** After each sweep the price moves so that the route is valid about three times in ten. */
const PRICE_RISE = 1.03;
const PRICE_FALL = 0.93;

/** Anneals a tour with random 2-opt and Or-opt moves between near neighbours. */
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
    const { tour } = this;
    copyLayout(tour, this.best);
    this.meanLeg = tour.meanLeg;
    tour.price = PRICE.first * this.meanLeg;
    anneal(this, cooling, budget);
    tour.load(this.best.order);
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

  /** `kind` is a random byte. */
  private tryMove(kind: number): boolean {
    const here = 1 + this.random.below(this.tour.graph.size);
    const there = this.placeNear(here);
    return kind < TWO_OPTS ? this.tryTwoOpt(here, there, kind & 1) : this.tryOrOpt(here, there);
  }

  /** Mostly the place of a neighbour, the nearer the likelier; one time in eight, any place. */
  private placeNear(place: number): number {
    const { tour } = this;
    const { neighbours, end } = tour.graph;
    const node = tour.order[place];
    const count = neighbours.first[node + 1] - neighbours.first[node];
    const bits = this.random.bits();
    if ((bits & 7) === 0 || count === 0) return this.random.below(end);
    const rank = (((bits >>> 3) & 1023) * ((bits >>> 13) & 1023) * count) >>> 20;
    return tour.place[neighbours.node[neighbours.first[node] + rank]];
  }

  private tryTwoOpt(here: number, there: number, side: number): boolean {
    const a = Math.min(here, there) - side;
    const b = Math.max(here, there) - side;
    return a >= 0 && b - a > 1 && b < this.tour.graph.end && twoOpt(this.tour, a, b);
  }

  /** A few objects that begin or end at `here` go beside `there`. */
  private tryOrOpt(here: number, there: number): boolean {
    const bits = this.random.bits();
    const extra = (((bits >>> 8) & 255) * ((bits >>> 16) & 255) * LONGEST_STRETCH) >>> 16;
    const span = 1 + (bits & 1) * extra;
    const first = bits & 2 ? here - span : here - 1;
    return this.tryThreeCuts(first, first + span, there - ((bits >>> 2) & 1), bits >>> 30);
  }

  /** `way`, from 0 to 3, says which of the two stretches between the cuts is turned, if either. */
  private tryThreeCuts(first: number, second: number, third: number, way: number): boolean {
    const { tour } = this;
    const a = Math.min(first, second, third);
    const c = Math.max(first, second, third);
    const b = first + second + third - a - c;
    if (a < 0 || a === b || b === c || c >= tour.graph.end) return false;
    return orOpt(tour, a, b, c, way === 1, way === 2);
  }
}
