import { availableParallelism } from 'node:os';
import { setTimeout as sleep } from 'node:timers/promises';
import { NoTimeLeft, reasonOf, UserError } from '../base/errors.js';
import { inParallel } from '../base/parallel.js';
import { BACKUP, SET_ASIDE } from './answers/copy-names.js';
import { restoreCopies, tryCopies } from './answers/restore.js';
import { isJudged, isWithdrawn, tellCountsOf } from './inputs/input-tests.js';
import { judgeAnswerFile, markJudged, type StoredInput } from './stored-input.js';
import type { Workspace } from './workspace.js';

/** A checker may fail by chance, so it gets this many tries before its input is left out. */
const TRIES = 3;
const PAUSE_MS = { first: 1000, longest: 300_000 };

function lastTurnOf({ tests }: StoredInput): number {
  return tests.reduce((least, { record }) => Math.min(least, record.turn ?? 0), Infinity);
}

/**
 * Judges a run's saved answers while the search goes on: first each answer file, after which its tests may be
 * searched, and then the copies in set-aside/.
 */
export class StartupJudging {
  /** The inputs on whose answer file the judge fails, with the reason. */
  readonly problems = new Map<StoredInput, string>();
  /** By input, while its answers or copies are being judged. */
  private readonly pending = new Map<StoredInput, Promise<void>>();
  private isRetrying = false;

  /** `signal` ends the retries. */
  constructor(
    private readonly workspace: Workspace,
    private readonly signal: AbortSignal,
  ) {
    this.add(workspace.inputs);
  }

  get isDone(): boolean {
    return this.pending.size === 0;
  }

  get done(): Promise<unknown> {
    return Promise.all(this.pending.values());
  }

  add(inputs: StoredInput[]): void {
    const judging = this.judgeAll(inputs).finally(() => {
      for (const stored of inputs) this.pending.delete(stored);
    });
    for (const stored of inputs) this.pending.set(stored, judging);
  }

  /** Waits for what is being judged of inputs that have been withdrawn, and tries them no more. */
  async forget(inputs: StoredInput[]): Promise<void> {
    await Promise.all(inputs.flatMap((stored) => this.pending.get(stored) ?? []));
    for (const stored of inputs) this.problems.delete(stored);
  }

  /** Goes on trying the inputs that were left out, since a checker may be mended or may recover. */
  private async retry(): Promise<void> {
    const { signal } = this;
    this.isRetrying = true;
    for (let pause = PAUSE_MS.first; this.problems.size > 0; pause = Math.min(2 * pause, PAUSE_MS.longest)) {
      if (!(await sleep(pause, true, { signal }).catch(() => false))) return;
      for (const stored of this.problems.keys()) {
        await this.judge(stored, 1);
        await this.restore(stored, SET_ASIDE);
      }
    }
    this.isRetrying = false;
  }

  private async judgeAll(given: StoredInput[]): Promise<void> {
    const inputs = given.toSorted((one, other) => lastTurnOf(one) - lastTurnOf(other));
    await inParallel(inputs, availableParallelism(), (stored) => this.judge(stored, TRIES));
    tellCountsOf(inputs);
    await inParallel(inputs, availableParallelism(), (stored) => this.restore(stored, SET_ASIDE));
    if (!this.isRetrying) void this.retry();
  }

  private async judge(stored: StoredInput, tries: number): Promise<void> {
    const { warn } = stored;
    if (isWithdrawn(stored)) return;
    try {
      await this.judgeWithRetries(stored, tries);
    } catch (error) {
      if (error instanceof NoTimeLeft) return;
      if (!this.problems.has(stored)) stored.repeats.tell(reasonOf(error));
      this.problems.set(stored, reasonOf(error));
      return;
    }
    if (this.problems.delete(stored)) warn(`${stored.answers.path} is judged now, and its search goes on`);
    markJudged(stored, this.workspace.nextRun);
    await this.restore(stored, BACKUP);
  }

  private async judgeWithRetries(stored: StoredInput, tries: number): Promise<void> {
    try {
      await judgeAnswerFile(stored);
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
      if (tries > 1) return this.judgeWithRetries(stored, tries - 1);
      if (!(await isFileToBlame(stored))) throw error;
      stored.answers.markUnjudgeable(error.cause);
    }
  }

  private async restore(stored: StoredInput, folder: typeof BACKUP | typeof SET_ASIDE): Promise<void> {
    if (!isJudged(stored) || isWithdrawn(stored)) return;
    const judged = await restoreCopies(stored, folder, this.workspace.nextRun);
    stored.judgedCopies.push(...judged);
  }
}

/** Whether a judge's failure is due to the answer file: these rules never accepted it, and they do accept a copy. */
async function isFileToBlame(stored: StoredInput): Promise<boolean> {
  const { copies, answers, input } = stored;
  if (copies.identicalCopyOf(answers.path)?.signature?.rules === input.rules) return false;
  return (await tryCopies(stored)).some(({ outcomes }) => outcomes.some((one) => one?.kind === 'better'));
}
