import { setMaxListeners } from 'node:events';
import { createContext, Script } from 'node:vm';
import { awakeTime, wallTime } from '../base/clock.js';
import { codeOf, NoTimeLeft } from '../base/errors.js';

/** After a stop or the deadline, answers may still be handed in and judged for this long. The rest of 2 s is for saving. */
const GRACE_MS = 1000;
const WATCH_INTERVAL_MS = 25;
const LONGEST_TIMEOUT_MS = 2 ** 31 - 1;

const caller = new Script('work()');
const scope = createContext({ work: undefined }) as { work?: () => unknown };

/** Runs synchronous work, and breaks it off with NoTimeLeft if it takes too long. */
export function within<Result>(milliseconds: number, work: () => Result): Result {
  if (milliseconds > LONGEST_TIMEOUT_MS) return work();
  if (milliseconds < 1) throw new NoTimeLeft();
  scope.work = work;
  try {
    return caller.runInContext(scope, { timeout: Math.floor(milliseconds), displayErrors: false }) as Result;
  } catch (error) {
    throw codeOf(error) === 'ERR_SCRIPT_EXECUTION_TIMEOUT' ? new NoTimeLeft() : error;
  } finally {
    scope.work = undefined;
  }
}

/** The moment, shortly after a run's deadline or a request to stop, at which all work but saving is abandoned. */
export class CutOff {
  private readonly controller = new AbortController();
  private readonly watch = setInterval(() => this.millisecondsLeft > 0 || this.fire(), WATCH_INTERVAL_MS);
  /** An `awakeTime()`, so that a run which sleeps past its deadline has its grace on waking. */
  private at = Infinity;

  constructor(private readonly limits: { startedAt: number; seconds?: number; signal?: AbortSignal }) {
    this.update();
    setMaxListeners(0, this.signal);
  }

  get signal(): AbortSignal {
    return this.controller.signal;
  }

  limit<Result>(work: () => Result, mostMilliseconds = Infinity): Result {
    return within(Math.min(this.millisecondsLeft, mostMilliseconds), work);
  }

  fire(): void {
    clearInterval(this.watch);
    this.controller.abort(new NoTimeLeft());
  }

  private get millisecondsLeft(): number {
    this.update();
    return this.at - awakeTime();
  }

  private update(): void {
    const { startedAt, seconds = Infinity, signal } = this.limits;
    const untilEnd = signal?.aborted ? 0 : Math.max(startedAt + 1000 * seconds - wallTime(), 0);
    this.at = Math.min(this.at, awakeTime() + untilEnd + GRACE_MS);
  }
}
