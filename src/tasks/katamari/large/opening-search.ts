import type { Budget } from '../../../base/budget.js';
import { instanceOf } from '../instance.js';
import { Evolution } from '../search/evolution.js';
import { Graph } from '../search/graph.js';
import { ORIGIN } from '../search/nodes.js';
import { findOpening } from '../search/opening.js';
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

/**
 * Looks for better openings of a large test. Each is judged by the length of a whole valid route. `onRoute` sees
 * every route that may be a record.
 */
export function searchOpenings(
  freeSearch: FreeSearch,
  start: Int32Array,
  budget: Budget,
  onRoute: (route: Int32Array) => void,
): void {
  const { nodes } = freeSearch;
  const sketch = sketchOf(nodes);
  let best = start;
  const consider = (rival: Int32Array): void => {
    if (nodes.lengthOf(rival) < nodes.lengthOf(best)) onRoute((best = rival));
  };
  // A greedy route's opening is so long that its region would be slow to search.
  if (!sketch) consider(replan(freeSearch, start, budget));
  for (let round = 1; !budget.isSpent; round++)
    consider(
      sketch && round % 2 === 1 ? evolveSketch(freeSearch, sketch, budget) : evolve(freeSearch, best, budget),
    );
}

/** A route with a new opening. It stays valid, since each other object comes after all that it did before. */
function replan(freeSearch: FreeSearch, route: Int32Array, budget: Budget): Int32Array {
  const { nodes, random } = freeSearch;
  const { x, y, weight, tree, size, startWeight } = nodes;
  const near = Array.from(tree.found.subarray(0, tree.findNearest(ORIGIN, NEAREST_OBJECTS, 1, size)));
  const items = near.map((node) => ({ x: x[node], y: y[node], weight: weight[node] }));
  const instance = instanceOf(startWeight, items);
  const found = findOpening(new Graph(instance, true), random, 0, budget.share(SEARCH_SHARE));
  const opening = found.map((node) => near[instance.edible[node - 1]]);
  return freeSearch.settle(Int32Array.from(new Set([ORIGIN, ...opening, ...route])), SETTLED_OBJECTS, budget);
}

/** A route that takes the clusters in the order that a new search of the sketch finds. */
function evolveSketch(freeSearch: FreeSearch, { graph, members }: Sketch, budget: Budget): Int32Array {
  const { nodes, random } = freeSearch;
  const evolution = new Evolution(graph, random);
  evolution.explore(budget.share(SKETCH_SHARE).atMost(STEPS_PER_OBJECT * graph.size));
  const objects = graph.routeOf(evolution.population.members[0].order).flatMap((id) => members[id]);
  return freeSearch.settle(Int32Array.from([ORIGIN, ...objects, nodes.end]), Infinity, budget);
}

/** Searches the region round the opening as if it were a small test. */
function evolve(freeSearch: FreeSearch, route: Int32Array, budget: Budget): Int32Array {
  const { nodes, random } = freeSearch;
  const neighbours = random.between(NEIGHBOURS.least, NEIGHBOURS.most);
  const region = new OpeningRegion(nodes, route, neighbours, budget);
  budget.spend(nodes.size);
  if (budget.isSpent) return route;
  const evolution = new Evolution(region.graph, random);
  // A few are far longer than most, so that a long run does not only repeat what short ones can find.
  const steps = (STEPS_PER_OBJECT * region.graph.size) / (1 - random.fraction());
  const evolving = budget.share(SEARCH_SHARE).atMost(steps);
  evolution.explore(evolving.share(EXPLORING_SHARE));
  evolution.merge([region.presentOrder], evolving);
  const [best] = evolution.population.members;
  return freeSearch.settle(region.routeWith(best.order), SETTLED_OBJECTS, budget);
}
