import type { Budget } from '../../base/budget.js';
import type { Random } from '../../base/random.js';
import { Cycle } from './cycle.js';
import { EdgeAssembly } from './edge-assembly.js';
import { NeighbourLists } from './neighbour-lists.js';
import { crossByParts } from './partition-crossover.js';
import type { TourProblem } from './problem.js';
import { randomOrder } from './random-order.js';
import { TOUR_DEFAULTS, type TourSettings } from './settings.js';
import { ThreeOpt } from './three-opt.js';

/** These limits on a population bound the time on a small problem, and the memory at 16 bytes a node. */
const MOST_MEMBERS = { perNode: 0.2, nodes: 4_000_000 };
/** Breeding takes about `perNode + nodes / growth` steps for each node of each member. */
const COST = { perNode: 31, growth: 600 };
/** A problem is affordable with this many members. Fewer allow larger problems, but end on worse tours. */
const WANTED_MEMBERS = 14;
const STEPS_PER_SECOND = 2_000_000;
/** The rest of the budget crosses the winner with the known tours. */
const BREEDING_SHARE = 0.95;

/** The share of breeding that goes to making the members, so that it also sets how many there are. */
function foundingShare(nodes: number): number {
  return 1 / (6 + nodes / 2500);
}

/** The nodes of the largest problem that a budget can breed well. */
export function affordableSize({ unit, left }: Budget): number {
  const { perNode, growth } = COST;
  const steps = (unit === 'steps' ? left : left * STEPS_PER_SECOND) / WANTED_MEMBERS;
  return Math.floor((growth / 2) * (Math.sqrt(perNode ** 2 + (4 * steps) / growth) - perNode));
}

/**
 * Shortens closed tours. A tour is an order of all nodes that keeps the fixed legs. One that is returned starts at node
 * 0, and ends at the last node if those two are linked.
 */
export class TourSearch {
  private readonly settings: TourSettings;
  private readonly neighbours: NeighbourLists;
  private readonly threeOpt: ThreeOpt;

  constructor(
    private readonly problem: TourProblem,
    private readonly random: Random,
    private readonly budget: Budget,
    settings: Partial<TourSettings> = {},
  ) {
    this.settings = { ...TOUR_DEFAULTS, ...settings };
    const listOf = (node: number): ArrayLike<number> => {
      if (node % 64 === 0) budget.poll();
      return budget.isCutShort ? [] : problem.neighboursOf(node, budget);
    };
    this.neighbours = new NeighbourLists(problem, listOf, problem.partner);
    this.threeOpt = new ThreeOpt(problem, this.neighbours, random);
  }

  /** A local optimum near `start`, unless the budget ends first. */
  descend(start: Int32Array): Int32Array {
    return this.threeOpt.descend(start, this.budget).order;
  }

  /**
   * Breeds random tours down to a `winner`, which owes nothing to the known tours: those would soon be copied by all.
   * `merged` has the best of the winner, `start` and the `others`, and is no longer than `start`. It may end early.
   */
  breed(start: Int32Array, others: Int32Array[] = []): { winner: Int32Array; merged: Int32Array } {
    const { problem, threeOpt, budget } = this;
    const winner = this.breedWinner(budget.share(BREEDING_SHARE));
    const parents = [threeOpt.descend(start, budget), winner];
    const members = parents.map(({ order }) => new Cycle(problem, order));
    for (const other of others) if (!budget.isSpent) members.push(threeOpt.descend(other, budget));
    let merged = this.evolve(members, budget);
    if (this.settings.crossesByParts)
      for (const parent of parents) merged = crossByParts(problem, merged, parent, budget);
    return { winner: winner.order, merged: merged.order };
  }

  private breedWinner(budget: Budget): Cycle {
    const { problem, neighbours, random } = this;
    const { mostMembers, detourChance } = this.settings;
    const { perNode, nodes } = MOST_MEMBERS;
    const most = Math.min(mostMembers, WANTED_MEMBERS + perNode * problem.count, nodes / problem.count);
    const founding = budget.share(foundingShare(problem.count));
    const members: Cycle[] = [];
    do {
      const order =
        problem.randomOrder?.(detourChance, random, budget) ??
        randomOrder(problem, neighbours, detourChance, random, budget);
      members.push(this.threeOpt.descend(order, budget));
    } while (members.length < most && !founding.isSpent);
    return this.evolve(members, budget);
  }

  private evolve(members: Cycle[], budget: Budget): Cycle {
    new EdgeAssembly(this.problem, this.neighbours, members, this.random, this.settings).evolve(budget);
    return members.reduce((shortest, member) => (member.length < shortest.length ? member : shortest));
  }
}
