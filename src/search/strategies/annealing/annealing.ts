import { Metropolis } from '../../walk/acceptance.js';
import { Walker } from '../../walk/walker.js';
import { added } from '../figures.js';
import { mergeByParts, ofOwnMove } from '../merge/merge.js';
import type { Outcome, Search, Strategy } from '../strategy.js';
import { Breeding } from './breeding.js';
import { cool } from './cooling.js';
import { lessonOf } from './finished-cooling.js';
import { type Memory, mergeMemories, type UnfinishedCooling } from './memory.js';
import { chooseCooling, type NextCooling } from './next-cooling.js';
import { estimateTemperatures } from './sample.js';
import { FROZEN, restOf } from './schedule.js';
import { SETTINGS, type Settings } from './settings.js';
import { fitTemperatures, givenTemperatures, type Temperatures } from './temperatures.js';

/**
 * How many tries are sampled to estimate temperatures, and the most of a cooling that this may take. A restart needs
 * only the scale of the rises; a reheat needs the rare small ones too.
 */
const SAMPLE = { restart: 2000, child: 200, reheat: 50_000, mostShare: 0.03 };
/** A cooling is lengthened by up to this share to use up the search's time, since a remainder is too short to use. */
const MOST_STRETCH = 0.2;
/** A cooling that is stopped after this share of its schedule counts as finished, and is not resumed. */
const FINISHED = 0.99;

/** The share of a slice that coolings keep beside merging by parts, in case only a restart can do better. */
const BESIDE_MERGING = 0.1;

/** `length` is the time that the cooling has left, in the budget's unit. */
interface RunningCooling<State> {
  walker: Walker<State>;
  cooling: UnfinishedCooling;
  length: number;
}

/** Runs coolings one after another until a slice is spent. */
class CoolingRunner<State> {
  /** What this slice adds to the memory. */
  private found = mergeMemories({});
  private readonly restartCosts: number[] = [];
  private readonly settings: Settings;
  private readonly lane: number;
  private readonly breeding: Breeding<State> | undefined;

  constructor(
    private readonly search: Search<State>,
    private readonly known: Partial<Memory>,
  ) {
    this.settings = { ...SETTINGS, ...search.landscape.settings.overrides };
    this.lane = search.lane ?? 0;
    this.breeding = this.settings.crosses ? Breeding.of(search, known) : undefined;
  }

  /** The time left in this slice and those to come, in the budget's unit. */
  private get horizon(): number {
    const { budget, horizon } = this.search;
    return budget.left + Math.max((horizon?.length ?? 0) - budget.size, 0);
  }

  run(): Outcome<Memory> {
    const { budget, best } = this.search;
    for (let isPaused = false; !isPaused && !budget.isSpent && !best.isOptimal;) {
      const memory = mergeMemories(this.known, this.found);
      isPaused = !this.advance(this.resume(memory) ?? this.begin(memory), memory);
    }
    return { memory: { ...this.found, ...this.breeding?.lesson }, restartCosts: this.restartCosts };
  }

  private resume({ paused }: Memory): RunningCooling<State> | undefined {
    const saved = paused[this.lane];
    const state = saved ? this.search.landscape.read(saved.state) : undefined;
    if (!saved || state === undefined) return undefined;
    const length = saved.left[this.search.budget.unit];
    return { walker: new Walker(this.search, state, length, this.settings), cooling: saved.course, length };
  }

  private begin(memory: Memory): RunningCooling<State> {
    const { search, horizon, settings } = this;
    const { landscape, budget, best, random } = search;
    const { size, walkCost: bestCost } = best;
    const { unit, reading: startedAt } = budget;
    const count = landscape.settings.restarts;
    // A guide shifts, so a walk may descend it for ever.
    const canDescend =
      !landscape.guideOf && !landscape.tracker?.isGuided && landscape.settings.hot === undefined;
    const isChildDue = this.breeding?.isDue;
    const next = chooseCooling(
      memory,
      { unit, horizon, size, bestCost, count, canDescend, isChildDue },
      settings,
    );
    const child = next.kind === 'child' ? this.breeding?.child() : undefined;
    const state =
      child?.state ?? (next.kind === 'restart' ? landscape.first(random) : landscape.copy(best.state));
    const walker = new Walker(search, state, next.length, settings);
    const startCost = walker.cost;
    const { schedule, range } = this.temperaturesFor(next, walker, memory);
    if (next.kind !== 'descent') this.remember({ latest: { ...range, count: next.count } });
    const cooling = {
      kind: next.kind,
      schedule,
      range,
      startCost,
      isBred: next.count > 1 && next.kind !== 'reheat',
      rivalCost: child?.rivalCost,
      spent: { steps: 0, seconds: 0 },
    };
    // A slow first state must not leave the cooling with no time at all.
    return { walker, cooling, length: Math.max(next.length - (budget.reading - startedAt), next.length / 2) };
  }

