import { createHash } from 'node:crypto';
import type { Task } from '../tasks/task.js';
import type { Source } from '../text/source.js';
import { TestEntry } from './test-entry.js';

/** Identifies a text by its words, so that saving a file with other line ends or spacing is no change. */
export function fingerprint(text: string): string {
  const bytes = Buffer.from(text);
  let length = 0;
  for (const byte of bytes) {
    if (byte > 32) bytes[length++] = byte;
    else if (length > 0 && bytes[length - 1] !== 32) bytes[length++] = 32;
  }
  if (bytes[length - 1] === 32) length--;
  return createHash('sha256').update(bytes.subarray(0, length)).digest('hex');
}

/** One input and the best answer of each of its tests, in memory. */
export class Ledger {
  readonly tests: TestEntry[];
  readonly inputHash: string;
  readonly referenceHash: string | null;
  hasUnsavedAnswers = false;
  hasUnsavedRecords = false;
  /** Whether the answer file last taken in holds something that rewriting it would destroy. */
  holdsRejectedText = false;

  constructor(
    readonly task: Task,
    readonly name: string,
    readonly input: Source,
    readonly reference?: Source,
  ) {
    this.tests = task
      .readInput(input, reference)
      .map((instance, index) => new TestEntry(this, index + 1, instance));
    this.inputHash = fingerprint(input.text);
    this.referenceHash = reference ? fingerprint(reference.text) : null;
  }

  /** Offers each test its part of an answer file. With `skipPlaceholders`, a held place is missing, not invalid. */
  takeAnswers(file: Source, { skipPlaceholders }: { skipPlaceholders: boolean }): void {
    const { layout } = this.task;
    const parts = layout?.split(file, this.tests.length) ?? [file];
    const outcomes = this.tests.map((test, index) =>
      skipPlaceholders && parts[index].text === layout?.placeholder
        ? 'no better'
        : test.offer(parts[index], 'foreign'),
    );
    this.holdsRejectedText =
      parts.length > this.tests.length || outcomes.some((outcome) => typeof outcome !== 'string');
  }

  /** The answer file. */
  answerText(): string {
    return this.tests.map((test) => test.best?.source.text ?? this.task.layout?.placeholder ?? '').join('');
  }
}
