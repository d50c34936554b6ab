import { createHash } from 'node:crypto';
import type { Task } from '../tasks/task.js';
import type { Source } from '../text/source.js';
import { type Outcome, TestEntry } from './test-entry.js';

function sha256(content: string | Uint8Array): string {
  return createHash('sha256').update(content).digest('hex');
}

/** Identifies a text by its words, so that saving a file with other line ends or spacing is no change. */
export function fingerprint(text: string): string {
  const bytes = Buffer.from(text);
  let length = 0;
  for (const byte of bytes) {
    if (byte > 32) bytes[length++] = byte;
    else if (length > 0 && bytes[length - 1] !== 32) bytes[length++] = 32;
  }
  if (bytes[length - 1] === 32) length--;
  return sha256(bytes.subarray(0, length));
}

export interface Intake {
  /** For each test. Null where the file only holds its place. */
  outcomes: (Outcome | null)[];
  /** False if a part was refused, or the file goes on after its last test. */
  isAllValid: boolean;
}

/** One input and the best answer of each of its tests, in memory. */
export class Ledger {
  readonly tests: TestEntry[];
  readonly inputHash: string;
  readonly referenceHash: string | null;
  /** Identifies the instances. */
  readonly contentHash: string;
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
    // To a user's own task, spacing may be content.
    const identify = task.version ? sha256 : fingerprint;
    this.inputHash = identify(input.text);
    this.referenceHash = reference ? identify(reference.text) : null;
    this.contentHash = sha256([task.name, this.inputHash, this.referenceHash].join());
  }

  /** Offers each test its part of an answer file. With `isStrict` a held place is invalid, as it is to the official judge. */
  async takeAnswers(file: Source, { isStrict = false, tests = this.tests } = {}): Promise<Intake> {
    const { layout } = this.task;
    const parts = layout?.split(file, this.tests.length) ?? [file];
    const outcomes = [];
    for (const test of tests) {
      const part = parts[test.number - 1];
      outcomes.push(
        !isStrict && part.text === layout?.placeholder ? null : await test.offer(part, 'foreign'),
      );
    }
    const isAllValid = parts.length === this.tests.length && !outcomes.some((one) => one?.kind === 'invalid');
    return { outcomes, isAllValid };
  }

  /** The answer file. */
  answerText(): string {
    return this.tests.map((test) => test.best?.source.text ?? this.task.layout?.placeholder ?? '').join('');
  }
}
