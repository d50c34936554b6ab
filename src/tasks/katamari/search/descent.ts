import type { Budget } from '../../../base/budget.js';
import { IndexSet } from '../../../base/index-set.js';
import type { Random } from '../../../base/random.js';
import { relocate, twoOpt } from './moves.js';
import { batchSizeFor, type Tour } from './tour.js';

/** Or-opt moves up to this many objects. More finds a few more gains, and makes each look slower. */
const LONGEST_STRETCH = 2;
/** What a unit of violation costs, in mean legs. Lower lets the descent pass through invalid routes, and end on more of them. */
const PRICE = 60;
/** About how many annealing moves it costs to look round one node. */
const STEPS_PER_NODE = 8;

/**
 * Makes improving 2-opt and Or-opt moves until none is left. It looks only round nodes whose legs have changed,
 * and only at neighbours nearer than the leg they would replace (Bentley, "Fast algorithms for geometric
 * traveling salesman problems", 1992).
 */
export class Descent {
  /** The nodes that are worth a look. */
  private readonly waiting: IndexSet;
  /** The most that the move being built can still gain, if it removes all violation. Most moves are dropped on this alone. */
  private gain = 0;

  constructor(
    private readonly tour: Tour,
    private readonly random: Random,
  ) {
    this.waiting = new IndexSet(tour.order.length);
  }

  /** Marks a node as worth a look. */
  enqueue(node: number): void {
    if (node !== this.tour.graph.end) this.waiting.add(node);
  }

  /** Returns whether the tour ends valid. */
  run(budget: Budget): boolean {
    const { tour, waiting } = this;
    tour.price = PRICE * tour.meanLeg;
    tour.tolerance = -tour.rounding;
    const batchSize = batchSizeFor(tour.graph);
    do {
      let looks = 0;
      for (; looks < batchSize && waiting.size > 0; looks++) {
        const node = waiting.pick(this.random);
        waiting.delete(node);
        if (!this.replaceLeg(node, 1)) this.replaceLeg(node, -1);
      }
      budget.spend(tour.chargeBatch(looks * STEPS_PER_NODE));
    } while (waiting.size > 0 && !budget.isSpent);
    return tour.violation === 0;
  }

  /** Tries to join a node to a neighbour in place of its leg behind. `ahead` is the direction, 1 or -1. */
  private replaceLeg(node: number, ahead: number): boolean {
    const { order, place, leg } = this.tour;
    const { neighbours } = this.tour.graph;
    const here = place[node];
    const behind = here - ahead;
    if (behind < 0) return false;
    const nodeBehind = order[behind];
    const oldLeg = leg[Math.min(here, behind)];
    const end = neighbours.first[node + 1];
    for (let at = neighbours.first[node]; at < end && neighbours.distance[at] < oldLeg; at++) {
      const neighbour = neighbours.node[at];
      const there = place[neighbour];
      if (Math.abs(there - here) === 1) continue;
      if (this.join(here, ahead, there, ahead) || this.join(here, ahead, there, -ahead)) {
        this.enqueue(node);
        this.enqueue(nodeBehind);
        this.enqueue(neighbour);
        return true;
      }
    }
    return false;
  }

  /** Cuts the legs behind two places, each as seen in its own direction, and tries the ways to join the two. */
  private join(here: number, ahead: number, there: number, thereAhead: number): boolean {
    const { tour } = this;
    const { order, leg, graph } = tour;
    if (there - thereAhead < 0 || there - thereAhead > graph.end) return false;
    const freed = order[there - thereAhead];
    const cut = Math.min(here, here - ahead);
    const otherCut = Math.min(there, there - thereAhead);
    const isTurned = ahead === thereAhead;
    const freedHere = order[here - ahead];
    this.gain =
      leg[cut] + leg[otherCut] - graph.distance(order[here], order[there]) + tour.price * tour.violation;
    const isJoined =
      (isTurned &&
        this.gain > graph.distance(freed, freedHere) &&
        twoOpt(tour, Math.min(cut, otherCut), Math.max(cut, otherCut))) ||
      this.moveStretch(here, ahead, otherCut, freed, isTurned) ||
      this.moveStretch(there, thereAhead, cut, freedHere, isTurned);
    if (isJoined) this.enqueue(freed);
    return isJoined;
  }

  /** Tries to move the few objects from `first` on to the target cut, with the last of them beside `freed`. */
  private moveStretch(
    first: number,
    ahead: number,
    target: number,
    freed: number,
    isTurned: boolean,
  ): boolean {
    const { tour, gain } = this;
    const { order, leg, graph } = tour;
    const cut = Math.min(first, first - ahead);
    const behind = order[first - ahead];
    for (let span = 1; span <= LONGEST_STRETCH; span++) {
      const farCut = cut + ahead * span;
      if (farCut < 0 || farCut >= graph.end || farCut === target) return false;
      const last = order[first + ahead * (span - 1)];
      const beyond = order[first + ahead * span];
      if (gain + leg[farCut] <= graph.distance(freed, last) + graph.distance(behind, beyond)) continue;
      if (relocate(tour, Math.min(cut, farCut), Math.max(cut, farCut), target, isTurned)) {
        this.enqueue(last);
        this.enqueue(beyond);
        return true;
      }
    }
    return false;
  }
}
