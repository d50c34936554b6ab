import { Budget } from '../../base/budget.js';
import { Random } from '../../base/random.js';
import type { SearchContext } from '../../model/solver.js';
import { continueAscent, quickBound } from './bound/held-karp.js';
import { LARGEST_PROVABLE, proveShortest } from './bound/proof.js';
import { firstSearchSteps } from './first-effort.js';
import { type Instance, type Route, timeOf } from './instance.js';
import { isSameTime, mergeTOpt, type Notes, type TOptEstimate } from './notes.js';
import { searchPath } from './path-search.js';
import { exactOrder } from './search/exact.js';
import { Graph } from './search/graph.js';
import { nearestEdibleOrder } from './search/greedy.js';
import { Nodes } from './search/nodes.js';

/** Shares of a slice, small since t_opt wins no points. A proof may also have time that routes no longer use. */
const SHARE = { search: 0.15, leastSearch: 0.02, bound: 0.1, staleProof: 0.8 };
/** Short searches can agree on a wrong path. Slices double, so at this rate each search still outlasts the last. */
const SHARE_KEPT_PER_CONFIRMATION = 0.8;
/** For all of a test's proofs together: about five minutes. */
const MOST_PROOF_STEPS = 1_500_000_000;
const CONFIRMATIONS = 2;

function estimateOf(instance: Instance, path: Route, rest: Partial<TOptEstimate>): TOptEstimate {
  const time = timeOf(instance, path);
  return { lowerBound: 0, confirmations: 0, isAscentDone: false, proofSteps: 0, ...rest, path, time };
}

function ascend(graph: Graph, estimate: TOptEstimate, budget: Budget): TOptEstimate {
  const { length, paused } = continueAscent(graph, estimate.ascent, budget, SHARE.bound);
  const lowerBound = length + graph.size;
  return mergeTOpt(estimate, { ...estimate, lowerBound, isAscentDone: !paused, ascent: paused });
}

/** For a test of up to LARGEST_EXACT edible objects. */
export function exactTOpt(instance: Instance): TOptEstimate {
  const graph = new Graph(instance, false);
  const path = graph.routeOf(exactOrder(graph));
  return estimateOf(instance, path, { lowerBound: timeOf(instance, path) });
}

/** A quick search and a quick bound, the same every time. */
export function firstTOpt(instance: Instance): TOptEstimate {
  const steps = firstSearchSteps(instance);
  if (steps === 0) {
    const nodes = new Nodes(instance, false);
    const path = nodes.routeOf(nearestEdibleOrder(nodes));
    return estimateOf(instance, path, { lowerBound: nodes.radius + nodes.size });
  }
  const graph = new Graph(instance, false);
  const { merged } = searchPath(graph, [], new Random('t_opt'), Budget.of({ steps }));
  const lowerBound = quickBound(graph, Budget.of({ steps: steps / 2 })) + graph.size;
  return estimateOf(instance, merged, { lowerBound: Math.min(lowerBound, timeOf(instance, merged)) });
}

async function prove(
  graph: Graph,
  estimate: TOptEstimate,
  random: Random,
  budget: Budget,
): Promise<TOptEstimate> {
  const stepsBefore = budget.steps;
  const outcome = await proveShortest(graph, graph.orderOf(estimate.path), random, budget);
  const path = graph.routeOf(outcome.order);
  const lowerBound = outcome.isProved ? timeOf(graph.instance, path) : outcome.lowerBound + graph.size;
  const proofSteps = estimate.proofSteps + budget.steps - stepsBefore;
  return mergeTOpt(estimate, estimateOf(graph.instance, path, { lowerBound, proofSteps }));
}

/** Whether t_opt is proved, or independent searches agree on it. */
export function isSettled({ time, lowerBound, confirmations }: TOptEstimate): boolean {
  return isSameTime(time, lowerBound) || confirmations >= CONFIRMATIONS;
}

/** Spends a share of a slice on narrowing t_opt from both sides. */
export async function refineTOpt(
  instance: Instance,
  known: TOptEstimate,
  { best, random, budget, staleness, lane = 0 }: SearchContext<Route, Notes>,
): Promise<TOptEstimate> {
  if (isSameTime(known.time, known.lowerBound)) return known;
  const graph = new Graph(instance, false);
  budget.poll();
  const share = Math.max(
    SHARE.search * SHARE_KEPT_PER_CONFIRMATION ** known.confirmations,
    SHARE.leastSearch,
  );
  const { fresh, merged } = searchPath(graph, [known.path, best], random, budget.share(share));
  const confirmations =
    fresh && isSameTime(timeOf(instance, fresh), known.time) ? known.confirmations + 1 : 0;
  const estimate = mergeTOpt(known, estimateOf(instance, merged, { confirmations }));

  // A proof is quick only against the true optimum, so it waits until searches agree.
  if (graph.size > LARGEST_PROVABLE || estimate.confirmations === 0) {
    // Slices that run side by side would only repeat each other's rounds.
    return estimate.isAscentDone || lane > 0 ? estimate : ascend(graph, estimate, budget);
  }
  const stepsLeft = MOST_PROOF_STEPS - estimate.proofSteps;
  const proofShare = Math.max(SHARE.bound, SHARE.staleProof * staleness);
  return stepsLeft > 0
    ? prove(graph, estimate, random, budget.share(proofShare).atMost(stepsLeft))
    : estimate;
}
