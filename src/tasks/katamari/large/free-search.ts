import type { Budget } from '../../../base/budget.js';
import type { Random } from '../../../base/random.js';
import { affordableSize, TourSearch } from '../../../search/tour/search.js';
import type { Nodes } from '../search/nodes.js';
import { PlaneProblem } from './plane-problem.js';
import { Region } from './region.js';
import { freeStretches, type Stretch } from './stretches.js';

/** Each search of a stretch copies the route, which shorter ones do not repay. */
const SHORTEST_STRETCH = 12;
/** A region is never smaller, even if the budget is about to end. */
const SMALLEST_REGION = 50;
/** The most of a budget that goes to 3-opt over a whole stretch, where only a part of it can be bred. */
const DESCENT_SHARE = 0.6;
/** Enough to compare two routes by. More would compare them more exactly, and fewer of them. */
const SETTLING = { mostMembers: 10 };
/** A short route is bred hundreds of times a second. Keeping more of the results would only take memory. */
const MOST_INDEPENDENT = 100;
const PLACES_PER_STEP = 4;

function sizeOf({ first, last }: Stretch): number {
  return last + 1 - first;
}

/** Improves valid routes within their free stretches, where the weight rule cannot be broken. */
export class FreeSearch {
  /** Routes whose only stretch was bred whole, so that they owe nothing to any other. */
  readonly independent: Int32Array[] = [];

  constructor(
    readonly nodes: Nodes,
    readonly random: Random,
  ) {}

  /** Breeds each stretch once, or as large a region of it as the budget allows, and crosses it with the `others`. */
  improve(start: Int32Array, others: Int32Array[], budget: Budget): Int32Array {
    return this.overStretches(start, budget, (route, stretch, share) => {
      const isWhole = affordableSize(share) >= sizeOf(stretch);
      const descended = isWhole ? route : this.descend(route, stretch, share.share(DESCENT_SHARE));
      const size = isWhole ? Infinity : Math.max(affordableSize(share), SMALLEST_REGION);
      const centre = descended[this.random.between(stretch.first, stretch.last)];
      const region = this.regionAround(descended, stretch, centre, size);
      const { winner, merged } = new TourSearch(new PlaneProblem(region), this.random, share).breed(
        region.presentOrder,
        others.map((other) => region.orderAsIn(other)),
      );
      const isIndependent = isWhole && sizeOf(stretch) === this.nodes.size && !share.isStopped;
      if (isIndependent && this.independent.length < MOST_INDEPENDENT)
        this.independent.push(region.routeWith(winner));
      return region.routeWith(merged);
    });
  }

  /** Quickly mends a route whose opening has changed, within the `size` objects of each stretch nearest its start. */
  settle(start: Int32Array, size: number, budget: Budget): Int32Array {
    return this.overStretches(start, budget, (route, stretch, share) => {
      const region = this.regionAround(route, stretch, route[stretch.first], size);
      const search = new TourSearch(new PlaneProblem(region), this.random, share, SETTLING);
      const canBreed = affordableSize(share) >= Math.min(size, sizeOf(stretch)) / 2;
      const { presentOrder } = region;
      return region.routeWith(canBreed ? search.breed(presentOrder).merged : search.descend(presentOrder));
    });
  }

  private overStretches(
    start: Int32Array,
    budget: Budget,
    search: (route: Int32Array, stretch: Stretch, share: Budget) => Int32Array,
  ): Int32Array {
    const stretches = freeStretches(this.nodes, start, this.random).filter(
      (stretch) => sizeOf(stretch) >= SHORTEST_STRETCH,
    );
    let placesLeft = stretches.reduce((sum, stretch) => sum + sizeOf(stretch), 0);
    let route = start;
    budget.spend(Math.ceil(route.length / PLACES_PER_STEP));
    // The longest come last, and get the time that the others leave.
    for (const stretch of stretches.sort((left, right) => sizeOf(left) - sizeOf(right))) {
      if (budget.isSpent) break;
      route = search(route, stretch, budget.share(sizeOf(stretch) / placesLeft));
      placesLeft -= sizeOf(stretch);
      budget.spend(Math.ceil(route.length / PLACES_PER_STEP));
    }
    return route;
  }

  private descend(route: Int32Array, stretch: Stretch, budget: Budget): Int32Array {
    const region = this.regionAround(route, stretch, route[stretch.first], Infinity);
    const search = new TourSearch(new PlaneProblem(region), this.random, budget);
    return region.routeWith(search.descend(region.presentOrder));
  }

  /** About `size` objects of a stretch, those nearest to the node `centre`. */
  private regionAround(route: Int32Array, stretch: Stretch, centre: number, size: number): Region {
    const { x, y } = this.nodes;
    const { first, last } = stretch;
    const isChosen = new Uint8Array(route.length).fill(1, first - 1, last + 2);
    if (size < sizeOf(stretch)) {
      const squares = Float64Array.from(
        route.subarray(first, last + 1),
        (node) => (x[node] - x[centre]) ** 2 + (y[node] - y[centre]) ** 2,
      );
      const reach = squares.toSorted()[size];
      // The first and the last object stay chosen, so that the stretch may begin and end elsewhere.
      for (let place = first + 1; place < last; place++)
        if (squares[place - first] >= reach) isChosen[place] = 0;
    }
    return new Region(this.nodes, route, isChosen);
  }
}
