import type { Budget } from '../../base/budget.js';

/** Less notices a stop sooner, and reads the clock more often. */
const POLL_GAP_MS = 10;
/** With this many calls between them, polls cost nothing beside even the quickest move. */
const MOST_CALLS_PER_POLL = 4096;

/** Polls a budget every few milliseconds during calls to one function, without reading the clock at each call. */
export class BudgetPoller {
  /** How many calls may be made before the next poll. */
  callsLeft = 1;
  private callsPerPoll = 1;
  private polledAt = performance.now();

  constructor(private readonly budget: Budget) {}

  count(calls: number): void {
    this.callsLeft -= calls;
    if (this.callsLeft <= 0) this.poll();
  }

  private poll(): void {
    this.budget.poll();
    const now = performance.now();
    // At most doubling, since a few quick calls do not prove that all are quick.
    const growth = Math.min(POLL_GAP_MS / (now - this.polledAt), 2);
    this.callsLeft = this.callsPerPoll = Math.min(Math.ceil(this.callsPerPoll * growth), MOST_CALLS_PER_POLL);
    this.polledAt = now;
  }
}
