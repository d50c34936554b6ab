import type { Budget } from '../../search/budget.js';
import type { Random } from '../../search/random.js';
import { canWeightsBind, type Route } from './instance.js';
import { crossRoutes } from './large/crossing.js';
import { FreeSearch } from './large/free-search.js';
import { LARGEST_SMALL } from './large/sizes.js';
import { Evolution } from './search/evolution.js';
import type { Graph } from './search/graph.js';
import { nearestEdibleOrder } from './search/greedy.js';

interface Paths {
  /** Found from nothing. Null if no such search was made. */
  fresh: Route | null;
  /** The best, with all that the known paths could add. */
  merged: Route;
}

/** The rest of the budget breeds the new paths with the known ones. */
const EXPLORING_SHARE = 0.85;

function searchSmall(graph: Graph, known: Int32Array[], random: Random, budget: Budget): Paths {
  const evolution = new Evolution(graph, random, () => undefined);
  const best = (): Route => graph.routeOf(evolution.population.members[0].order);
  evolution.explore(budget.share(EXPLORING_SHARE));
  const fresh = best();
  evolution.merge(known, budget);
  return { fresh, merged: best() };
}

function searchLarge(graph: Graph, known: Int32Array[], random: Random, budget: Budget): Paths {
  const start = known.length > 0 ? crossRoutes(graph, known, budget) : nearestEdibleOrder(graph);
  // The search for the route then does this very work, and reports to t_opt.
  if (known.length > 0 && !canWeightsBind(graph.instance))
    return { fresh: null, merged: graph.routeOf(start) };
  const search = new FreeSearch(graph, random);
  const merged = graph.routeOf(search.improve(start, known, budget));
  const fresh = search.independent.at(0);
  return { fresh: fresh ? graph.routeOf(fresh) : null, merged };
}

/** Searches for t_opt's path through a graph that has no weight rule. */
export function searchPath(graph: Graph, known: Route[], random: Random, budget: Budget): Paths {
  const orders = known.map((route) => graph.orderOf(route));
  return (graph.size > LARGEST_SMALL.withoutWeights ? searchLarge : searchSmall)(
    graph,
    orders,
    random,
    budget,
  );
}
