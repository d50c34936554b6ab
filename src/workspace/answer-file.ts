import { statSync } from 'node:fs';
import { link, mkdir, mkdtemp } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { basename, dirname, join } from 'node:path';
import { decode } from '../text/source.js';
import type { Ledger } from './ledger.js';
import { readBytes, readSource, stampOf } from './reading.js';
import { replaceFile } from './replace-file.js';

/** `outputs/TASK/NAME.out`, which the user may change at any moment. */
export class AnswerFile {
  readonly path: string;
  /** Of the file as it was last read or written. */
  private stamp: string | null = null;
  /** Stamps by path. A file may have looked invalid only because `cp` or a solver was still writing it. */
  private readonly setAsideFiles = new Map<string, string | null>();

  constructor(
    root: string,
    private readonly ledger: Ledger,
  ) {
    this.path = join(root, 'outputs', ledger.task.name, `${ledger.name}.out`);
  }

  /** When the file was last written, or now if there is none. */
  get changedAt(): string {
    const status = this.stamp === null ? undefined : statSync(this.path, { throwIfNoEntry: false });
    return (status?.mtime ?? new Date()).toISOString();
  }

  /** Judges the file afresh if anyone else has touched it. */
  async load(): Promise<void> {
    const { ledger } = this;
    const stamp = stampOf(this.path);
    if (stamp === this.stamp) return;
    const bytes = stamp === null ? null : readBytes(this.path);
    const taken = bytes && (await ledger.takeAnswers(decode(this.path, bytes)));
    ledger.holdsRejectedText = taken?.isAllValid === false;
    ledger.hasUnsavedAnswers = !bytes?.equals(Buffer.from(ledger.answerText()));
    this.stamp = stamp;
  }

  /** Writes the best answers if the file lacks any, and tells `warn` where text that had to go was set aside. */
  async save(warn: (message: string) => void): Promise<void> {
    const { ledger } = this;
    await this.loadSetAsideFiles();
    do {
      await this.load();
      if (!ledger.hasUnsavedAnswers || ledger.tests.every((test) => !test.best)) return;
      if (ledger.holdsRejectedText)
        warn(`${this.whyRejected()}; the file is kept as ${await this.setAside()}`);
    } while (!(await this.replaceIfUntouched()));
  }

  /** The last resort when the workspace cannot be written. Returns the copy's path. */
  async saveElsewhere(): Promise<string> {
    const copy = join(await mkdtemp(join(tmpdir(), 'ratchet-unsaved-')), basename(this.path));
    await replaceFile(copy, this.ledger.answerText());
    return copy;
  }

  private async replaceIfUntouched(): Promise<boolean> {
    const { ledger } = this;
    const written = ledger.tests.map((test) => test.best);
    const isUntouched = (): boolean => stampOf(this.path) === this.stamp && !ledger.holdsRejectedText;
    const stamp = await replaceFile(this.path, ledger.answerText(), isUntouched);
    if (stamp === null) return false;
    this.stamp = stamp;
    ledger.hasUnsavedAnswers = ledger.tests.some((test, index) => test.best !== written[index]);
    return true;
  }

  private whyRejected(): string {
    const rejection = this.ledger.tests.find((test) => test.rejection)?.rejection;
    return `${this.path} does not fit its input (${rejection?.message ?? 'it answers more tests than there are'})`;
  }

  private async setAside(): Promise<string> {
    const moment = new Date().toISOString().replace(/[:.]/g, '-');
    const kept = join(dirname(this.path), 'set-aside', `${this.ledger.name}.${moment}.out`);
    await mkdir(dirname(kept), { recursive: true });
    // A link, where the file system has them, also receives what a writer has yet to write.
    await link(this.path, kept).catch(() => replaceFile(kept, readBytes(this.path)));
    this.setAsideFiles.set(kept, this.stamp);
    this.ledger.holdsRejectedText = false;
    return kept;
  }

  private async loadSetAsideFiles(): Promise<void> {
    for (const [path, lastStamp] of this.setAsideFiles) {
      const stamp = stampOf(path);
      this.setAsideFiles.set(path, stamp);
      if (stamp !== null && stamp !== lastStamp) await this.ledger.takeAnswers(readSource(path));
    }
  }
}
