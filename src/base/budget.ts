import { awakeTime } from './clock.js';

/** How long a search may go on. Counting steps is repeatable; counting seconds meets a deadline. */
export type Limit = { steps: number } | { seconds: number };

/** How much time a search can expect in all: the present slice and those that will follow it. */
export interface Horizon {
  /** In seconds or steps, as the search is limited. */
  length: number;
  /** Nothing will be added to `length`, so work that was meant to take longer must be shortened. */
  isFirm: boolean;
  /** How many of the test's slices run side by side, each with such a horizon. 1 by default. */
  lanes?: number;
}

/** An amount of search, in both of the units that a limit may have. */
export interface Effort {
  steps: number;
  seconds: number;
}

/** The steps and time used so far, shared by a budget and all its parts. */
interface Meter {
  steps: number;
  seconds: number;
  isStopped: boolean;
  readonly startSeconds: number;
  /** The seconds of setting up that are not counted, and the most that are. */
  uncounted: number;
  readonly countedSetUp: number;
  readonly isTimed: boolean;
  readonly shouldStop: () => boolean;
}

function secondsNow(): number {
  return awakeTime() / 1000;
}

/**
 * Tells a search how far along it is. A search that takes all its timing from here is repeatable under a
 * limit in steps.
 */
export class Budget {
  private readonly start: number;
  private readonly parentStart: number;

  private constructor(
    private readonly meter: Meter,
    readonly unit: keyof Effort,
    readonly size: number,
    private readonly parent?: Budget,
  ) {
    this.start = meter[unit];
    this.parentStart = parent?.progress ?? 0;
  }

  /** `shouldStop` is asked at each `spend`. Up to `countedSetUp` seconds of setting up count as spent. */
  static of(limit: Limit, shouldStop: () => boolean = () => false, countedSetUp = 0): Budget {
    const seconds = secondsNow();
    const clock = { seconds, startSeconds: seconds, uncounted: 0, countedSetUp };
    const meter = { ...clock, steps: 0, isStopped: false, isTimed: !('steps' in limit), shouldStop };
    return 'steps' in limit
      ? new Budget(meter, 'steps', limit.steps)
      : new Budget(meter, 'seconds', limit.seconds);
  }

  /** Reads the clock, so call it once for some thousands of steps. */
  spend(steps: number): void {
    const { meter } = this;
    meter.steps += steps;
    meter.isStopped ||= meter.shouldStop();
    meter.seconds = secondsNow() - meter.uncounted;
  }

  /** Gives back the time so far, which went on setting up. It does nothing once a step has been spent. */
  endSetUp(): void {
    const { meter } = this;
    if (meter.steps > 0) return;
    const now = secondsNow();
    meter.seconds = Math.min(now, meter.startSeconds + meter.countedSetUp);
    meter.uncounted = now - meter.seconds;
  }

  /** Reads the clock and checks for a stop, without counting any steps. */
  poll(): void {
    this.spend(0);
  }

  /** Whether a step has taken this long on average. Always false under a limit in steps, to keep it repeatable. */
  isSlowerThan(secondsPerStep: number): boolean {
    const { steps, seconds } = this.spent;
    return this.meter.isTimed && seconds >= steps * secondsPerStep;
  }

  /** Steps spent since the outermost budget began. */
  get steps(): number {
    return this.meter.steps;
  }

  /** What has been spent since the outermost budget began, as of the last `spend`. */
  get spent(): Effort {
    return { steps: this.meter.steps, seconds: this.meter.seconds - this.meter.startSeconds };
  }

  /** `before` is an earlier value of `spent`. */
  spentSince(before: Effort): Effort {
    const { steps, seconds } = this.spent;
    return { steps: steps - before.steps, seconds: seconds - before.seconds };
  }

  /** `spent`, in this budget's unit. */
  get reading(): number {
    return this.unit === 'steps' ? this.meter.steps : this.meter.seconds - this.meter.startSeconds;
  }

  /** In this budget's unit. */
  get left(): number {
    return this.size * (1 - this.progress);
  }

  /** From 0 at the start to 1 at the end. */
  get progress(): number {
    const used = this.meter[this.unit] - this.start;
    const parentProgress = this.parent?.progress ?? 0;
    if (used >= this.size || parentProgress === 1 || this.meter.isStopped) return 1;
    // Follow this budget or its parent, whichever will run out first, so that an anneal always ends cold.
    return Math.max(used / this.size, (parentProgress - this.parentStart) / (1 - this.parentStart));
  }

  get isSpent(): boolean {
    return this.progress === 1;
  }

  /** Whether the search was asked to end early. */
  get isStopped(): boolean {
    return this.meter.isStopped;
  }

  /** Whether to drop work halfway: on a stop, or once the time is up. Under a limit in steps it is finished. */
  get isCutShort(): boolean {
    return this.meter.isStopped || (this.meter.isTimed && this.isSpent);
  }

  /** A budget for the given share of what is left. */
  share(fraction: number): Budget {
    return new Budget(this.meter, this.unit, this.left * fraction, this);
  }

  /** A budget of this many of its own units, or of all that are left. */
  part(amount: number): Budget {
    return new Budget(this.meter, this.unit, Math.min(amount, this.left), this);
  }

  /** A budget that ends after the given steps, or with this one. */
  atMost(steps: number): Budget {
    return new Budget(this.meter, 'steps', steps, this);
  }
}
