import type { Budget } from '../../../base/budget.js';
import type { Random } from '../../../base/random.js';
import { firstAtLeast } from '../../../base/sorted.js';
import type { Graph } from './graph.js';
import { ORIGIN } from './nodes.js';

/** Partial openings kept at each level of weight. More find quicker ones, but take longer and differ less. */
const WIDTH = 6;
/** Levels for each object's worth of growth. With fewer, light objects would not count as progress. */
const LEVELS_PER_OBJECT = 3;
const NO_PARENT = -1;

/** The ball's weight at the foot of each level. The last level is safe; after it comes Infinity. */
function levelsOf({ startWeight, safeWeight, weight }: Graph): Float64Array {
  const levels = new Set<number>();
  for (let node = 1, ball = startWeight; ball <= safeWeight; ball += weight[node++]) {
    for (let part = 0; part < LEVELS_PER_OBJECT; part++) {
      levels.add(Math.min(Math.ceil(ball + (weight[node] * part) / LEVELS_PER_OBJECT), safeWeight));
    }
  }
  return Float64Array.from([...levels, Math.max(safeWeight + 1, startWeight), Infinity]);
}

/**
 * Finds openings: quick ways to grow until the weight rule no longer binds. Annealing is poor at this, since
 * each step of an opening depends on all before it; a beam search over levels of weight does it in milliseconds.
 *
 * An opening costs its length, less a prize for each object that the rest of the route is spared. Prizes are
 * drawn afresh for each search, which makes the openings differ.
 */
export class OpeningBeam {
  private readonly levels: Float64Array;
  private readonly isolation: Float64Array;
  private readonly prize: Float64Array;
  /** The last state whose opening was seen to hold each node. */
  private readonly takenIn: Int32Array;
  private readonly count: Int32Array;
  /** The cost to beat to enter each level. */
  private readonly threshold: Float64Array;
  // State `level * WIDTH + slot` is an opening: its last node, the state before, its cost and the ball's weight.
  private readonly node: Int32Array;
  private readonly parent: Int32Array;
  private readonly cost: Float64Array;
  private readonly ball: Float64Array;
  private candidateCost = 0;

  constructor(private readonly graph: Graph) {
    this.levels = levelsOf(graph);
    const levelCount = this.levels.length - 1;
    this.isolation = Float64Array.from({ length: graph.end }, (_, node) => graph.isolation(node));
    this.prize = new Float64Array(graph.end);
    this.takenIn = new Int32Array(graph.end);
    this.count = new Int32Array(levelCount);
    this.threshold = new Float64Array(levelCount);
    this.node = new Int32Array(levelCount * WIDTH);
    this.parent = new Int32Array(levelCount * WIDTH);
    this.cost = new Float64Array(levelCount * WIDTH);
    this.ball = new Float64Array(levelCount * WIDTH);
  }

  /** A valid opening, as nodes. It stops short where the budget ends, or where only tiny objects would help. */
  find(random: Random, mostNoise: number, budget: Budget): number[] {
    this.reset(random, mostNoise);
    const { count } = this;
    let highest = 0;
    for (let level = 0; level < count.length && !budget.isSpent; level++) {
      if (count[level] === 0) continue;
      highest = level;
      if (level === count.length - 1) break;
      let steps = 0;
      for (let slot = 0; slot < count[level]; slot++) steps += this.extend(level * WIDTH + slot, level);
      budget.spend(steps);
    }
    return this.cheapestAt(highest);
  }

  private reset(random: Random, mostNoise: number): void {
    const meanPrize = 0.3 + 1.2 * random.fraction();
    const noise = mostNoise * random.fraction();
    this.isolation.forEach(
      (detour, node) => (this.prize[node] = detour * (meanPrize + noise * random.normal())),
    );
    this.takenIn.fill(NO_PARENT);
    this.threshold.fill(Infinity);
    this.count.fill(0)[0] = 1;
    this.node[0] = ORIGIN;
    this.parent[0] = NO_PARENT;
    this.ball[0] = this.graph.startWeight;
  }

  /** Tries each object that the ball can take and that lifts it to a higher level. Returns the steps taken. */
  private extend(state: number, level: number): number {
    const { graph, levels, takenIn, prize, threshold } = this;
    const { weight, size } = graph;
    for (let earlier = state; earlier !== NO_PARENT; earlier = this.parent[earlier])
      takenIn[this.node[earlier]] = state;
    const ball = this.ball[state];
    const cost = this.cost[state];
    const from = this.node[state];
    const lightest = firstAtLeast(weight, levels[level + 1] - ball, 1, size + 1);
    let reached = level + 1;
    let next = lightest;
    for (; next <= size && ball > 2 * weight[next]; next++) {
      if (takenIn[next] === state) continue;
      while (levels[reached + 1] <= ball + weight[next]) reached++;
      this.candidateCost = cost + graph.distance(from, next) - prize[next];
      if (this.candidateCost < threshold[reached]) this.enter(reached, next, state);
    }
    return 1 + ((next - lightest) >> 2);
  }

  /** A level keeps one opening for each last node, or its few slots would all go to near copies. */
  private enter(level: number, next: number, parent: number): void {
    const { node, cost, count } = this;
    const first = level * WIDTH;
    const end = first + count[level];
    let state = first;
    while (state < end && node[state] !== next) state++;
    if (state === first + WIDTH) state = this.costliestAt(level);
    if (state === end) count[level]++;
    else if (cost[state] <= this.candidateCost) return;
    node[state] = next;
    cost[state] = this.candidateCost;
    this.parent[state] = parent;
    this.ball[state] = this.ball[parent] + this.graph.weight[next];
    if (count[level] === WIDTH) this.threshold[level] = cost[this.costliestAt(level)];
  }

  private costliestAt(level: number): number {
    let costliest = level * WIDTH;
    for (let state = costliest + 1; state < (level + 1) * WIDTH; state++) {
      if (this.cost[state] > this.cost[costliest]) costliest = state;
    }
    return costliest;
  }

  private cheapestAt(level: number): number[] {
    const costs = this.cost.subarray(level * WIDTH, level * WIDTH + this.count[level]);
    const opening: number[] = [];
    const cheapest = level * WIDTH + costs.indexOf(Math.min(...costs));
    for (let state = cheapest; this.parent[state] !== NO_PARENT; state = this.parent[state])
      opening.push(this.node[state]);
    return opening.reverse();
  }
}
