import { reasonOf } from '../base/errors.js';
import type { Solver } from '../model/solver.js';
import type { TestEntry } from '../store/test-entry.js';
import type { Choice, SliceOutcome } from './assignment.js';
import { pinnedSolversOf, pinnedValuesOf, type Pins } from './pins.js';
import { SolverAccount, type Usage } from './solver-account.js';
import type { Tuning } from './tuning/values.js';

/** A user's function decides this, and its failure must not end the run. */
export function isSuited(solver: Solver, { input, instance, label }: TestEntry): boolean {
  try {
    return (solver.inputs?.includes(input.name) ?? true) && (solver.suits?.(instance) ?? true);
  } catch (error) {
    input.services.warn(`${label}: ${solver.name} is left out: ${reasonOf(error)}`);
    return false;
  }
}

function byTurn(one: SolverAccount, other: SolverAccount): number {
  return Number(other.isUntried) - Number(one.isUntried) || one.wait - other.wait;
}

/** Shares one test's time between its solvers, by stride scheduling. */
export class SolverQueue {
  private readonly accounts: SolverAccount[];

  constructor(test: TestEntry, pins: Pins, tuning: Tuning) {
    this.accounts = pinnedSolversOf(test.task, pins)
      .filter((solver) => isSuited(solver, test))
      .map((solver) => new SolverAccount(test, solver, pinnedValuesOf(solver, pins), tuning));
  }

  /** Those that may still run. */
  get unfinished(): SolverAccount[] {
    return this.accounts.filter(({ isFinished }) => !isFinished);
  }

  /** Whether one of several solvers is new or changed, and can start now. */
  hasUntried(elapsed: number): boolean {
    return this.accounts.length > 1 && this.accounts.some((one) => one.isUntried && one.isReady(elapsed));
  }

  next(elapsed: number): SolverAccount | undefined {
    return this.accounts.filter((one) => one.isReady(elapsed)).sort(byTurn)[0];
  }

  /** From 0 to 1. */
  shareOf({ weight }: SolverAccount): number {
    const lasting = this.unfinished.filter(({ solver }) => !solver.isOnce);
    return (
      weight /
      Math.max(
        lasting.reduce((sum, one) => sum + one.weight, 0),
        weight,
      )
    );
  }

  accountOf({ solver }: Choice): SolverAccount {
    return this.accounts.filter((one) => one.solver === solver)[0];
  }

  /** With no `outcome` the slice was lost, and says nothing of its solver. */
  finish(choice: Choice, usage: Usage, outcome?: SliceOutcome): void {
    const account = this.accountOf(choice);
    account.running.delete(choice);
    if (!outcome) return;
    const others = this.unfinished.filter((one) => one !== account);
    account.learn(choice, outcome, usage, Math.max(0, ...others.map(({ state }) => state.rate)));
    // The front of the queue stays at 0, where a new solver joins it. One that is paused saves up no time.
    const active = [account, ...others.filter(({ pausedUntil }) => pausedUntil === 0)];
    const front = Math.min(...active.map(({ state }) => state.wait));
    for (const { state } of this.accounts) state.wait = Math.max(state.wait - front, 0);
  }
}
