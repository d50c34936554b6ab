import type { Budget } from '../../../base/budget.js';
import type { Random } from '../../../base/random.js';
import { Cycle } from '../cycles/cycle.js';
import { EdgeAssembly } from '../cycles/edge-assembly.js';
import { crossByParts } from '../cycles/partition-crossover.js';
import { Problem } from '../cycles/problem.js';
import { ThreeOpt } from '../cycles/three-opt.js';
import type { Region } from './region.js';

/** Larger populations end on better tours. These limits bound the time, and the memory at 16 bytes a point. */
const MOST_MEMBERS = { always: 300, perPoint: 0.2, points: 4_000_000 };
/** Breeding takes about `perPoint + points / growth` steps for each point of each member. */
const COST = { perPoint: 31, growth: 600 };
/** A region is made small enough for this many members. Fewer allow larger regions, but end on worse tours. */
const WANTED_MEMBERS = 14;
const STEPS_PER_SECOND = 2_000_000;
/** The rest of the budget crosses the winner with the route and with other known routes. */
const BREEDING_SHARE = 0.95;

/** The share of breeding that goes to making the members, so that it also sets how many there are. */
function foundingShare(points: number): number {
  return 1 / (6 + points / 2500);
}

/** The size of the largest region that a budget can breed well. */
export function affordableSize({ unit, left }: Budget): number {
  const { perPoint, growth } = COST;
  const steps = (unit === 'steps' ? left : left * STEPS_PER_SECOND) / WANTED_MEMBERS;
  return Math.floor((growth / 2) * (Math.sqrt(perPoint ** 2 + (4 * steps) / growth) - perPoint));
}

function shortestOf(members: Cycle[]): Cycle {
  return members.reduce((shortest, member) => (member.length < shortest.length ? member : shortest));
}

/** Searches a region of a free stretch as a travelling salesman's problem. Each method returns a whole route. */
export class RegionSearch {
  private readonly problem: Problem;
  private readonly threeOpt: ThreeOpt;

  constructor(
    private readonly region: Region,
    private readonly random: Random,
    private readonly budget: Budget,
  ) {
    this.problem = new Problem(region.x, region.y, region.hasFreeEnd, region.partner, budget);
    this.threeOpt = new ThreeOpt(this.problem, random);
  }

  descend(): Int32Array {
    return this.region.routeWith(this.threeOpt.descend(this.region.presentOrder, this.budget).order);
  }

  /**
   * Breeds random tours down to a `winner`, which owes nothing to the route's own tour of the region: that would soon
   * be copied by all. `merged` has the best of the winner, the route and the `others`, and is no longer than the route.
   */
  breed(others: Int32Array[], mostMembers = Infinity): { winner: Int32Array; merged: Int32Array } {
    const { region, problem, threeOpt, budget } = this;
    const winner = this.breedWinner(mostMembers, budget.share(BREEDING_SHARE));
    const present = threeOpt.descend(region.presentOrder, budget);
    const members = [present, winner].map(({ order }) => new Cycle(problem, order));
    for (const other of others)
      if (!budget.isSpent) members.push(threeOpt.descend(region.orderAsIn(other), budget));
    new EdgeAssembly(problem, members, this.random).evolve(budget);
    const merged = [present, winner].reduce(
      (best, parent) => crossByParts(problem, best, parent, budget),
      shortestOf(members),
    );
    return { winner: region.routeWith(winner.order), merged: region.routeWith(merged.order) };
  }

  private breedWinner(mostMembers: number, budget: Budget): Cycle {
    const { problem, random } = this;
    const { always, perPoint, points } = MOST_MEMBERS;
    const most = Math.min(
      mostMembers,
      always,
      WANTED_MEMBERS + perPoint * problem.count,
      points / problem.count,
    );
    const founding = budget.share(foundingShare(problem.count));
    const members: Cycle[] = [];
    do members.push(this.threeOpt.descend(problem.randomOrder(random, budget), budget));
    while (members.length < most && !founding.isSpent);
    new EdgeAssembly(problem, members, random).evolve(budget);
    return shortestOf(members);
  }
}
