import { setTimeout as sleep } from 'node:timers/promises';
import { reasonOf } from '../text/errors.js';
import type { Shelf } from './workspace.js';

const PAUSE_MS = 200;
/** Records, and a look for files that the user has changed, can wait this many rounds; answers cannot. */
const ROUNDS_PER_FULL_PASS = 10;

/** Keeps the disk up to date with the ledgers during a run. What cannot be written is held and tried again. */
export class Store {
  /** The latest reason, by path. */
  private readonly failures = new Map<string, string>();
  private readonly closing = new AbortController();
  private readonly saving: Promise<void>;

  constructor(
    private readonly shelves: Shelf[],
    private readonly run: number,
    private readonly warn: (message: string) => void,
  ) {
    this.saving = this.keepSaving();
  }

  /** Saves everything, and returns a message for each file that could not be saved. */
  async close(): Promise<string[]> {
    this.closing.abort();
    await this.saving;
    await this.saveAnswers(this.shelves);
    await this.saveRecords();
    return [...this.failures].map(([path, reason]) => `${path} is not saved: ${reason}`);
  }

  private async keepSaving(): Promise<void> {
    const { signal } = this.closing;
    for (let round = 1; await sleep(PAUSE_MS, true, { signal }).catch(() => false); round++) {
      const isFullPass = round % ROUNDS_PER_FULL_PASS === 0;
      // A file waits a little for its tests' first answers, so that it is whole from the start.
      const isReady = ({ ledger }: Shelf): boolean =>
        ledger.hasUnsavedAnswers && ledger.tests.every((test) => test.best);
      await this.saveAnswers(isFullPass ? this.shelves : this.shelves.filter(isReady));
      if (isFullPass) await this.saveRecords();
    }
  }

  private async saveAnswers(shelves: Shelf[]): Promise<void> {
    for (const { answers, scores } of shelves) {
      await this.attempt(answers.path, () => answers.save(this.warn));
      scores.addMilestones(this.run);
    }
  }

  private async saveRecords(): Promise<void> {
    for (const { scores } of this.shelves) await this.attempt(scores.path, () => scores.save());
  }

  private async attempt(path: string, save: () => Promise<void>): Promise<void> {
    try {
      await save();
      if (this.failures.delete(path)) this.warn(`${path} is saved again`);
    } catch (error) {
      const reason = reasonOf(error);
      if (this.failures.get(path) !== reason) this.warn(`cannot save ${path}: ${reason}; trying again`);
      this.failures.set(path, reason);
    }
  }
}
