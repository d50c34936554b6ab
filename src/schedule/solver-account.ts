import type { Horizon } from '../base/budget.js';
import { shortHash } from '../base/hashes.js';
import { defaultsOf, type Values } from '../model/parameters.js';
import { isBetter } from '../model/scoring.js';
import type { Solver } from '../model/solver.js';
import { hasChoices } from '../model/task.js';
import {
  recordOfSolver,
  type SolverRecord,
  type SolverState,
  startAfresh,
} from '../store/records/solver-record.js';
import type { TestEntry } from '../store/test-entry.js';
import type { Choice, SliceOutcome } from './assignment.js';
import { meritAfter, weightOfSolver } from './merit.js';
import { horizonOf, secondsOfSlice, secondsWithin, type TimeFacts } from './slice-length.js';
import { addTrial, isTrialDue, secondsOfTrial } from './tuning/trials.js';
import { freeParametersOf, type Tuning } from './tuning/values.js';

/** Enough for most exact methods to end in their first slice, yet little lost on one that never would. */
const FIRST_SECONDS_FOR_ONCE = 10;
/** A slice that takes under this share of its limit has no use for more time. Higher would mistake a quick search for such a one. */
const EARLY_END = 0.25;
/** With fewer trials, a report would show guesses as if they had been learnt. */
const TRIALS_BEFORE_TUNED = 10;

/** A solver's next slice. Lengths are in seconds. */
export interface Turn {
  choice: Choice;
  seconds: number;
  horizon?: Horizon;
}

/** What a slice was allowed and what it took, in seconds. */
export interface Usage {
  allowed: number;
  seconds: number;
}

/** One solver on one test: how long its next slice is, with which values, and what its slices have shown. */
export class SolverAccount {
  /** The seconds allowed to each of its slices that are running. */
  readonly running = new Map<Choice, number>();
  /** In seconds of the run. */
  pausedUntil = 0;
  /** It has run and is marked `once`, or this run has given it up. */
  isFinished: boolean;
  private readonly record: SolverRecord;
  private readonly isTuned: boolean;

  constructor(
    private readonly test: TestEntry,
    readonly solver: Solver,
    private readonly pinned: Values,
    private readonly tuning: Tuning,
  ) {
    this.record = recordOfSolver(test.record, solver.name);
    const version = test.task.versionOfSolver?.(solver);
    if (this.state.version !== version) startAfresh(this.record, version);
    this.isTuned = !solver.isOnce && Object.keys(freeParametersOf(solver, pinned)).length > 0;
    this.isFinished = solver.isOnce && this.hasRun();
  }

  get state(): SolverState {
    return this.record.state;
  }

  get weight(): number {
    return weightOfSolver(this.state);
  }

  get isUntried(): boolean {
    return this.state.spent === 0 && this.running.size === 0;
  }

  /** Its place in the queue once its running slices have ended. */
  get wait(): number {
    return [...this.running.values()].reduce(
      (wait, seconds) => wait + seconds / this.weight,
      this.state.wait,
    );
  }

  isReady(elapsed: number): boolean {
    return !this.isFinished && this.pausedUntil <= elapsed && !(this.solver.isOnce && this.running.size > 0);
  }

  /** `ahead` gives the time that it can expect on this test in the rest of the run. */
  nextTurn({ fair, left }: Omit<TimeFacts, 'spent'>, ahead: () => number): Turn {
    const { test, solver, state, pinned, tuning } = this;
    const { task } = test;
    if (solver.isOnce) {
      const seconds = Math.min(Math.max(FIRST_SECONDS_FOR_ONCE, 2 * state.spent), left);
      return { choice: { solver, parameters: this.onceValues }, seconds };
    }
    if (this.isTuned && isTrialDue(state, ahead())) {
      const parameters = tuning.valuesToTry(test, solver, pinned);
      // The task's own search reports only records, which would leave most trials with no result.
      const choice = { solver, parameters, isTrial: true, isFromScratch: solver.kind === 'search' };
      return { choice, seconds: Math.min(secondsOfTrial(state), fair, left) };
    }
    const choice = { solver, parameters: tuning.bestValues(test, solver, pinned) };
    // Workspaces from before solvers had records know only the test's time.
    const spent = hasChoices(task) ? state.spent : test.record.seconds;
    const facts = { spent, fair, left };
    const horizon = solver.kind === 'search' && test.pausedLanes ? horizonOf(facts, ahead()) : undefined;
    return { choice, horizon, seconds: horizon ? secondsWithin(horizon) : secondsOfSlice(facts) };
  }

  learn(choice: Choice, outcome: SliceOutcome, { allowed, seconds }: Usage, othersRate: number): void {
    const { test, solver, state } = this;
    const { objective, start, gain, cutShortBy } = outcome;
    const hasEndedEarly = cutShortBy === null && seconds < EARLY_END * allowed;
    if (gain !== null || cutShortBy !== 'stop') {
      const holdsBest = test.foundBy?.solver === solver.name;
      state.merit = meritAfter(state, { seconds, gain, othersRate, holdsBest });
      state.rate = (gain ?? 0) / seconds;
      state.repeats = hasEndedEarly && gain === null && objective === state.last ? state.repeats + 1 : 0;
      state.last = objective;
    }
    state.spent += seconds;
    state.wait += seconds / this.weight;
    if (cutShortBy === 'stop') return;

    if (choice.isTrial) {
      addTrial(state, { parameters: choice.parameters, objective, start, seconds, allowed });
      if (state.trials.length >= TRIALS_BEFORE_TUNED) state.tuned = this.tuning.bestValues(test, solver, {});
    } else if (this.isTuned) state.endsEarly = hasEndedEarly;
    if (solver.isOnce && cutShortBy !== 'time') {
      const rules = cutShortBy === 'fault' ? test.input.rules : undefined;
      state.done = { key: this.onceKey, objective, rules };
      this.isFinished = true;
    }
  }

  private get onceValues(): Values {
    return { ...defaultsOf(this.solver.parameters), ...this.pinned };
  }

  private get onceKey(): string {
    return shortHash([this.test.input.contentHash, this.onceValues]);
  }

  /** It must run again if its answer has been lost, or if it failed under rules that may have been at fault. */
  private hasRun(): boolean {
    const { best, input } = this.test;
    const { done } = this.state;
    if (done?.key !== this.onceKey || (done.rules ?? input.rules) !== input.rules) return false;
    return (
      done.objective === null || (best !== null && !isBetter(input.task.goal, done.objective, best.objective))
    );
  }
}
