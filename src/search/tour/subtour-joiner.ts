import type { NeighbourLists } from './neighbour-lists.js';
import { NONE, type TourProblem } from './problem.js';
import { ADD, DROP, type Rewiring } from './rewiring.js';

/** Makes one tour of a rewiring's subtours: the smallest joins another by the cheapest exchange of two legs. */
export class SubtourJoiner {
  /** Nodes looked at, for the caller to charge and reset. */
  looks = 0;
  private readonly members: Int32Array;
  /** The last listing that held each node. */
  private readonly listedIn: Int32Array;
  private listing = 0;
  /** The cheapest exchange so far drops the legs 0-1 and 2-3 of these nodes, and adds 0-2 and 1-3. */
  private readonly exchange = new Int32Array(4);
  private costToBeat = 0;

  constructor(
    private readonly problem: TourProblem,
    private readonly neighbours: NeighbourLists,
    private readonly rewiring: Rewiring,
  ) {
    this.members = new Int32Array(problem.count);
    this.listedIn = new Int32Array(problem.count);
  }

  /** Gives up, and returns false, if a join would cost all of the rewiring's gain. */
  joinAll(): boolean {
    const { rewiring, exchange } = this;
    const count = rewiring.findSubtours();
    for (let left = count; left > 1; left--) {
      const smallest = this.smallestOf(count);
      if (!this.findExchange(smallest)) return false;
      rewiring.change(exchange[0], exchange[1], DROP);
      rewiring.change(exchange[2], exchange[3], DROP);
      rewiring.change(exchange[0], exchange[2], ADD);
      rewiring.change(exchange[1], exchange[3], ADD);
      rewiring.noteJoined(smallest, rewiring.subtourOf(exchange[2]));
    }
    return true;
  }

  private smallestOf(count: number): number {
    const { subtourSize } = this.rewiring;
    let smallest = NONE;
    for (let subtour = 0; subtour < count; subtour++) {
      const size = subtourSize[subtour];
      if (size > 0 && (smallest === NONE || size < subtourSize[smallest])) smallest = subtour;
    }
    return smallest;
  }

  private findExchange(subtour: number): boolean {
    const { members, listedIn, rewiring, problem, neighbours } = this;
    const size = this.list(subtour);
    this.costToBeat = rewiring.gain;
    let legBefore = problem.distance(members[size - 1], members[0]);
    for (let index = 0; index < size; index++) {
      const node = members[index];
      const legAfter = problem.distance(node, members[index + 1 === size ? 0 : index + 1]);
      // A new leg much longer than the old one hardly ever makes the cheapest exchange.
      const reach = Math.max(legBefore, legAfter) + Math.max(this.costToBeat, 0);
      const end = neighbours.first[node + 1];
      for (let at = neighbours.first[node]; at < end && neighbours.distance[at] < reach; at++) {
        if (listedIn[neighbours.node[at]] !== this.listing) this.priceExchanges(node, at);
      }
      legBefore = legAfter;
    }
    this.looks += size;
    return this.costToBeat < rewiring.gain;
  }

  /** Puts a subtour's nodes in `members`, and returns their number. */
  private list(subtour: number): number {
    const { cycle, subtourNode, subtourSize } = this.rewiring;
    const size = subtourSize[subtour];
    this.listing++;
    for (let index = 0, node = subtourNode[subtour], before = cycle.links[2 * node]; index < size; index++) {
      this.members[index] = node;
      this.listedIn[node] = this.listing;
      const next = cycle.beyond(before, node);
      before = node;
      node = next;
    }
    return size;
  }

  /** The four exchanges that join a node to its neighbour at `at`. */
  private priceExchanges(node: number, at: number): void {
    const { problem, neighbours, exchange } = this;
    const { links } = this.rewiring.cycle;
    const other = neighbours.node[at];
    for (let side = 0; side < 2; side++) {
      const beside = links[2 * node + side];
      if (problem.partner[node] === beside) continue;
      const firstCost = neighbours.distance[at] - problem.distance(node, beside);
      for (let otherSide = 0; otherSide < 2; otherSide++) {
        const besideOther = links[2 * other + otherSide];
        if (problem.partner[other] === besideOther) continue;
        const cost = firstCost + problem.distance(beside, besideOther) - problem.distance(other, besideOther);
        if (cost >= this.costToBeat) continue;
        this.costToBeat = cost;
        exchange[0] = node;
        exchange[1] = beside;
        exchange[2] = other;
        exchange[3] = besideOther;
      }
    }
  }
}
