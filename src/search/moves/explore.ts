import type { Budget, Effort, Horizon } from '../budget.js';
import type { Random } from '../random.js';
import { checked, type Checks } from './checking.js';
import { cool } from './cooling.js';
import { isNear, type Landscape } from './landscape.js';
import { lessonOf } from './lesson.js';
import type { Surroundings } from './metropolis.js';
import { added, type Course, emptyNotes, mergeNotes, type Notes } from './notes.js';
import { type Plan, planCooling } from './plan.js';
import { BestState } from './record.js';
import { sampleOf } from './sample.js';
import { restOf } from './schedule.js';
import { SteeredRandom } from './sweep.js';
import { fitTemperatures, givenTemperatures, type Temperatures } from './temperatures.js';
import { Walker } from './walker.js';

/** Of a slice: for checking moves, and for hurrying a paused cooling to its end, so that it gives an answer. */
const SHARE_OF_SLICE = { checking: 0.2, preview: 0.02 };
/** A restart samples rises only for their scale. A reheat needs the rare small ones too. */
const SAMPLE = { restart: 2000, reheat: 50_000, mostShare: 0.03 };
/** A cooling that would leave less than this share of its length unused takes that too. */
const STRETCH = 0.2;
/** A cooling that is stopped this far on counts as finished. */
const FINISHED = 0.99;
/** Only a move that is made can be checked, and at this heat every move is. */
const MELTED = [{ hot: 1e300, cold: 1e300, share: 1 }];

/** What a slice is given. */
export interface SliceFacts<State> {
  best: State | undefined;
  notes: Notes;
  random: Random;
  budget: Budget;
  horizon?: Horizon;
  lane?: number;
  isChecking: boolean;
  offer(this: void, latest: () => State): void;
}

/** A cooling under way. `length` is what is left of it, in the budget's unit. */
interface Running<State> {
  walker: Walker<State>;
  course: Course;
  length: number;
}

/** Runs coolings one after another until a slice is spent. */
class Explorer<State> {
  /** What this slice adds to the notes. */
  found = emptyNotes();
  /** A restart ended at the best cost. */
  hasMatchedBest = false;
  /** Where each restart ended. */
  readonly restartCosts: number[] = [];
  private readonly lane: number;
  /** How far the horizon lies beyond this slice. */
  private readonly beyond: number;

  constructor(
    private readonly surroundings: Surroundings<State>,
    private readonly facts: SliceFacts<State>,
  ) {
    const { horizon, budget, lane = 0 } = facts;
    this.lane = lane;
    this.beyond = Math.max((horizon?.length ?? 0) - budget.size, 0);
  }

  private get horizon(): number {
    return this.facts.budget.left + this.beyond;
  }

  run(): void {
    const { budget, best } = this.surroundings;
    for (let isPaused = false; !isPaused && !budget.isSpent && !best.isOptimal;) {
      const notes = mergeNotes(this.facts.notes, this.found);
      isPaused = !this.advance(this.resume(notes) ?? this.begin(notes));
    }
  }

  private resume({ paused }: Notes): Running<State> | undefined {
    const saved = paused[this.lane];
    const state = saved ? this.surroundings.landscape.read(saved.state) : undefined;
    if (!saved || state === undefined) return undefined;
    const length = saved.left[this.facts.budget.unit];
    return { walker: new Walker(this.surroundings, state, length), course: saved.course, length };
  }

  private begin(notes: Notes): Running<State> {
    const { landscape, budget, best, random } = this.surroundings;
    const { size, walkCost: bestCost } = best;
    const { unit, reading: startedAt } = budget;
    const { horizon } = this;
    const plan = planCooling(notes, { unit, horizon, size, bestCost, count: landscape.settings.restarts });
    const state = plan.kind === 'restart' ? landscape.first(random) : landscape.copy(best.state);
    const walker = new Walker(this.surroundings, state, plan.length);
    const startCost = walker.cost;
    const { schedule, range } = this.temperaturesFor(plan, walker, notes);
    this.learn({ latest: { ...range, count: plan.count } });
    const course = { kind: plan.kind, schedule, range, startCost, spent: { steps: 0, seconds: 0 } };
    // A slow first state must not leave the cooling with no time at all.
    return { walker, course, length: Math.max(plan.length - (budget.reading - startedAt), plan.length / 2) };
  }

