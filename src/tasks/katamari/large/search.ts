import type { Findings, SearchContext } from '../../../model/solver.js';
import { canWeightsBind, type Instance, type Route, timeOf } from '../instance.js';
import { isSameResult, isSameTime, mergeTOpt, type Notes, type TOptEstimate } from '../notes.js';
import { Nodes } from '../search/nodes.js';
import { crossRoutes } from './crossing.js';
import { FreeSearch } from './free-search.js';
import { searchOpenings } from './opening-search.js';

/** The most of a slice that goes to adding up what earlier slices gained side by side. */
const CROSSING_SHARE = 0.3;
/** At this many objects, the opening gets half of a slice. It is a smaller part of a longer route. */
const EVEN_SHARE_OBJECTS = 6000;
/** Breeding may end early. Another round starts only while this share of the slice is left. */
const LEAST_ROUND_SHARE = 0.01;

/** Where the weights never bind, a search for the route is one for t_opt too. */
function withRoute(instance: Instance, tOpt: TOptEstimate, path: Route, results: number[]): TOptEstimate {
  const time = timeOf(instance, path);
  const earlier = isSameTime(time, tOpt.time) ? tOpt.confirmations : -1;
  const confirmations = Math.max(earlier + results.filter((result) => isSameTime(result, time)).length, 0);
  return mergeTOpt(tOpt, { ...tOpt, path, time, confirmations });
}

/** A slice of a large test. It builds on the best route: first on its opening, and then on its free stretches. */
export function searchLarge(
  instance: Instance,
  { random, budget, best, notes, offer }: SearchContext<Route, Notes>,
  tOpt: TOptEstimate | undefined,
): Findings<Notes> {
  const nodes = new Nodes(instance, true);
  const hasOpening = canWeightsBind(instance);
  const others = [...notes.elite, ...(tOpt && !hasOpening ? [tOpt.path] : [])].map((route) =>
    nodes.orderOf(route),
  );
  const start = nodes.orderOf(best);
  let record = start;
  const consider = (route: Int32Array): void => {
    if (nodes.lengthOf(route) >= nodes.lengthOf(record) * (1 - 1e-12)) return;
    record = route;
    offer(() => nodes.routeOf(route));
  };
  budget.poll();

  consider(crossRoutes(nodes, [record, ...others], budget.share(CROSSING_SHARE)));
  const freeSearch = new FreeSearch(nodes, random);
  if (hasOpening && !budget.isSpent) {
    const share = EVEN_SHARE_OBJECTS / (EVEN_SHARE_OBJECTS + nodes.size);
    searchOpenings(freeSearch, record, budget.share(share), consider);
  }
  while (budget.progress < 1 - LEAST_ROUND_SHARE) consider(freeSearch.improve(record, others, budget));

  const route = nodes.routeOf(record);
  const winners = freeSearch.independent.map((order) => nodes.routeOf(order));
  const results = winners.map((winner) => timeOf(instance, winner));
  return {
    notes: {
      tOpt: tOpt && !hasOpening ? withRoute(instance, tOpt, route, results) : tOpt,
      elite: [route, ...winners.slice(0, 1)],
    },
    isRepeat: record === start || results.some((result) => isSameResult(result, timeOf(instance, best))),
    independentResults: results,
  };
}
