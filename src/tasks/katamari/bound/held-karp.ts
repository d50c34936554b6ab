// How much work Held and Karp's ascent gets, and when. It is counted in steps of search.
import type { Budget } from '../../../base/budget.js';
import type { Nodes } from '../search/nodes.js';
import { Ascent, type PausedAscent } from './ascent.js';
import { twoPointBound } from './two-points.js';

/** About the cost of one round. */
const ROUND_STEPS_PER_OBJECT = 25;
/** More steps would raise a first bound, and delay the first answer. */
const MOST_QUICK_STEPS = 200_000;
/** On larger tests a few rounds already delay the first answer, so their ascent waits for a slice. */
const LARGEST_QUICK = 800;
/** For a whole ascent. Half as many cost a large test about 0.05% of its bound. */
const STEPS_PER_POINT = 2000;
/** Small tests can afford the last digits, and the largest would keep the route search waiting. */
const TOTAL_STEPS = { least: 4_000_000, most: 70_000_000 };
/** Taking up a paused ascent costs about two rounds, so a slice runs this many even if they pass its usual share. */
const FEWEST_ROUNDS = 10;
/** Of a slice. More would let shorter slices advance the ascent, and leave them less for routes. */
const MOST_SHARE = 0.5;

function fullAscentSteps(points: number): number {
  return Math.min(Math.max(STEPS_PER_POINT * points, TOTAL_STEPS.least), TOTAL_STEPS.most);
}

/** A lower bound on the length of any path, from a short ascent of its own. The budget must be in steps. */
export function quickBound(nodes: Nodes, budget: Budget): number {
  const steps = Math.min(budget.left, MOST_QUICK_STEPS);
  if (nodes.size > LARGEST_QUICK || steps < ROUND_STEPS_PER_OBJECT * nodes.size) return twoPointBound(nodes);
  const ascent = new Ascent(nodes, () => steps);
  while (!ascent.isDone && !budget.isSpent) ascent.runRound(budget);
  return Math.max(ascent.bound, twoPointBound(nodes));
}

/** Starts or goes on with the full ascent, for about `share` of the budget. `paused` is absent once it is done. */
export function continueAscent(
  nodes: Nodes,
  paused: PausedAscent | undefined,
  budget: Budget,
  share: number,
): { length: number; paused?: PausedAscent } {
  const usual = budget.share(share);
  const most = budget.share(MOST_SHARE);
  const ascent = new Ascent(nodes, fullAscentSteps, paused);
  for (let round = 0; !ascent.isDone && !most.isSpent && (round < FEWEST_ROUNDS || !usual.isSpent); round++)
    ascent.runRound(most);
  return { length: Math.max(ascent.bound, twoPointBound(nodes)), paused: ascent.pause() };
}
