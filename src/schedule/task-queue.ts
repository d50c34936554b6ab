// Shares a run between its tasks. Their points are not one currency, so none are compared here.

import { UserError } from '../base/errors.js';
import { type Claim, furthestBehind } from '../base/stride.js';
import type { Account, TaskAccount } from './account.js';
import type { Moment } from './assignment.js';
import { refuseUnknown } from './pins.js';
import { type Share, shortenWait } from './shares.js';
import type { TestQueue } from './test-queue.js';

/** By the tasks' names. A task that is not named has 1. */
export type Weights = Readonly<Record<string, number>>;

/** After an edit, a task may go out of turn for this long to try its new solvers. It pays the time back. */
const SECONDS_OUT_OF_TURN = 3;
/** Beyond these, rounding would lose the charge for a short slice. */
const WEIGHTS = { least: 1e-6, most: 1e6 };

export function checkWeights(weights: Weights, tasks: string[]): void {
  refuseUnknown('task', Object.keys(weights), tasks);
  const { least, most } = WEIGHTS;
  for (const [name, weight] of Object.entries(weights)) {
    if (!(Number.isFinite(weight) && weight >= least && weight <= most))
      throw new UserError(`the weight of ${name} must be a number from ${least} to ${most}, not ${weight}`);
  }
}

/** Knows tasks by name, so that each keeps its place when an edit replaces its tests. */
export class TaskQueue {
  private readonly tasks = new Map<string, TaskAccount>();
  /** The place of the last task to take its turn. */
  private front = 0;

  constructor(private readonly weights: Weights = {}) {}

  /** A new task joins at the front. */
  accountOf(name: string): TaskAccount {
    const given = Object.hasOwn(this.weights, name) ? this.weights[name] : 1;
    const task = this.tasks.get(name) ?? {
      name,
      given,
      weight: given,
      virtualTime: this.front,
      outOfTurn: 0,
    };
    this.tasks.set(name, task);
    return task;
  }

  allowOutOfTurn(task: TaskAccount): void {
    task.outOfTurn = SECONDS_OUT_OF_TURN;
  }

  /** Weighs the tasks that have tests to search, and returns their queues. */
  weigh<Queue extends Pick<TestQueue<Account>, 'totals'>>(
    queues: Map<TaskAccount, Queue>,
  ): Map<TaskAccount, Queue> {
    const searched = [...queues].filter(([, { totals }]) => totals.count > 0);
    // A task that can gain no points has no share while any other can.
    const gaining = searched.filter(([, { totals }]) => totals.greatestWeight > 0);
    const sharing = new Map(gaining.length > 0 ? gaining : searched);
    for (const [task, { totals }] of sharing) {
      const before = task.weight;
      task.weight = task.given * totals.greatestFreshness;
      if (task.weight > before && task.virtualTime > this.front)
        shortenWait(task, this.front, before / task.weight);
    }
    return sharing;
  }

  /** The tasks that the rest of the run is for: these, and those whose inputs are being opened. */
  sharesWith(sharing: Iterable<TaskAccount>, { waitingInputs }: Moment): Share[] {
    const waiting = [...(waitingInputs?.keys() ?? [])].map((name) => this.accountOf(name));
    return [...new Set([...sharing, ...waiting])];
  }

  /** Of one test from each task that is ready, the one whose task's turn it is. */
  next<Kind extends Account>(offers: Kind[], breakTie: (one: Kind, other: Kind) => number): Kind | undefined {
    const claims = offers.map((account): Claim & { account: Kind } => ({
      account,
      virtualTime: account.task.virtualTime,
    }));
    return furthestBehind(claims, (one, other) => breakTie(one.account, other.account))?.account;
  }

  /** A task that lets its turn go by saves up no time, unless its inputs are being opened. */
  noteTurn({ virtualTime }: TaskAccount, { waitingInputs }: Moment): void {
    this.front = virtualTime;
    for (const task of this.tasks.values())
      if (!waitingInputs?.has(task.name)) task.virtualTime = Math.max(task.virtualTime, virtualTime);
  }
}
