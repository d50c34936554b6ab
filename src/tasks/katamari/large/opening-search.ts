import type { Budget } from '../../../base/budget.js';
import type { Random } from '../../../base/random.js';
import { instanceOf } from '../instance.js';
import { Evolution } from '../search/evolution.js';
import { Graph } from '../search/graph.js';
import { type Nodes, ORIGIN } from '../search/nodes.js';
import { OpeningBeam } from '../search/opening.js';
import type { FreeSearch } from './free-search.js';
import { OpeningRegion } from './opening-region.js';
import { type Sketch, sketchOf } from './sketch.js';

/** Steps for each object of a region or sketch. More make a better opening, and fewer tries at one. */
const STEPS_PER_OBJECT = 25_000;
/** The neighbours that an opening's objects share out to make its region. More let it move further, but slowly. */
const NEIGHBOURS = { least: 1500, most: 6000 };
/** A new opening is chosen among this many objects nearest the origin. More let it go further, and take quadratic time. */
const NEAREST_OBJECTS = 2000;
/** A search leaves the rest of the budget for mending the route that it makes. */
const SEARCH_SHARE = 0.75;
/** Less for a sketch, whose route must then be found anew within every cluster. */
const SKETCH_SHARE = 0.4;
/** The rest of a region's evolution breeds the new openings with the old one. */
const EXPLORING_SHARE = 0.8;
/** How many objects are mended after a change of opening. More compare openings more truly, and take longer. */
const SETTLED_OBJECTS = 1200;

/** Looks for better openings of a large test. Each is judged by the length of a whole valid route. */
export class OpeningSearch {
  private readonly sketch: Sketch | null;

  /** `onRoute` sees every route that may be a record. */
  constructor(
    private readonly nodes: Nodes,
    private readonly freeSearch: FreeSearch,
    private readonly random: Random,
    private readonly onRoute: (route: Int32Array) => void,
  ) {
    this.sketch = sketchOf(nodes);
  }

  run(start: Int32Array, budget: Budget): void {
    const { sketch } = this;
    // A greedy route's opening is so long that its region would be slow to search.
    let best = sketch ? start : this.shorterOf(start, this.replan(start, budget));
    this.onRoute(best);
    for (let round = 1; !budget.isSpent; round++) {
      const rival = sketch && round % 2 === 1 ? this.evolveSketch(sketch, budget) : this.evolve(best, budget);
      best = this.shorterOf(best, rival);
      this.onRoute(best);
    }
  }

  private shorterOf(held: Int32Array, rival: Int32Array): Int32Array {
    return this.nodes.lengthOf(rival) < this.nodes.lengthOf(held) ? rival : held;
  }

  /** A route with a new opening. It stays valid, since each other object comes after all that it did before. */
  private replan(route: Int32Array, budget: Budget): Int32Array {
    const { x, y, weight, tree, size, startWeight } = this.nodes;
    const near = Array.from(tree.found.subarray(0, tree.findNearest(ORIGIN, NEAREST_OBJECTS, 1, size)));
    const items = near.map((node) => ({ x: x[node], y: y[node], weight: weight[node] }));
    const instance = instanceOf(startWeight, items);
    const beam = new OpeningBeam(new Graph(instance, true));
    const opening = beam
      .find(this.random, 0, budget.share(SEARCH_SHARE))
      .map((node) => near[instance.edible[node - 1]]);
    return this.freeSearch.settle(
      Int32Array.from(new Set([ORIGIN, ...opening, ...route])),
      SETTLED_OBJECTS,
      budget,
    );
  }

  /** A route that takes the clusters in the order that a new search of the sketch finds. */
  private evolveSketch({ graph, members }: Sketch, budget: Budget): Int32Array {
    const evolution = new Evolution(graph, this.random, () => undefined);
    evolution.explore(budget.share(SKETCH_SHARE).atMost(STEPS_PER_OBJECT * graph.size));
    const objects = graph.routeOf(evolution.population.members[0].order).flatMap((id) => members[id]);
    return this.freeSearch.settle(Int32Array.from([ORIGIN, ...objects, this.nodes.end]), Infinity, budget);
  }

  /** Searches the region round the opening as if it were a small test. */
  private evolve(route: Int32Array, budget: Budget): Int32Array {
    const neighbours = this.random.between(NEIGHBOURS.least, NEIGHBOURS.most);
    const region = new OpeningRegion(this.nodes, route, neighbours, budget);
    budget.spend(this.nodes.size);
    if (budget.isSpent) return route;
    const evolution = new Evolution(region.graph, this.random, () => undefined);
    // A few are far longer than most, so that a long run does not only repeat what short ones can find.
    const steps = (STEPS_PER_OBJECT * region.graph.size) / (1 - this.random.fraction());
    const evolving = budget.share(SEARCH_SHARE).atMost(steps);
    evolution.explore(evolving.share(EXPLORING_SHARE));
    evolution.merge([region.presentOrder], evolving);
    return this.freeSearch.settle(
      region.routeWith(evolution.population.members[0].order),
      SETTLED_OBJECTS,
      budget,
    );
  }
}
