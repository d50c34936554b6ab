import { statSync } from 'node:fs';
import { mkdtemp } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { NoTimeLeft, reasonOf } from '../../base/errors.js';
import { shortHash } from '../../base/hashes.js';
import type { Objective } from '../../model/scoring.js';
import { type BestAnswer, objectiveOf } from '../../model/test-state.js';
import { readRawFile, stampOf } from '../files/reading.js';
import { replaceFile } from '../files/replace-file.js';
import { answerFileOf, contentsOf, type InputTests, takeAnswers } from '../inputs/input-tests.js';
import type { Copies } from './copies.js';
import type { Signature } from './copy-names.js';

/**
 * A file that someone else changed less than this long ago may still be being written, so it is not replaced yet.
 * More is safer with a slow writer, and delays the save.
 */
const QUIET_MS = 3000;

export function signatureOf(rules: string, objectives: (Objective | null)[]): Signature {
  return { rules, objectives: shortHash(objectives) };
}

/** The best answers at one moment. */
interface Snapshot {
  bests: (BestAnswer | null)[];
  signature: Signature;
}

/**
 * `outputs/TASK/NAME.out`, which the user may change at any moment. Before it is replaced, it is copied to
 * set-aside/, unless this process wrote it under the present rules (see `Input.rules`).
 */
export class AnswerFile {
  /** Of the file as it was last read or written. */
  private stamp: string | null = null;
  /** The rules under which this process wrote the file; undefined if it found the file there. */
  private writtenUnder: string | undefined;
  /** The content of each test's answer in the file. Empty if the file is not just as Ratchet would write it. */
  private saved: (string | undefined)[] = [];
  /** What is wrong with the file, for the warning when it is set aside. */
  private problem: string | undefined;
  private isFoundFileBackedUp = false;
  private isFoundFileSetAside = false;
  private backedUp: Snapshot | undefined;
  /** The stamps of the files that were set aside, by path. A writer that had one open may still add to it. */
  private readonly setAsideFiles = new Map<string, string | null>();

  constructor(
    readonly path: string,
    private readonly inputTests: InputTests,
    private readonly copies: Copies,
  ) {}

  /** When the file was last written, or now if there is none. */
  get changedAt(): Date {
    const status = this.stamp === null ? undefined : statSync(this.path, { throwIfNoEntry: false });
    return status?.mtime ?? new Date();
  }

  get hasUnsaved(): boolean {
    return this.inputTests.tests.some(({ best }, index) => best && best.content !== this.saved[index]);
  }

  /** The path of a backup that has all the best answers, if there is one. */
  get currentBackup(): string | undefined {
    return this.backedUp && this.isCurrent(this.backedUp) ? this.copies.backupPath : undefined;
  }

  /** Judges the file afresh if anyone else has touched it. Throws if the judge gives no verdict. */
  async load(): Promise<void> {
    const { inputTests } = this;
    const stamp = stampOf(this.path);
    if (stamp === this.stamp) return;
    const file = stamp === null ? null : readRawFile(this.path);
    const taken = file && (await takeAnswers(inputTests, file, 'file'));
    const refusal = taken?.outcomes.find((outcome) => outcome?.kind === 'invalid');
    const reason = refusal?.message ?? 'it answers more tests than there are';
    this.noteFound(stamp, taken?.isAllValid === false ? `does not fit its input (${reason})` : undefined);
    this.saved = file?.bytes.equals(answerFileOf(inputTests)) ? contentsOf(inputTests) : [];
  }

  /**
   * Writes the best answers if the file lacks any. While someone else is writing the file, they go only to the
   * backup, unless this save `isFinal`.
   */
  async save(isFinal: boolean): Promise<void> {
    const { inputTests } = this;
    await this.loadLateWrites();
    for (let isSaved = false; !isSaved;) {
      await this.loadIfPossible();
      if (!this.hasUnsaved) return this.backUpFoundFile(isFinal);
      const snapshot = this.snapshot();
      const bytes = answerFileOf(inputTests);
      if (!this.backedUp || !this.isCurrent(this.backedUp))
        await this.copies.backUp(bytes, snapshot.signature);
      this.backedUp = snapshot;
      if (!isFinal && this.mayStillBeWritten()) return;
      isSaved = await this.replaceIfUntouched(bytes, snapshot);
    }
    this.copies.retireBackups();
  }

  /** Treats a file on which the judge fails as one that holds no answer: it is set aside when there is any to save. */
  markUnjudgeable(cause: unknown, stamp = stampOf(this.path)): void {
    this.noteFound(stamp, `could not be judged (${reasonOf(cause)})`);
    // If time ran out, the file may well hold the better answer, so it stays unless the run finds a new one.
    if (!(cause instanceof NoTimeLeft)) this.saved = [];
  }

