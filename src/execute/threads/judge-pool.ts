import { availableParallelism } from 'node:os';
import { setImmediate as letOthersRun } from 'node:timers/promises';
import { Piscina } from 'piscina';
import { NoTimeLeft, reasonOf, UserError } from '../../base/errors.js';
import type { Task } from '../../model/task.js';
import type { Test } from '../../model/test.js';
import { type Submission, type Verdict, verdictOn } from '../../model/verdict.js';
import type { TestEntry } from '../../store/test-entry.js';
import type { Registry } from '../../tasks/registry.js';
import { within } from '../deadline.js';
import { firstLookAt } from '../slice.js';
import { share } from './shared-slice.js';
import type { JudgingJob } from './worker.js';

/** A judge that needs longer moves to threads, which cost a start-up and another copy of the input. */
const QUICK_VERDICT_MS = 100;
/** An input of this many characters takes a thread a good part of a second to read. */
const LARGE_INPUT = 2e7;

/** Judges a run's answers, without ever keeping the driver from a deadline or a signal. */
export class JudgePool {
  private readonly slowTasks = new WeakSet<Task>();
  private pool: Piscina<JudgingJob, Verdict> | undefined;

  constructor(
    private readonly registry: Registry,
    private readonly cutOff: AbortSignal,
  ) {}

  /** Rejects with NoTimeLeft as soon as the cut-off comes. */
  readonly judge = async (test: Test, submission: Submission): Promise<Verdict> => {
    await letOthersRun();
    this.cutOff.throwIfAborted();
    const verdict = this.judgeHere(test, submission) ?? this.judgeOnThread(test, submission);
    return new Promise((resolve, reject) => {
      const giveUp = (): void => reject(new NoTimeLeft());
      this.cutOff.addEventListener('abort', giveUp);
      verdict.then(resolve, reject).finally(() => this.cutOff.removeEventListener('abort', giveUp));
    });
  };

  /** Has a thread read a large input while its first answer is being made, and not after. */
  prepareFor(tests: TestEntry[]): void {
    const large = tests.find(
      ({ best, isJudged, task, input: { source } }) =>
        isJudged && !best && !task.isExact && !task.isProgram && source.text.length > LARGE_INPUT,
    );
    if (large) this.judgeOnThread(large).catch(() => undefined);
  }

  async close(): Promise<void> {
    await this.pool?.destroy();
  }

  /** Undefined if the judge is too slow. It is never called here again, since it was broken off in an unknown state. */
  private judgeHere({ input, instance }: Test, submission: Submission): Promise<Verdict> | undefined {
    const { task } = input;
    if (this.slowTasks.has(task)) return undefined;
    try {
      // A checker program runs by itself.
      const allowance = task.isProgram ? Infinity : QUICK_VERDICT_MS;
      return within(allowance, () => verdictOn(task, instance, submission, this.cutOff));
    } catch {
      this.slowTasks.add(task);
      return undefined;
    }
  }

  private async judgeOnThread(test: Test, submission?: Submission): Promise<Verdict> {
    this.pool ??= new Piscina<JudgingJob, Verdict>({
      filename: new URL('./worker.js', import.meta.url).href,
      name: 'judge',
      minThreads: 1,
      maxThreads: availableParallelism(),
      idleTimeout: Infinity,
    }).on('error', () => undefined);
    const slice = share(firstLookAt(test));
    const location = this.registry.find(slice.task, slice.version)?.location;
    return this.pool.run({ location, slice, submission }).catch((error: unknown) => {
      // An error loses its class on the way from a thread.
      throw new UserError(reasonOf(error));
    });
  }
}
