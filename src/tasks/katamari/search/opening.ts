import type { Budget } from '../../../base/budget.js';
import type { Random } from '../../../base/random.js';
import { firstAtLeast } from '../../../base/sorted.js';
import { NONE } from '../../../search/tour/problem.js';
import type { Graph } from './graph.js';
import { ORIGIN } from './nodes.js';

/** Partial openings kept at each level of weight. More find quicker ones, but take longer and differ less. */
const WIDTH = 6;
/** Levels for each object's worth of growth. With fewer, light objects would not count as progress. */
const LEVELS_PER_OBJECT = 3;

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

function drawPrizes(graph: Graph, random: Random, mostNoise: number): Float64Array {
  const mean = 0.3 + 1.2 * random.fraction();
  const noise = mostNoise * random.fraction();
  return new Float64Array(graph.end).map(
    (_, node) => graph.isolation(node) * (mean + noise * random.normal()),
  );
}

/**
 * Finds an opening: a quick way to grow until the weight rule no longer binds. Annealing is poor at this, since
 * each step of an opening depends on all before it; a beam search over levels of weight does it in milliseconds.
 *
 * An opening costs its length, less a prize for each object that the rest of the route is spared. Prizes are
 * drawn afresh for each search, which makes the openings differ. The result is valid, but stops short where the
 * budget ends, or where only tiny objects would help.
 */
export function findOpening(graph: Graph, random: Random, mostNoise: number, budget: Budget): number[] {
  const { weight, size } = graph;
  const levels = levelsOf(graph);
  const levelCount = levels.length - 1;
  const prize = drawPrizes(graph, random, mostNoise);
  /** The last state whose opening was seen to hold each node. */
  const takenIn = new Int32Array(graph.end).fill(NONE);
  const count = new Int32Array(levelCount);
  /** The cost to beat to enter each level. */
  const threshold = new Float64Array(levelCount).fill(Infinity);
  // State `level * WIDTH + slot` is an opening: its last node, the state before, its cost and the ball's weight.
  const node = new Int32Array(levelCount * WIDTH).fill(ORIGIN);
  const parent = new Int32Array(levelCount * WIDTH).fill(NONE);
  const cost = new Float64Array(levelCount * WIDTH);
  const ball = new Float64Array(levelCount * WIDTH).fill(graph.startWeight);

  const costVia = (state: number, next: number): number =>
    cost[state] + graph.distance(node[state], next) - prize[next];

  /** Tries each object that the ball can take and that lifts it to a higher level. Returns the steps taken. */
  function extend(state: number, level: number): number {
    for (let earlier = state; earlier !== NONE; earlier = parent[earlier]) takenIn[node[earlier]] = state;
    const held = ball[state];
    const lightest = firstAtLeast(weight, levels[level + 1] - held, 1, size + 1);
    let reached = level + 1;
    let next = lightest;
    for (; next <= size && held > 2 * weight[next]; next++) {
      if (takenIn[next] === state) continue;
      while (levels[reached + 1] <= held + weight[next]) reached++;
      if (costVia(state, next) < threshold[reached]) enter(reached, next, state);
    }
    return 1 + ((next - lightest) >> 2);
  }

  /** A level keeps one opening for each last node, or its few slots would all go to near copies. */
  function enter(level: number, next: number, before: number): void {
    const first = level * WIDTH;
    const end = first + count[level];
    let state = first;
    while (state < end && node[state] !== next) state++;
    if (state === first + WIDTH) state = costliestAt(level);
    if (state === end) count[level]++;
    else if (cost[state] <= costVia(before, next)) return;
    node[state] = next;
    cost[state] = costVia(before, next);
    parent[state] = before;
    ball[state] = ball[before] + weight[next];
    if (count[level] === WIDTH) threshold[level] = cost[costliestAt(level)];
  }

  function costliestAt(level: number): number {
    let costliest = level * WIDTH;
    for (let state = costliest + 1; state < (level + 1) * WIDTH; state++) {
      if (cost[state] > cost[costliest]) costliest = state;
    }
    return costliest;
  }

  count[0] = 1;
  let highest = 0;
  for (let level = 0; level < levelCount && !budget.isSpent; level++) {
    if (count[level] === 0) continue;
    highest = level;
    if (level === levelCount - 1) break;
    let steps = 0;
    for (let slot = 0; slot < count[level]; slot++) steps += extend(level * WIDTH + slot, level);
    budget.spend(steps);
  }

  const costs = cost.subarray(highest * WIDTH, highest * WIDTH + count[highest]);
  const cheapest = highest * WIDTH + costs.indexOf(Math.min(...costs));
  const opening: number[] = [];
  for (let state = cheapest; parent[state] !== NONE; state = parent[state]) opening.push(node[state]);
  return opening.reverse();
}