  /** Keeps the solver's answers that got no verdict, for the next start to judge. */
  async saveUnjudged(): Promise<void> {
    const contents = this.inputTests.tests.map(({ keeper }) => keeper.unjudged);
    if (contents.some(Boolean)) await this.copies.keepUnjudged(answerFileOf(this.inputTests, contents));
  }

  /**
   * For when the file cannot be written. Returns the path of a copy of the best answers: the backup, which the next run
   * reads, or as a last resort one in the temporary folder.
   */
  async saveElsewhere(): Promise<string> {
    const { currentBackup } = this;
    if (currentBackup) return currentBackup;
    const copy = join(await mkdtemp(join(tmpdir(), 'ratchet-unsaved-')), basename(this.path));
    await replaceFile(copy, answerFileOf(this.inputTests));
    return copy;
  }

  private noteFound(stamp: string | null, problem: string | undefined): void {
    this.stamp = stamp;
    this.problem = problem;
    for (const { keeper } of this.inputTests.tests) keeper.withdrawn = undefined;
    this.writtenUnder = undefined;
    this.isFoundFileBackedUp = this.isFoundFileSetAside = false;
  }

  /** A file on which the judge fails must not hold up the saving of answers that it has accepted. */
  private async loadIfPossible(): Promise<void> {
    const stamp = stampOf(this.path);
    await this.load().catch((error: unknown) => this.markUnjudgeable(error, stamp));
  }

  private async loadLateWrites(): Promise<void> {
    for (const [path, lastStamp] of this.setAsideFiles) {
      const stamp = stampOf(path);
      this.setAsideFiles.set(path, stamp);
      // If the judge fails, the next start offers the copy again.
      if (stamp !== null && stamp !== lastStamp)
        await takeAnswers(this.inputTests, readRawFile(path), 'copy').catch(() => undefined);
    }
  }

  private snapshot(): Snapshot {
    const bests = this.inputTests.tests.map((test) => test.best);
    const rules = bests.find(Boolean)?.rules ?? '';
    return { bests, signature: signatureOf(rules, this.inputTests.tests.map(objectiveOf)) };
  }

  private isCurrent({ bests }: Snapshot): boolean {
    return this.inputTests.tests.every((test, index) => test.best === bests[index]);
  }

  private mayStillBeWritten(): boolean {
    if (this.stamp === null || this.writtenUnder !== undefined) return false;
    const isRecent = Math.abs(Date.now() - this.changedAt.getTime()) < QUIET_MS;
    // What an earlier run wrote is whole, however recent.
    return isRecent && !this.copies.identicalCopyOf(this.path)?.signature;
  }

  /** Backs up a file that this process did not write, so that an answer put in by hand is as safe as any other. */
  private async backUpFoundFile(isFinal: boolean): Promise<void> {
    if (this.stamp === null || this.writtenUnder !== undefined || this.isFoundFileBackedUp) return;
    if (!isFinal && this.mayStillBeWritten()) return;
    const { bytes } = readRawFile(this.path);
    if (bytes.length > 0 && !this.copies.identicalCopyOf(this.path)) {
      await this.copies.backUp(bytes);
      this.copies.retireBackups();
    }
    this.isFoundFileBackedUp = true;
  }

  private async replaceIfUntouched(bytes: Uint8Array, snapshot: Snapshot): Promise<boolean> {
    const { rules } = snapshot.signature;
    const needsCopy = this.stamp !== null && this.writtenUnder !== rules;
    const identical = needsCopy ? this.copies.identicalCopyOf(this.path) : undefined;
    const stamp = await replaceFile(this.path, bytes, () => {
      if (stampOf(this.path) !== this.stamp) return false;
      if (needsCopy && !this.isFoundFileSetAside)
        this.noteSetAside(this.copies.pathOf(this.copies.setAside(this.path, identical)));
      return true;
    });
    if (stamp === null) return false;
    this.noteFound(stamp, undefined);
    this.writtenUnder = rules;
    this.saved = snapshot.bests.map((best) => best?.content);
    return true;
  }

  private noteSetAside(kept: string): void {
    this.isFoundFileSetAside = true;
    this.setAsideFiles.set(kept, this.stamp);
    const { tests, warn } = this.inputTests;
    const withdrawn = tests.find(({ keeper }) => keeper.withdrawn)?.keeper.withdrawn;
    const problem = withdrawn ? `does not fit its input (${withdrawn})` : this.problem;
    if (problem) warn(`${this.path} ${problem}; the file is kept as ${kept}`);
  }
}
