import { secondsOf, STEPS_PER_SECOND } from '../model/solver.js';
import { hasChoices } from '../model/task.js';
import type { TestEntry } from '../store/test-entry.js';
import type { Assignment, SliceOutcome } from './assignment.js';
import { stepsOfSlice } from './slice-length.js';
import type { SolverAccount, Turn } from './solver-account.js';
import type { SolverQueue } from './solver-queue.js';
import { weightOf } from './test-weight.js';

/** A slice that is running. */
interface Grant {
  /** The second of the run at which it is due to end. */
  endsAt: number;
  /** The test's, as the slice began. */
  weight: number;
}

/** What a test has had in this run. */
export class TestAccount {
  /** By lane. */
  readonly running = new Map<number, Grant>();
  /** Seconds or steps, as the run is limited. */
  granted = 0;
  /** Time granted, each second divided by the test's weight at that moment. The lowest goes next. */
  virtualTime = 0;
  /** Null while there is nothing to search for, and 0 if it can gain no points. */
  weight: number | null = null;
  /** It is untried, or gained in its last slice. */
  isImproving = true;

  constructor(
    readonly test: TestEntry,
    readonly solvers: SolverQueue,
  ) {}

  updateWeight(): void {
    this.weight = this.solvers.unfinished.length > 0 ? weightOf(this.test) : null;
  }

  startByTime(solver: SolverAccount, turn: Turn, weight: number, elapsed: number): Assignment {
    const { seconds, horizon } = turn;
    return {
      ...this.start(solver, turn, seconds, { weight, endsAt: elapsed + seconds }),
      limit: { seconds },
      horizon,
    };
  }

  startBySteps(solver: SolverAccount, stepsPerTest: number): Assignment {
    const { isOnce } = solver.solver;
    const left = stepsPerTest - this.granted;
    const secondsPerStep = this.solvers.shareOf(solver) / STEPS_PER_SECOND;
    const facts = {
      fair: (secondsPerStep * stepsPerTest) / 2,
      left: isOnce ? Infinity : left / STEPS_PER_SECOND,
    };
    const turn = solver.nextTurn(facts, () => secondsPerStep * left);
    // A lone solver's slices do not depend on earlier runs, and it can count on all the steps.
    const isLone = !isOnce && !hasChoices(this.test.task);
    const steps = isLone
      ? stepsOfSlice(this.granted, left)
      : Math.max(Math.round(turn.seconds * STEPS_PER_SECOND), 1);
    const horizon = turn.horizon && { length: isLone ? left : steps, isFirm: true };
    return { ...this.start(solver, turn, steps, { weight: 1, endsAt: Infinity }), limit: { steps }, horizon };
  }

  /** Charges a slice for the time that it took, in place of what it was granted. */
  finish({ choice, limit, lane = 0 }: Assignment, outcome?: SliceOutcome): void {
    const grant = this.running.get(lane);
    if (!choice || !limit || !grant) return;
    this.running.delete(lane);
    this.isImproving = outcome?.hasImproved ?? false;
    const allowed = secondsOf(limit);
    const seconds = 'steps' in limit ? allowed : (outcome?.seconds ?? allowed);
    this.virtualTime += (seconds - allowed) / grant.weight;
    this.solvers.finish(choice, { allowed, seconds }, outcome);
    // A `once` solver needs the time that it needs, which must not use up the others' steps.
    const isFree = choice.solver.isOnce && outcome?.cutShortBy === null;
    if (isFree && 'steps' in limit) this.granted -= limit.steps;
  }

  private start(
    solver: SolverAccount,
    { choice, seconds, horizon }: Turn,
    amount: number,
    grant: Grant,
  ): Assignment {
    const lane = this.freeLane(horizon !== undefined);
    this.running.set(lane, grant);
    this.granted += amount;
    this.virtualTime += amount / grant.weight;
    solver.running.set(choice, seconds);
    solver.pausedUntil = 0;
    return { test: this.test, choice, lane };
  }

  /** The lowest, unless paused work is to be taken up. Other slices leave the lanes of such work free. */
  private freeLane(resumes: boolean): number {
    const paused = (this.test.pausedLanes ?? []).filter((lane) => !this.running.has(lane));
    if (resumes && paused.length > 0) return paused[0];
    let lane = 0;
    while (this.running.has(lane) || paused.includes(lane)) lane++;
    return lane;
  }
}
