import type { Budget } from '../../base/budget.js';
import type { Random } from '../../base/random.js';
import { AlternatingCycles } from './alternating-cycles.js';
import type { Cycle } from './cycle.js';
import { LegCounts } from './leg-counts.js';
import type { NeighbourLists } from './neighbour-lists.js';
import type { TourProblem } from './problem.js';
import { ADD, DROP, Rewiring } from './rewiring.js';
import type { TourSettings } from './settings.js';
import { SubtourJoiner } from './subtour-joiner.js';

/** A child that costs no entropy counts as costing this, so that it beats all that do. */
const LEAST_LOSS = 1e-9;
/** A population that is behind time shrinks, but not below this. Fewer end sooner, on a worse tour. */
const LEAST_MEMBERS = 4;
/** Until breeding or the budget has come this far, the pace is too uncertain to drop members by. */
const PACING_START = 0.3;
const NODES_COMPARED_PER_STEP = 24;
const LOOKS_PER_STEP = 6;
const STEPS_PER_CHILD = 4;

/**
 * A genetic algorithm with edge assembly crossover (Nagata and Kobayashi, "A powerful genetic algorithm using edge
 * assembly crossover for the traveling salesman problem", 2013). A child is its host with one alternating cycle taken
 * from the donor. The child that gains most for the entropy that it costs the population replaces the host.
 */
export class EdgeAssembly {
  private readonly counts: LegCounts;
  private readonly alternating: AlternatingCycles;
  private readonly rewiring: Rewiring;
  private readonly joiner: SubtourJoiner;
  private readonly bestChanges: Int32Array;
  private bestChangesEnd = 0;
  private bestMerit = 0;
  /** The nodes at which parents differed, summed over this generation. */
  private differences = 0;

  /** The members are changed in place, and some may be dropped. */
  constructor(
    private readonly problem: TourProblem,
    neighbours: NeighbourLists,
    private readonly members: Cycle[],
    private readonly random: Random,
    private readonly settings: TourSettings,
  ) {
    this.counts = new LegCounts(members);
    this.alternating = new AlternatingCycles(problem.count, random);
    this.rewiring = new Rewiring(problem, members[0]);
    this.joiner = new SubtourJoiner(problem, neighbours, this.rewiring);
    this.bestChanges = new Int32Array(this.rewiring.changes.length);
  }

  /** Breeds until the members stop changing or the budget ends. */
  evolve(budget: Budget): void {
    const { members, settings } = this;
    let firstSpread = 0;
    let pairs = 0;
    for (let idle = 0, generations = 1; idle < settings.idleGenerations; idle++, generations++) {
      this.random.shuffle(members);
      this.differences = 0;
      for (let index = 0; index < members.length; index++) {
        if (budget.isSpent) return;
        if (this.cross(members[index], members[(index + 1) % members.length], budget)) idle = -1;
      }
      pairs += members.length;
      const spread = this.differences / members.length;
      firstSpread = Math.max(firstSpread, spread, 1);
      // The members' differences fall about as the square of the generations, to nothing.
      const done = Math.sqrt(1 - spread / firstSpread);
      const { progress } = budget;
      if (!settings.shrinksPopulation || Math.max(done, progress) < PACING_START || done === 1) continue;
      const pairsLeft = (pairs * (1 - progress)) / progress;
      const generationsLeft = (generations * (1 - done)) / done;
      if (members.length > LEAST_MEMBERS && members.length * generationsLeft > pairsLeft) this.dropLongest();
    }
  }

  /** A small population that converges ends far better than a large one that is cut short. */
  private dropLongest(): void {
    const [longest] = this.members.sort((left, right) => right.length - left.length).splice(0, 1);
    this.counts.changeAll(longest, -1);
  }

  /** Returns whether a child replaced the host. */
  private cross(host: Cycle, donor: Cycle, budget: Budget): boolean {
    const { alternating, joiner } = this;
    this.rewiring.cycle = host;
    this.bestMerit = 0;
    this.differences += alternating.compare(host, donor);
    let children = 0;
    for (; children < this.settings.children; children++) {
      const legs = alternating.next();
      if (legs === 0) break;
      this.tryChild(legs);
    }
    if (this.bestMerit > 0) this.adoptBestChild();
    const scanning = this.problem.count / NODES_COMPARED_PER_STEP + joiner.looks / LOOKS_PER_STEP;
    budget.spend(Math.ceil(scanning) + children * STEPS_PER_CHILD);
    joiner.looks = 0;
    return this.bestMerit > 0;
  }

  private tryChild(legs: number): void {
    const { rewiring, problem } = this;
    const { found } = this.alternating;
    const { rounding } = rewiring.cycle;
    let gain = 0;
    for (let at = 0; at < legs; at += 2) {
      gain += problem.distance(found[at], found[at + 1]) - problem.distance(found[at + 1], found[at + 2]);
    }
    // Joining subtours is slow and hardly ever makes a child better, so only a promising one gets that far.
    if (gain <= rounding) return;
    for (let at = 0; at < legs; at += 2) rewiring.change(found[at], found[at + 1], DROP);
    for (let at = 1; at < legs; at += 2) rewiring.change(found[at], found[at + 1], ADD);
    if (this.merit() > this.bestMerit && this.joiner.joinAll() && rewiring.gain > rounding) this.keepIfBest();
    rewiring.undo();
  }

  /** The present child's gain for each unit of entropy that it would cost. */
  private merit(): number {
    const { counts } = this;
    const { changes, changesEnd, gain } = this.rewiring;
    if (!this.settings.keepsDiversity) return gain;
    let loss = 0;
    for (let at = 0; at < changesEnd; at += 3)
      loss -= counts.change(changes[at], changes[at + 1], changes[at + 2]);
    for (let at = changesEnd - 3; at >= 0; at -= 3)
      counts.change(changes[at], changes[at + 1], -changes[at + 2]);
    return gain / Math.max(loss, LEAST_LOSS);
  }

  private keepIfBest(): void {
    const { changes, changesEnd } = this.rewiring;
    const merit = this.merit();
    if (merit <= this.bestMerit) return;
    this.bestMerit = merit;
    this.bestChangesEnd = changesEnd;
    for (let at = 0; at < changesEnd; at++) this.bestChanges[at] = changes[at];
  }

  private adoptBestChild(): void {
    const { bestChanges: changes, rewiring } = this;
    for (let at = 0; at < this.bestChangesEnd; at += 3) {
      rewiring.change(changes[at], changes[at + 1], changes[at + 2]);
      this.counts.change(changes[at], changes[at + 1], changes[at + 2]);
    }
    rewiring.commit();
  }
}
