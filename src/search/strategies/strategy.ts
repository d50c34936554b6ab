import type { Findings, SearchContext } from '../../model/solver.js';
import { isNear, type Landscape, type Tally } from '../landscape.js';
import { Metropolis } from '../walk/acceptance.js';
import { BestState } from '../walk/best-state.js';
import { checked, type Checks } from '../walk/checking.js';
import type { WalkContext } from '../walk/move-runner.js';
import { PresetRandom } from '../walk/sweep.js';
import { Walker } from '../walk/walker.js';

/** The share of a slice in which --check-moves makes nearly every move, since only one that is made can be checked. */
const CHECKING_SHARE = 0.2;

/** One slice of one test, as a strategy sees it. */
export type Search<State> = WalkContext<State> & Pick<SearchContext<State, unknown>, 'horizon' | 'lane'>;

export interface Outcome<Memory> {
  /** What this slice adds to the strategy's memory of the test, as plain JSON. */
  memory?: Memory;
  /** The last cost of each walk that began from a fresh state. If these agree, the test gets less time. */
  restartCosts?: number[];
}

/** One way to search a landscape. */
export interface Strategy<Memory = unknown> {
  /** Its name as a solver. */
  readonly name: string;
  /** Uses up the budget, unless the best state is optimal. `memory` is undefined until a slice has left one. */
  run<State>(search: Search<State>, memory: Memory | undefined): Outcome<Memory>;
  /** Slices overlap, so `found` may stem from a memory older than `known`. By default `found` is kept. */
  merge?(known: Memory, found: Memory): Memory;
}

/** Runs one slice. The strategy need not know that its moves are tallied and checked, and its answers offered. */
export function runStrategy<State, Memory>(
  strategy: Strategy<Memory>,
  given: Landscape<State>,
  slice: Omit<SearchContext<State | undefined, unknown>, 'notes'>,
  knownMemory: Memory | undefined,
): Omit<Findings<unknown>, 'notes'> & { memory?: Memory; moves: Record<string, Tally> } {
  const { budget, horizon, lane, isChecking, offer } = slice;
  const checks: Checks = {};
  const landscape = isChecking ? checked(given, checks) : given;
  const random = new PresetRandom(String(slice.random.bits()));
  const best = new BestState(landscape, slice.best ?? landscape.first(random), budget, offer);
  if (slice.best === undefined && best.isValid) offer(() => best.state);
  const startCost = best.cost;
  const search: Search<State> = { landscape, random, budget, best, tallies: new Map(), horizon, lane };
  if (isChecking) {
    const share = budget.share(CHECKING_SHARE);
    new Walker(search, landscape.copy(best.state), share.size).walk(
      new Metropolis(1e300),
      () => share.isSpent,
    );
  }

  const { memory, restartCosts = [] } = strategy.run(search, knownMemory);
  return {
    memory,
    moves: Object.fromEntries(search.tallies),
    isRepeat: best.cost === startCost && restartCosts.some((cost) => isNear(cost, best.walkCost)),
    // With a guide, the restarts' costs are values of the guide, not objectives.
    independentResults: given.guideOf ? [] : restartCosts.map((cost) => given.sign * cost),
    ...(isChecking && { checks }),
  };
}
