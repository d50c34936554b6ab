import { availableParallelism } from 'node:os';
import { setTimeout as sleep } from 'node:timers/promises';
import { NoTimeLeft, reasonOf, UserError } from '../text/errors.js';
import { BACKUP, SET_ASIDE } from './copy-names.js';
import type { Ledger } from './ledger.js';
import { inParallel } from './parallel.js';
import { restoreCopies, tryCopies } from './restore.js';
import { judgeAnswerFile, openShelf, type Shelf, type Workspace } from './workspace.js';

/** A checker may fail by chance, so it gets this many tries before its input is left out. */
const TRIES = 3;
const PAUSE_MS = { first: 1000, longest: 300_000 };

function lastTurnOf({ tests }: Ledger): number {
  return tests.reduce((least, { record }) => Math.min(least, record.turn ?? 0), Infinity);
}

/**
 * Judges a run's saved answers while the search goes on: first each answer file, after which its tests may be
 * searched, and then the copies in set-aside/.
 */
export class Opening {
  isDone = false;
  readonly done: Promise<void>;
  /** The inputs on whose answer file the judge fails, with the reason. */
  readonly problems = new Map<Shelf, string>();

  constructor(private readonly workspace: Workspace) {
    this.done = this.openAll();
  }

  /** Goes on trying the inputs that were left out, since a checker may be mended or may recover. */
  async retryUntil(signal: AbortSignal): Promise<void> {
    await this.done;
    for (let pause = PAUSE_MS.first; this.problems.size > 0; pause = Math.min(2 * pause, PAUSE_MS.longest)) {
      if (!(await sleep(pause, true, { signal }).catch(() => false))) return;
      for (const shelf of this.problems.keys()) {
        await this.open(shelf, 1);
        await this.restore(shelf, SET_ASIDE);
      }
    }
  }

  private async openAll(): Promise<void> {
    const shelves = this.workspace.shelves.toSorted((a, b) => lastTurnOf(a.ledger) - lastTurnOf(b.ledger));
    await inParallel(shelves, availableParallelism(), (shelf) => this.open(shelf, TRIES));
    await inParallel(shelves, availableParallelism(), (shelf) => this.restore(shelf, SET_ASIDE));
    this.isDone = true;
  }

  private async open(shelf: Shelf, tries: number): Promise<void> {
    const { warn } = shelf.ledger.services;
    try {
      await this.judgeOrDisown(shelf, tries);
    } catch (error) {
      if (error instanceof NoTimeLeft) return;
      if (!this.problems.has(shelf)) warn(reasonOf(error));
      this.problems.set(shelf, reasonOf(error));
      return;
    }
    if (this.problems.delete(shelf)) warn(`${shelf.answers.path} is judged now, and its search goes on`);
    openShelf(shelf, this.workspace.nextRun);
    await this.restore(shelf, BACKUP);
  }

  private async judgeOrDisown(shelf: Shelf, tries: number): Promise<void> {
    try {
      await judgeAnswerFile(shelf);
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
      if (tries > 1) return this.judgeOrDisown(shelf, tries - 1);
      if (!(await isFileToBlame(shelf))) throw error;
      shelf.answers.disown(error.cause);
    }
  }

  private async restore(shelf: Shelf, folder: typeof BACKUP | typeof SET_ASIDE): Promise<void> {
    if (!shelf.ledger.isOpen) return;
    const judged = await restoreCopies(shelf, folder, this.workspace.nextRun);
    shelf.judgedCopies.push(...judged);
  }
}

/** A judge may crash on nonsense. It is the file's fault if these rules never accepted it, and do accept a copy. */
async function isFileToBlame(shelf: Shelf): Promise<boolean> {
  const { copies, answers, ledger } = shelf;
  if (copies.twinOf(answers.path)?.signature?.rules === ledger.rules) return false;
  return (await tryCopies(shelf)).some(({ outcomes }) => outcomes.some((one) => one?.kind === 'better'));
}
