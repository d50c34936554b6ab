import type { Cooling } from '../../../search/anneal.js';
import type { Budget } from '../../../search/budget.js';
import { Population, type Species } from '../../../search/population.js';
import type { Random } from '../../../search/random.js';
import { Annealer } from './annealer.js';
import { detour, graft, ruin, swapStretches } from './breeding.js';
import { Descent } from './descent.js';
import { Draft } from './draft.js';
import type { Field } from './field.js';
import { nearestEdibleOrder } from './greedy.js';
import { OpeningPlanner } from './opening.js';
import { copyLayout, hasLeg, type Layout, Tour } from './tour.js';

const LARGEST_POPULATION = 300;
/** Cool enough to keep a planned opening, warm enough to reshape the rest. */
const FOUNDING: Cooling = { hot: 0.35, cold: 0.1 };
/** Clustered objects have a second, much finer scale of length. */
const POLISH: Cooling = { hot: 0.05, cold: 1e-5 };
/** How far the prizes of an opening may stray from their mean. */
const BOLDNESS = 2.4;
const RUIN_CHANCE = 0.15;
const SWAP_CHANCE = 0.05;
/** A child this many mean legs worse than the worst member is not worth a descent. */
const HOPELESS_LEGS = 6;

interface Style {
  /** At first, members must differ in this share of their length. */
  firstSpacing: number;
  /** The share of crossings that are detours; the rest are grafts. */
  detours: number;
}

const WITH_WEIGHTS: Style = { firstSpacing: 0.4, detours: 0.45 };
/** With no weight rule, good routes are more alike, and may run either way. */
const WITHOUT_WEIGHTS: Style = { firstSpacing: 0.2, detours: 0.75 };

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
function foundingShare(size: number): number {
  return Math.min(0.14 * Math.max(1, size / 400), 0.65);
}

function foundingSteps(size: number): number {
  return 60 * size * Math.max(1, size / 200) ** 2;
}

/** A memetic search: planned and annealed routes found a population, whose children descend to local optima. */
export class Evolution {
  readonly population = new Population(routes, LARGEST_POPULATION);
  private readonly style: Style;
  private readonly tour: Tour;
  private readonly draft: Draft;
  private readonly descent: Descent;
  private readonly annealer: Annealer;

  /** `onRoute` sees every valid route that may be a record; it must copy what it keeps. */
  constructor(
    private readonly field: Field,
    private readonly random: Random,
    private readonly onRoute: (route: Layout) => void,
  ) {
    this.style = field.hasWeightRule ? WITH_WEIGHTS : WITHOUT_WEIGHTS;
    this.tour = new Tour(field);
    this.draft = new Draft(field, random);
    this.descent = new Descent(this.tour, random);
    this.annealer = new Annealer(this.tour, random, onRoute);
  }

  /** Searches from nothing, so that what it finds is independent of all earlier results. */
  explore(budget: Budget): void {
    this.found(budget);
    this.breed(this.style.firstSpacing, budget);
  }

  /** Lets valid routes from elsewhere breed with the population. */
  merge(orders: Int32Array[], budget: Budget): void {
    this.population.capacity += orders.length;
    for (const order of orders) {
      this.tour.load(order);
      this.population.admit(this.tour);
    }
    this.breed(this.style.firstSpacing / 3, budget.share(0.9));
    this.tour.load(this.population.members[0].order);
    this.improve(POLISH, budget.share(0.9), budget);
  }

  /** The population is as large as its share of the budget can make it. */
  private found(whole: Budget): void {
    const budget = whole.share(foundingShare(this.field.size));
    const { field, population } = this;
    const planner = field.hasWeightRule ? new OpeningPlanner(field) : null;
    do {
      this.tour.load(nearestEdibleOrder(field, this.nextOpening(planner, budget), field.partner));
      this.improve(FOUNDING, budget.atMost(foundingSteps(field.size)), whole);
    } while (!budget.isSpent && population.members.length < LARGEST_POPULATION);
    population.capacity = population.members.length;
  }

  private nextOpening(planner: OpeningPlanner | null, budget: Budget): number[] {
    const { field, random } = this;
    const founders = this.population.members.length;
    // With no weight rule there is nothing to plan, and only another first object gives a route another shape.
    if (!planner) return founders === 0 ? [] : [random.between(1, field.size)];
    // With time for only a few openings, none can be spent on a long shot.
    return planner.plan(random, BOLDNESS * Math.min(1, founders / 20), budget);
  }

  private improve(cooling: Cooling, forAnnealing: Budget, forDescent: Budget): void {
    const { tour, descent } = this;
    this.annealer.run(cooling, forAnnealing);
    const annealed = tour.order.slice();
    descent.wakeAll();
    if (!descent.run(Infinity, forDescent)) tour.load(annealed);
    this.admit();
  }

  private breed(firstSpacing: number, budget: Budget): void {
    const { population, field } = this;
    while (!budget.isSpent) {
      population.spacing = firstSpacing * (1 - budget.progress);
      this.raiseChild(this.random.pick(population.members), this.random.pick(population.members), budget);
      budget.spend(field.size >> 1);
    }
  }

  private raiseChild(host: Layout, donor: Layout, budget: Budget): void {
    const { tour, draft, population } = this;
    draft.clear();
    if (!this.conceive(host, donor) || !draft.complete()) return;
    tour.load(draft.order);
    const worst = population.members[population.members.length - 1];
    if (tour.length > worst.length + HOPELESS_LEGS * tour.meanLeg) return;
    this.wakeNewLegs(host, donor);
    if (!this.descent.run(worst.length, budget)) return;
    // Most children fall back to their host, and this spares comparing them with everyone.
    if (tour.length > host.length - tour.rounding && routes.isNear(tour, host, population.spacing)) return;
    this.admit();
  }

  private conceive(host: Layout, donor: Layout): boolean {
    const { draft, random } = this;
    const chance = random.fraction();
    if (chance < RUIN_CHANCE || host === donor) return ruin(draft, host, this.field, random);
    if (chance < RUIN_CHANCE + SWAP_CHANCE) return swapStretches(draft, host, random);
    return (random.fraction() < this.style.detours ? detour : graft)(draft, host, donor, random);
  }

  /** The parents are local optima, so only legs that neither has can be mended. */
  private wakeNewLegs(host: Layout, donor: Layout): void {
    const { order } = this.tour;
    for (let place = 1; place < order.length; place++) {
      const from = order[place - 1];
      const to = order[place];
      if (hasLeg(host, from, to) || hasLeg(donor, from, to)) continue;
      this.descent.wake(from);
      this.descent.wake(to);
    }
  }

  private admit(): void {
    this.tour.measure();
    if (this.population.admit(this.tour)) this.onRoute(this.tour);
  }
}