  private temperaturesFor(plan: Plan, walker: Walker<State>, notes: Notes): Temperatures {
    const { hot, cold } = this.surroundings.landscape.settings;
    if (hot !== undefined && cold !== undefined) return givenTemperatures({ hot, cold });
    const budget = this.facts.budget.part(SAMPLE.mostShare * plan.length);
    return fitTemperatures(plan, sampleOf(walker.sampleRises(SAMPLE[plan.kind], budget)), notes);
  }

  /** Takes a cooling as far as this slice allows. Returns whether that was to its end. */
  private advance({ walker, course, length: planned }: Running<State>): boolean {
    const { budget, best } = this.surroundings;
    const isFirm = this.facts.horizon?.isFirm ?? true;
    const length = isFirm && this.horizon < (1 + STRETCH) * planned ? this.horizon : planned;
    const reach = length <= budget.left ? 1 : ((1 - SHARE_OF_SLICE.preview) * budget.left) / length;
    const [before, recordBefore] = [budget.spent, best.cost];
    const { progress, profile } = cool(walker, course.schedule, budget.part(reach * length), reach);
    const used = { steps: budget.steps - before.steps, seconds: budget.spent.seconds - before.seconds };
    if (used.steps === 0) return false;

    const advanced = { ...course, spent: added(course.spent, used) };
    if (course.kind === 'restart') this.learn({ profile });
    if (progress < FINISHED && !best.isOptimal) {
      const rest = { ...advanced, schedule: restOf(course.schedule, progress) };
      this.pause(walker, rest, scaled(used, (length * (1 - progress)) / used[budget.unit]));
      return false;
    }
    this.learn(
      lessonOf(advanced, { cost: walker.cost, hasRecord: best.cost < recordBefore, size: best.size }),
    );
    this.learn({ paused: { [this.lane]: null } });
    if (course.kind === 'restart') this.restartCosts.push(walker.cost);
    this.hasMatchedBest ||= course.kind === 'restart' && isNear(walker.cost, best.walkCost);
    return true;
  }

  private pause(walker: Walker<State>, course: Course, left: Effort): void {
    const { budget, landscape } = this.surroundings;
    this.learn({ paused: { [this.lane]: { course, left, state: landscape.write(walker.state) } } });
    if (!budget.isSpent) cool(walker, course.schedule, budget.share(1));
  }

  private learn(lesson: Partial<Notes>): void {
    this.found = mergeNotes(this.found, { ...emptyNotes(), ...lesson });
  }
}

function scaled({ steps, seconds }: Effort, factor: number): Effort {
  return { steps: steps * factor, seconds: seconds * factor };
}

/** One slice of search by moves. */
export function explore<State>(
  given: Landscape<State>,
  facts: SliceFacts<State>,
): { notes: Notes; isRepeat: boolean; independentResults: number[]; checks?: Checks } {
  const { budget, isChecking, offer } = facts;
  const checks: Checks = {};
  const landscape = isChecking ? checked(given, checks) : given;
  const random = new SteeredRandom(String(facts.random.bits()));
  const best = new BestState(landscape, facts.best ?? landscape.first(random), budget, (state) =>
    offer(() => state),
  );
  if (facts.best === undefined && best.isValid) offer(() => best.state);
  const startCost = best.cost;
  const surroundings: Surroundings<State> = { landscape, random, budget, best, tallies: new Map() };
  if (isChecking) {
    const share = budget.share(SHARE_OF_SLICE.checking);
    cool(new Walker(surroundings, landscape.copy(best.state), share.size), MELTED, share);
  }

  const explorer = new Explorer(surroundings, facts);
  explorer.run();
  const notes = { ...explorer.found, moves: Object.fromEntries(surroundings.tallies) };
  return {
    notes,
    isRepeat: explorer.hasMatchedBest && best.cost === startCost,
    // Under a guide, a restart's cost is no objective.
    independentResults: given.guideOf ? [] : explorer.restartCosts.map((cost) => given.sign * cost),
    ...(isChecking && { checks }),
  };
}
