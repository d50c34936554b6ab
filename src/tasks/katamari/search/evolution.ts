import type { Budget } from '../../../base/budget.js';
import type { Random } from '../../../base/random.js';
import type { Cooling } from '../../../search/anneal.js';
import { Population, type Species } from '../../../search/population.js';
import { annealTour } from './annealer.js';
import { replaceStretch, swapStretches } from './breeding.js';
import { Descent } from './descent.js';
import type { Graph } from './graph.js';
import { nearestEdibleOrder } from './greedy.js';
import { findOpening } from './opening.js';
import { PartialRoute } from './partial-route.js';
import { copyLayout, hasLeg, type Layout, Tour } from './tour.js';

/** A larger population keeps more kinds of route, and takes longer to converge. */
const LARGEST_POPULATION = 300;
/** For the first members. Hotter reshapes more of a route, and is likelier to destroy its opening. */
const FIRST_ANNEAL: Cooling = { hot: 0.35, cold: 0.1 };
/** The last anneal ends very cold, since the legs within a cluster are far shorter than the mean. */
const POLISH: Cooling = { hot: 0.05, cold: 1e-5 };
/** The most noise in the prizes of an opening. More gives openings that differ more, and are slower on average. */
const PRIZE_NOISE = 2.4;
/** The share of children that are mutations. More bring in new legs, and leave fewer children to combine good ones. */
const SWAP_CHANCE = 0.05;
/** A child this many mean legs worse than the worst member is not worth a descent. */
const HOPELESS_LEGS = 6;
/** At first, members must differ in this share of their length. More keeps more kinds of route, and refines each less. */
const FIRST_SPACING = 0.4;

const routes: Species<Layout> = {
  costOf: (layout) => layout.length,
  copy: copyLayout,
  // By length, not by count: among clusters, the few long legs are what sets two routes apart.
  isNear({ order, leg, length }, other, spacing) {
    let allowance = spacing * length;
    for (let place = 1; place < order.length && allowance >= 0; place++) {
      if (!hasLeg(other, order[place - 1], order[place])) allowance -= leg[place - 1];
    }
    return allowance >= 0;
  },
};

/** Recombination mends a few places at a time, so the larger the route, the more is left to annealing. */
function initialShare(size: number): number {
  return Math.min(0.14 * Math.max(1, size / 400), 0.65);
}

function initialSteps(size: number): number {
  return 60 * size * Math.max(1, size / 200) ** 2;
}

/** A memetic search: a population of annealed routes, whose children descend to local optima. */
export class Evolution {
  readonly population = new Population(routes, LARGEST_POPULATION);
  private readonly tour: Tour;
  private readonly child: PartialRoute;
  private readonly descent: Descent;

  /** `onRoute` sees every valid route that may be a record; it must copy what it keeps. */
  constructor(
    private readonly graph: Graph,
    private readonly random: Random,
    private readonly onRoute?: (route: Layout) => void,
  ) {
    this.tour = new Tour(graph);
    this.child = new PartialRoute(graph, random);
    this.descent = new Descent(this.tour, random);
  }

  /** Searches from nothing, so that what it finds is independent of all earlier results. */
  explore(budget: Budget): void {
    this.initialize(budget);
    this.breed(FIRST_SPACING, budget);
  }

  /** Lets valid routes from elsewhere breed with the population. */
  merge(orders: Int32Array[], budget: Budget): void {
    this.population.capacity += orders.length;
    for (const order of orders) {
      this.tour.load(order);
      this.population.admit(this.tour);
    }
    this.breed(FIRST_SPACING / 3, budget.share(0.9));
    this.tour.load(this.population.members[0].order);
    this.improve(POLISH, budget.share(0.9), budget);
  }

  /** The population is as large as its share of the budget can make it. */
  private initialize(whole: Budget): void {
    const budget = whole.share(initialShare(this.graph.size));
    const { graph, population } = this;
    do {
      // With time for only a few openings, they get little noise.
      const noise = PRIZE_NOISE * Math.min(1, population.members.length / 20);
      this.tour.load(
        nearestEdibleOrder(graph, findOpening(graph, this.random, noise, budget), graph.partner),
      );
      this.improve(FIRST_ANNEAL, budget.atMost(initialSteps(graph.size)), whole);
    } while (!budget.isSpent && population.members.length < LARGEST_POPULATION);
    population.capacity = population.members.length;
  }

  private improve(cooling: Cooling, forAnnealing: Budget, forDescent: Budget): void {
    const { tour, descent } = this;
    annealTour(tour, cooling, this.random, forAnnealing, this.onRoute);
    const annealed = tour.order.slice();
    for (let node = 0; node < this.graph.end; node++) descent.enqueue(node);
    if (!descent.run(forDescent)) tour.load(annealed);
    this.admit();
  }

  private breed(firstSpacing: number, budget: Budget): void {
    const { population, graph } = this;
    while (!budget.isSpent) {
      population.spacing = firstSpacing * (1 - budget.progress);
      this.addChild(this.random.pick(population.members), this.random.pick(population.members), budget);
      budget.spend(graph.size >> 1);
    }
  }

  private addChild(host: Layout, donor: Layout, budget: Budget): void {
    const { tour, child, population, random } = this;
    child.clear();
    const isMutation = host === donor || random.fraction() < SWAP_CHANCE;
    const isMade = isMutation
      ? swapStretches(child, host, random)
      : replaceStretch(child, host, donor, random);
    if (!isMade || !child.complete()) return;
    tour.load(child.order);
    const worst = population.members[population.members.length - 1];
    if (tour.length > worst.length + HOPELESS_LEGS * tour.meanLeg) return;
    this.enqueueNewLegs(host, donor);
    if (!this.descent.run(budget)) return;
    // Most children fall back to their host, and this spares comparing them with everyone.
    if (tour.length > host.length - tour.rounding && routes.isNear(tour, host, population.spacing)) return;
    this.admit();
  }

  /** The parents are local optima, so only legs that neither has can be mended. */
  private enqueueNewLegs(host: Layout, donor: Layout): void {
    const { order } = this.tour;
    for (let place = 1; place < order.length; place++) {
      const from = order[place - 1];
      const to = order[place];
      if (hasLeg(host, from, to) || hasLeg(donor, from, to)) continue;
      this.descent.enqueue(from);
      this.descent.enqueue(to);
    }
  }

  private admit(): void {
    this.tour.measure();
    if (this.population.admit(this.tour)) this.onRoute?.(this.tour);
  }
}
