import type { Budget } from '../../base/budget.js';
import type { Random } from '../../base/random.js';
import { canWeightsBind, type Route } from './instance.js';
import { crossRoutes } from './large/crossing.js';
import { FreeSearch } from './large/free-search.js';
import { nearestEdibleOrder } from './search/greedy.js';
import type { Nodes } from './search/nodes.js';

interface Paths {
  /** Found from nothing. Null if no such search was made. */
  fresh: Route | null;
  /** The best, with all that the known paths could add. */
  merged: Route;
}

/** Searches for t_opt's path through nodes that have no weight rule. */
export function searchPath(nodes: Nodes, known: Route[], random: Random, budget: Budget): Paths {
  const orders = known.map((route) => nodes.orderOf(route));
  const start = known.length > 0 ? crossRoutes(nodes, orders, budget) : nearestEdibleOrder(nodes);
  // Where the weights never bind, the search for the route does this very work, and reports to t_opt.
  if (known.length > 0 && !canWeightsBind(nodes.instance))
    return { fresh: null, merged: nodes.routeOf(start) };
  const search = new FreeSearch(nodes, random);
  const merged = nodes.routeOf(search.improve(start, orders, budget));
  const fresh = search.independent.at(0);
  return { fresh: fresh ? nodes.routeOf(fresh) : null, merged };
}