  private temperaturesFor(next: NextCooling, walker: Walker<State>, memory: Memory): Temperatures {
    const { hot, cold } = this.search.landscape.settings;
    if (hot !== undefined && cold !== undefined) return givenTemperatures({ hot, cold });
    if (next.kind === 'descent') return givenTemperatures({ hot: FROZEN, cold: FROZEN });
    const budget = this.search.budget.part(SAMPLE.mostShare * next.length);
    const rises = walker.sampleRises(SAMPLE[next.kind], budget, new Metropolis(FROZEN));
    return fitTemperatures(next, estimateTemperatures(rises, this.settings), memory, this.settings);
  }

  /** Takes a cooling as far as this slice allows. Returns whether that was to its end. */
  private advance(
    { walker, cooling, length: intended }: RunningCooling<State>,
    { lastGain }: Memory,
  ): boolean {
    const { budget, best, landscape, horizon } = this.search;
    const isFirm = horizon?.isFirm ?? true;
    const length = isFirm && this.horizon < (1 + MOST_STRETCH) * intended ? this.horizon : intended;
    const reach = length <= budget.left ? 1 : ((1 - this.settings.previewShare) * budget.left) / length;
    const [before, bestBefore] = [budget.spent, best.cost];
    // A cooling that an older release paused does not say what it has spent.
    const spent = added({ steps: 0, seconds: 0 }, cooling.spent)[budget.unit];
    const done = spent / (spent + length) || 0;
    const { progress, profile } = cool(walker, cooling.schedule, budget.part(reach * length), reach, done);
    const used = budget.spentSince(before);
    if (used.steps === 0) return false;

    const advanced = { ...cooling, spent: added(cooling.spent, used) };
    if (cooling.kind === 'restart') this.remember({ profile });
    if (progress < FINISHED && !best.isOptimal) {
      const course = { ...advanced, schedule: restOf(cooling.schedule, progress) };
      const factor = (length * (1 - progress)) / used[budget.unit];
      const left = { steps: used.steps * factor, seconds: used.seconds * factor };
      this.remember({ paused: { [this.lane]: { course, left, state: landscape.write(walker.state) } } });
      if (!budget.isSpent) cool(walker, course.schedule, budget.share(1), 1, walker.progress);
      return false;
    }
    const result = {
      cost: walker.cost,
      isNewBest: best.cost < bestBefore,
      size: best.size,
      fallRate: walker.falls / used.steps,
      gainBefore: lastGain ?? 0,
    };
    this.remember({ ...lessonOf(advanced, result, this.settings), paused: { [this.lane]: null } });
    if (cooling.kind === 'restart') this.restartCosts.push(walker.cost);
    if (cooling.isBred) this.breeding?.admit(walker.state, cooling.rivalCost);
    return true;
  }

  private remember(lesson: Partial<Memory>): void {
    this.found = mergeMemories(this.found, lesson);
  }
}

/** Where a task's own move allows merging by parts, that gets most of each long slice. */
function run<State>(search: Search<State>, memory: Partial<Memory> = {}): Outcome<Partial<Memory>> {
  const { landscape, budget } = search;
  const { steps, [budget.unit]: length } = added(
    added({ steps: 0, seconds: 0 }, memory.spent),
    memory.descended,
  );
  const { hot, restarts } = landscape.settings;
  const isPlain = !landscape.tracker && !landscape.guideOf && (hot ?? restarts) === undefined;
  const labelled =
    isPlain && !search.isChecking ? ofOwnMove(search, (budget.left * steps) / length) : undefined;
  if (!labelled) return new CoolingRunner(search, memory).run();
  const beside = { ...search, budget: budget.share(BESIDE_MERGING), horizon: undefined };
  const outcome = new CoolingRunner(beside, memory).run();
  return { ...outcome, memory: { ...outcome.memory, merged: mergeByParts(search, labelled, memory.merged) } };
}

/** Simulated annealing, with its temperatures and lengths fitted from its memory. */
export const annealing: Strategy<Partial<Memory>> = {
  name: 'moves',
  run,
  merge: mergeMemories,
};
