import { readFileSync, statSync } from 'node:fs';
import { createHash } from 'node:crypto';
import { join } from 'node:path';
import { readSource, stampOf } from './reading.js';
import { replaceFile } from './replace-file.js';
import type { Ledger } from './ledger.js';

/** `outputs/TASK/NAME.out`, which the user may change at any moment. */
export class AnswerFile {
  readonly path: string;
  private readonly folder: string;
  /** Of the file as it was last read or written. */
  private stamp: string | null = null;

  constructor(
    root: string,
    private readonly ledger: Ledger,
  ) {
    this.folder = join(root, 'outputs', ledger.task.name);
    this.path = join(this.folder, `${ledger.name}.out`);
  }

  /** Judges the file afresh if anyone else has touched it. */
  load(): void {
    const { ledger } = this;
    const stamp = stampOf(this.path);
    if (stamp === this.stamp) return;
    const file = stamp === null ? null : readSource(this.path);
    if (file) ledger.takeAnswers(file, { skipPlaceholders: true });
    else ledger.holdsRejectedText = false;
    const text = ledger.answerText();
    ledger.hasUnsavedAnswers = text !== file?.text || statSync(this.path).size !== text.length;
    this.stamp = stamp;
  }

  /** Writes the best answers if the file lacks any, and tells `warn` where text that had to go was set aside. */
  async save(warn: (message: string) => void): Promise<void> {
    const { ledger } = this;
    do {
      this.load();
      if (!ledger.hasUnsavedAnswers || ledger.tests.every((test) => !test.best)) return;
      if (ledger.holdsRejectedText)
        warn(`${this.whyRejected()}; the file is kept as ${await this.setAside()}`);
    } while (!(await this.replaceIfUntouched()));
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

  /** Named by its content, so that no copy ever replaces a different one. */
  private async setAside(): Promise<string> {
    const bytes = readFileSync(this.path);
    const digest = createHash('sha256').update(bytes).digest('hex').slice(0, 12);
    const copy = join(this.folder, 'set-aside', `${this.ledger.name}.${digest}.out`);
    await replaceFile(copy, bytes);
    this.ledger.holdsRejectedText = false;
    return copy;
  }
}
