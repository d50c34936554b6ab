import { awakeTime } from '../../base/clock.js';
import { reasonOf } from '../../base/errors.js';
import type { Random } from '../../base/random.js';
import { isSameObjective } from '../../model/scoring.js';
import type { Findings, SearchContext, Solver } from '../../model/solver.js';
import { InvalidAnswer } from '../../model/task.js';
import { costOf, type Landscape, type Tally } from '../landscape.js';
import { NO_MOVE } from '../shapes/changes.js';
import type { Statement } from '../terms/statement/statement.js';
import { Metropolis } from '../walk/acceptance.js';
import { BestState } from '../walk/best-state.js';
import { MoveChecker } from '../walk/checking.js';
import type { WalkContext } from '../walk/move-runner.js';
import { PresetRandom } from '../walk/sweep.js';
import { Walker } from '../walk/walker.js';

/** The share of a slice in which --check-moves makes nearly every move, since only one that is made can be checked. */
const CHECKING_SHARE = 0.2;
/** Without that flag, spot checks may take this share of a task's search time. */
const SPOT_CHECK_SHARE = 0.01;

/** A search that could make no move in this many tries is stuck. */
const TRIES_WHEN_STUCK = 10_000;

/** One slice of one test, as a strategy sees it. */
export type Search<State> = WalkContext<State> &
  Pick<SearchContext<State, unknown>, 'horizon' | 'lane' | 'isChecking'>;

export interface Outcome<Memory> {
  /** What this slice adds to the strategy's memory of the test, as plain JSON. */
  memory?: Memory;
  /** The last cost of each walk that began from a fresh state. If these agree, the test gets less time. */
  restartCosts?: number[];
  /** A closer look has shown that it does not suit the test, so it gets no more slices in this run. */
  isUnsuited?: boolean;
}

/** What is known of a test without searching it. */
export interface Outline {
  /** Of the whole answer. */
  shape: unknown;
  /** The search lowers the objective times this. */
  sign: number;
  statement?: Statement;
}

/** One way to search a landscape. */
export interface Strategy<Memory = unknown> {
  /** Its name as a solver. */
  readonly name: string;
  /** With this, it is a solver only of the tests that it suits. */
  suits?(this: void, outline: Outline): boolean;
  /** By default they are as long as can be. Threads and workers share their work only between slices. */
  readonly slices?: Solver['slices'];
  /** Uses up the budget, unless the best state is optimal. `memory` is undefined until a slice has left one. */
  run<State>(search: Search<State>, memory: Memory | undefined): Outcome<Memory>;
  /** Slices overlap, so `found` may stem from a memory older than `known`. By default `found` is kept. */
  merge?(known: Memory, found: Memory): Memory;
}

/** Checks the moves before a slice, and returns any warning. */
function checkMoves<State>(search: Search<State>, isAsked: boolean): string[] {
  const { landscape, budget, best, checker } = search;
  if (isAsked) {
    const share = budget.share(CHECKING_SHARE);
    new Walker(search, landscape.copy(best.state), share.size).walk(
      new Metropolis(1e300),
      () => share.isSpent,
    );
    return [];
  }
  const { checkingTime } = landscape;
  if (!checkingTime || checkingTime.seconds <= 0) return [];
  const startedAt = awakeTime();
  const warnings = checker.spotCheck(best.state, checkingTime.seconds);
  checkingTime.seconds -= (awakeTime() - startedAt) / 1000;
  return warnings;
}

/** A sound search may accept nothing, at a deep optimum, but its moves then still have prices. */
function warningsIfStuck<State>({ tallies, checker }: Search<State>): string[] {
  const stuck = [...tallies].find(([name, { tried }]) => name !== NO_MOVE && tried >= TRIES_WHEN_STUCK);
  if (!stuck || !checker.isAllNaN || [...tallies.values()].some(({ accepted }) => accepted > 0)) return [];
  return [`no move could be made: see whether the delta of "${stuck[0]}" is always NaN`];
}

/** Runs one slice. The strategy need not know that its moves are tallied and checked, and its answers offered. */
export function runStrategy<State, Memory>(
  strategy: Strategy<Memory>,
  given: Landscape<State>,
  slice: Omit<SearchContext<State | undefined, unknown>, 'notes'>,
  knownMemory: Memory | undefined,
  /** An earlier slice has made a move. */
  hasMoved = false,
): Omit<Findings<unknown>, 'notes'> & {
  memory?: Memory;
  moves: Record<string, Tally>;
  best: BestState<State>;
} {
  const { budget, horizon, lane, isChecking, offer } = slice;
  const seed = String(slice.random.bits());
  const random = new PresetRandom(seed);
  const best = new BestState(given, slice.best ?? given.first(random), budget, offer);
  if (slice.best === undefined && best.isValid) offer(() => best.state);
  const startCost = best.cost;
  const checker = new MoveChecker(given, budget, best.size, `checks ${seed}`);
  let whyNoFirst: string | undefined;
  function firstOrBest(random: Random): State {
    try {
      const state = given.first(random);
      if (!given.tracker) costOf(given, state);
      return state;
    } catch (error) {
      if (!best.isValid) throw error;
      whyNoFirst ??= reasonOf(error);
      return given.copy(best.state);
    }
  }
  const landscape = { ...given, first: firstOrBest, ...(isChecking && { moves: checker.moves }) };
  const search: Search<State> = {
    landscape,
    random,
    budget,
    best,
    tallies: new Map(),
    checker,
    horizon,
    lane,
    isChecking,
  };
  // A model's moves are checked a turn at a time, by counting its terms afresh.
  if (isChecking)
    search.afterTurn = (tracking): void => {
      tracking.audit();
      for (const [name, { accepted }] of search.tallies) checker.checks[name] = accepted;
    };
  budget.endSetUp();
  const warnings = checkMoves(search, isChecking);
  budget.endSetUp();

  let outcome: Outcome<Memory>;
  try {
    outcome = strategy.run(search, knownMemory);
  } catch (error) {
    if (error instanceof InvalidAnswer) checker.blameMove(best.state);
    throw error;
  }
  if (isChecking) checker.settle();
  if (given.checkingTime) given.checkingTime.seconds += SPOT_CHECK_SHARE * budget.spent.seconds;
  if (!hasMoved) warnings.push(...warningsIfStuck(search));
  if (whyNoFirst !== undefined)
    warnings.push(`restarts begin from the best answer, for want of a valid first one: ${whyNoFirst}`);
  // Walks from the best state are no independent evidence.
  const restartCosts = whyNoFirst === undefined ? (outcome.restartCosts ?? []) : [];
  return {
    memory: outcome.memory,
    isUnsuited: outcome.isUnsuited,
    best,
    moves: Object.fromEntries(search.tallies),
    isRepeat: best.cost === startCost && restartCosts.some((cost) => isSameObjective(cost, best.walkCost)),
    // With a guide, the restarts' costs are values of the guide, not objectives.
    independentResults:
      given.guideOf || given.tracker?.isGuided ? [] : restartCosts.map((cost) => given.sign * cost),
    warnings,
    ...(isChecking && { checks: checker.checks }),
  };
}
