import type { Budget, Effort, Horizon } from '../../../base/budget.js';
import type { Random } from '../../../base/random.js';
import { isNear, type Landscape } from '../../landscape.js';
import { BestState } from './best-state.js';
import { checked, type Checks } from './checking.js';
import { cool } from './cooling.js';
import { notesOnFinished } from './finished-cooling.js';
import type { WalkContext } from './metropolis.js';
import { chooseCooling, type NextCooling } from './next-cooling.js';
import { added, emptyNotes, mergeNotes, type Notes, type UnfinishedCooling } from './notes.js';
import { estimateTemperatures } from './sample.js';
import { restOf } from './schedule.js';
import { PresetRandom } from './sweep.js';
import { fitTemperatures, givenTemperatures, type Temperatures } from './temperatures.js';
import { Walker } from './walker.js';

/**
 * Shares of a slice. `checking` goes to --check-moves. `preview` goes to cooling a paused state quickly, so that a
 * long cooling gives answers on the way. More of either leaves less for the search itself.
 */
const SHARE_OF_SLICE = { checking: 0.2, preview: 0.02 };
/**
 * How many tries are sampled to estimate temperatures, and the most of a cooling that this may take. More gives a
 * better estimate and a shorter cooling. A restart needs only the scale of the rises; a reheat needs the rare small
 * ones too.
 */
const SAMPLE = { restart: 2000, reheat: 50_000, mostShare: 0.03 };
/** A cooling is lengthened by up to this share to use up the search's time, since a remainder is too short to use. */
const MOST_STRETCH = 0.2;
/** A cooling that is stopped after this share of its schedule counts as finished, and is not resumed. */
const FINISHED = 0.99;
/** The schedule for --check-moves: only a move that is made can be checked. */
const ACCEPT_EVERY_MOVE = [{ hot: 1e300, cold: 1e300, share: 1 }];

export interface SliceContext<State> {
  best: State | undefined;
  notes: Notes;
  random: Random;
  budget: Budget;
  horizon?: Horizon;
  lane?: number;
  isChecking: boolean;
  offer(this: void, latest: () => State): void;
}

/** `length` is the time that the cooling has left, in the budget's unit. */
interface RunningCooling<State> {
  walker: Walker<State>;
  cooling: UnfinishedCooling;
  length: number;
}

/** Runs coolings one after another until a slice is spent. */
class CoolingRunner<State> {
  /** What this slice adds to the notes. */
  found = emptyNotes();
  /** Whether some restart ended at the cost of the best state. */
  hasMatchedBest = false;
  readonly restartCosts: number[] = [];
  private readonly lane: number;
  /** In the budget's unit. */
  private readonly timeAfterSlice: number;

  constructor(
    private readonly context: WalkContext<State>,
    private readonly slice: SliceContext<State>,
  ) {
    const { horizon, budget, lane = 0 } = slice;
    this.lane = lane;
    this.timeAfterSlice = Math.max((horizon?.length ?? 0) - budget.size, 0);
  }

  private get horizon(): number {
    return this.slice.budget.left + this.timeAfterSlice;
  }

  run(): void {
    const { budget, best } = this.context;
    for (let isPaused = false; !isPaused && !budget.isSpent && !best.isOptimal;) {
      const notes = mergeNotes(this.slice.notes, this.found);
      isPaused = !this.advance(this.resume(notes) ?? this.begin(notes));
    }
  }

  private resume({ paused }: Notes): RunningCooling<State> | undefined {
    const saved = paused[this.lane];
    const state = saved ? this.context.landscape.read(saved.state) : undefined;
    if (!saved || state === undefined) return undefined;
    const length = saved.left[this.slice.budget.unit];
    return { walker: new Walker(this.context, state, length), cooling: saved.course, length };
  }

  private begin(notes: Notes): RunningCooling<State> {
    const { landscape, budget, best, random } = this.context;
    const { size, walkCost: bestCost } = best;
    const { unit, reading: startedAt } = budget;
    const { horizon } = this;
    const next = chooseCooling(notes, { unit, horizon, size, bestCost, count: landscape.settings.restarts });
    const state = next.kind === 'restart' ? landscape.first(random) : landscape.copy(best.state);
    const walker = new Walker(this.context, state, next.length);
    const startCost = walker.cost;
    const { schedule, range } = this.temperaturesFor(next, walker, notes);
    this.addNotes({ latest: { ...range, count: next.count } });
    const cooling = { kind: next.kind, schedule, range, startCost, spent: { steps: 0, seconds: 0 } };
    // A slow first state must not leave the cooling with no time at all.
    return { walker, cooling, length: Math.max(next.length - (budget.reading - startedAt), next.length / 2) };
  }

