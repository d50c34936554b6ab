import type { Findings, SearchContext } from '../../model/solver.js';
import { isSolvedAtOnce } from './first-effort.js';
import { type Instance, type Route, timeOf, usesLargeSearch } from './instance.js';
import { searchLarge } from './large/search.js';
import { eliteOf, isSameResult, type Notes } from './notes.js';
import { Evolution } from './search/evolution.js';
import { exactOrder, LARGEST_EXACT } from './search/exact.js';
import { Graph } from './search/graph.js';
import { nearestEdibleOrder } from './search/greedy.js';
import { Nodes } from './search/nodes.js';
import { exactTOpt, firstTOpt, isSettled, refineTOpt } from './t-opt.js';

/** The rest of a slice breeds what it found with the best routes of earlier slices. */
const EXPLORING_SHARE = 0.88;

function solveExactly(instance: Instance): { answer: Route; notes: Notes } {
  const graph = new Graph(instance, true);
  const answer = graph.routeOf(exactOrder(graph));
  const tOpt = instance.officialTOpt === null ? exactTOpt(instance) : undefined;
  return { answer, notes: { tOpt, optimum: timeOf(instance, answer), elite: [] } };
}

export function firstLook(instance: Instance): { answer: Route; notes: Notes } {
  if (isSolvedAtOnce(instance)) return solveExactly(instance);
  const nodes = new Nodes(instance, true);
  const tOpt = instance.officialTOpt === null ? firstTOpt(instance) : undefined;
  return { answer: nodes.routeOf(nearestEdibleOrder(nodes)), notes: { tOpt, elite: [] } };
}

export async function search(
  instance: Instance,
  context: SearchContext<Route, Notes>,
): Promise<Findings<Notes>> {
  const { random, budget, best, notes, offer } = context;
  if (instance.edible.length <= LARGEST_EXACT) {
    // The first look had no time for it, or the user has put a worse answer in its place.
    const exact = solveExactly(instance);
    if (timeOf(instance, exact.answer) < timeOf(instance, best)) offer(() => exact.answer);
    return { notes: exact.notes, isRepeat: true };
  }
  const estimate = instance.officialTOpt === null ? notes.tOpt : undefined;
  const tOpt = estimate && (await refineTOpt(instance, estimate, context));
  if (budget.isStopped) return { notes: { tOpt, elite: [] }, isRepeat: false };

  if (usesLargeSearch(instance)) return searchLarge(instance, context, tOpt);

  const graph = new Graph(instance, true);
  budget.poll();
  const startLength = timeOf(instance, best) - graph.size;
  const record = graph.orderOf(best);
  const recordRoute = (): Route => graph.routeOf(record);
  let recordLength = startLength;
  const evolution = new Evolution(graph, random, ({ order, length }) => {
    if (length >= recordLength * (1 - 1e-12)) return;
    recordLength = length;
    record.set(order);
    offer(recordRoute);
  });
  const { members } = evolution.population;

  evolution.explore(budget.share(EXPLORING_SHARE));
  // Merging pulls the population towards the old best, so this may be the last of its kind.
  const ownBest = graph.routeOf(members[0].order);
  const isSameRoute = isSameResult(members[0].length, startLength);
  const isRepeat = isSameRoute && (!tOpt || isSettled(tOpt));
  const earlier = [best, ...notes.elite].map((route) => graph.orderOf(route));
  evolution.merge(earlier, budget);
  const elite = eliteOf(instance, [ownBest, ...members.map(({ order }) => graph.routeOf(order))]);
  return { notes: { tOpt, elite }, isRepeat, independentResults: [timeOf(instance, ownBest)] };
}