  private temperaturesFor(next: NextCooling, walker: Walker<State>, notes: Notes): Temperatures {
    const { hot, cold } = this.context.landscape.settings;
    if (hot !== undefined && cold !== undefined) return givenTemperatures({ hot, cold });
    const budget = this.slice.budget.part(SAMPLE.mostShare * next.length);
    return fitTemperatures(next, estimateTemperatures(walker.sampleRises(SAMPLE[next.kind], budget)), notes);
  }

  /** Takes a cooling as far as this slice allows. Returns whether that was to its end. */
  private advance({ walker, cooling, length: intended }: RunningCooling<State>): boolean {
    const { budget, best } = this.context;
    const isFirm = this.slice.horizon?.isFirm ?? true;
    const length = isFirm && this.horizon < (1 + MOST_STRETCH) * intended ? this.horizon : intended;
    const reach = length <= budget.left ? 1 : ((1 - SHARE_OF_SLICE.preview) * budget.left) / length;
    const [before, bestBefore] = [budget.spent, best.cost];
    const { progress, profile } = cool(walker, cooling.schedule, budget.part(reach * length), reach);
    const used = { steps: budget.steps - before.steps, seconds: budget.spent.seconds - before.seconds };
    if (used.steps === 0) return false;

    const advanced = { ...cooling, spent: added(cooling.spent, used) };
    if (cooling.kind === 'restart') this.addNotes({ profile });
    if (progress < FINISHED && !best.isOptimal) {
      const rest = { ...advanced, schedule: restOf(cooling.schedule, progress) };
      this.pause(walker, rest, scaled(used, (length * (1 - progress)) / used[budget.unit]));
      return false;
    }
    this.addNotes(
      notesOnFinished(advanced, { cost: walker.cost, isNewBest: best.cost < bestBefore, size: best.size }),
    );
    this.addNotes({ paused: { [this.lane]: null } });
    if (cooling.kind === 'restart') this.restartCosts.push(walker.cost);
    this.hasMatchedBest ||= cooling.kind === 'restart' && isNear(walker.cost, best.walkCost);
    return true;
  }

  private pause(walker: Walker<State>, cooling: UnfinishedCooling, left: Effort): void {
    const { budget, landscape } = this.context;
    this.addNotes({
      paused: { [this.lane]: { course: cooling, left, state: landscape.write(walker.state) } },
    });
    if (!budget.isSpent) cool(walker, cooling.schedule, budget.share(1));
  }

  private addNotes(notes: Partial<Notes>): void {
    this.found = mergeNotes(this.found, { ...emptyNotes(), ...notes });
  }
}

function scaled({ steps, seconds }: Effort, factor: number): Effort {
  return { steps: steps * factor, seconds: seconds * factor };
}

/** One slice of simulated annealing with a task's moves. Temperatures and lengths are fitted from the notes. */
export function searchByMoves<State>(
  given: Landscape<State>,
  slice: SliceContext<State>,
): { notes: Notes; isRepeat: boolean; independentResults: number[]; checks?: Checks } {
  const { budget, isChecking, offer } = slice;
  const checks: Checks = {};
  const landscape = isChecking ? checked(given, checks) : given;
  const random = new PresetRandom(String(slice.random.bits()));
  const best = new BestState(landscape, slice.best ?? landscape.first(random), budget, (state) =>
    offer(() => state),
  );
  if (slice.best === undefined && best.isValid) offer(() => best.state);
  const startCost = best.cost;
  const context: WalkContext<State> = { landscape, random, budget, best, tallies: new Map() };
  if (isChecking) {
    const share = budget.share(SHARE_OF_SLICE.checking);
    cool(new Walker(context, landscape.copy(best.state), share.size), ACCEPT_EVERY_MOVE, share);
  }

  const runner = new CoolingRunner(context, slice);
  runner.run();
  const notes = { ...runner.found, moves: Object.fromEntries(context.tallies) };
  return {
    notes,
    isRepeat: runner.hasMatchedBest && best.cost === startCost,
    // With a guide, the restarts' costs are values of the guide, not objectives.
    independentResults: given.guideOf ? [] : runner.restartCosts.map((cost) => given.sign * cost),
    ...(isChecking && { checks }),
  };
}
