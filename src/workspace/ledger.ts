import type { Task } from '../tasks/task.js';
import { type Submission, type Verdict, verdictOn } from '../tasks/verdict.js';
import { decode, type RawFile, type Source } from '../text/source.js';
import { answersIn, bytesOf } from './content.js';
import { fingerprint, sha256, shortHash } from './hashes.js';
import { type Origin, type Outcome, TestEntry } from './test-entry.js';

export interface Services {
  /** Judges on this thread by default. */
  judge?: (test: TestEntry, submission: Submission) => Promise<Verdict>;
  warn?: (message: string) => void;
}

export interface Intake {
  /** For each test. Null where the file only holds its place. */
  outcomes: (Outcome | null)[];
  /** False if a part was refused, or the file goes on after its last test. */
  isAllValid: boolean;
}

/** To a user's own task, spacing may be content. */
function hashOf(task: Task, { name, text }: Source): string {
  if (!task.version) return fingerprint(text);
  return sha256(task.isProgram ? decode(name, bytesOf(text)).text : text);
}

/** One input and the best answer of each of its tests, in memory. */
export class Ledger {
  readonly tests: TestEntry[];
  readonly services: Required<Services>;
  readonly inputHash: string;
  readonly referenceHash: string | null;
  /** Identifies the instances. A user's own task may go by an input's name too. */
  readonly contentHash: string;
  /** False until the saved answers have been judged. Till then, nothing is searched or written. */
  isOpen = true;
  hasUnsavedAnswers = false;
  hasUnsavedRecords = false;
  /** What is wrong with the answer file, to be told when it is set aside. */
  fileProblem: string | undefined;

  constructor(
    readonly task: Task,
    readonly name: string,
    readonly input: Source,
    readonly reference?: Source,
    {
      judge = (test, submission) => verdictOn(task, test.instance, submission),
      warn = (): void => undefined,
    }: Services = {},
  ) {
    this.services = { judge, warn };
    this.tests = task
      .readInput(input, reference, name)
      .map((instance, index) => new TestEntry(this, index + 1, instance));
    this.inputHash = hashOf(task, input);
    this.referenceHash = reference ? hashOf(task, reference) : null;
    const identity = task.isProgram
      ? [input.text, reference?.text ?? ''].map(sha256)
      : [this.inputHash, this.referenceHash];
    this.contentHash = sha256([task.name, task.version && name, ...identity].join());
  }

  /** Identifies all that a verdict depends on at this moment: the input, the reference file and the task. */
  get rules(): string {
    const { goal, version } = this.task;
    return shortHash([this.contentHash, goal, version, this.task.checkerStamp?.()]);
  }

  /** Offers each test its part of an answer file. With `isStrict` a held place is invalid, as it is to the official judge. */
  async takeAnswers(
    file: RawFile,
    origin: Origin,
    { isStrict = false, tests = this.tests } = {},
  ): Promise<Intake> {
    const parts = answersIn(this.task, file, this.tests.length);
    const outcomes = [];
    for (const test of tests) {
      const part = parts[test.number - 1];
      const isAbsent = !isStrict && part.source.text === this.task.layout?.placeholder;
      outcomes.push(isAbsent ? null : await test.offer(part, origin));
    }
    const isAllValid = parts.length === this.tests.length && !outcomes.some((one) => one?.kind === 'invalid');
    return { outcomes, isAllValid };
  }

  /** An answer file: of the best answers, unless others are given. */
  answerFile(contents = this.tests.map((test) => test.best?.content)): Uint8Array {
    return bytesOf(contents.map((content) => content ?? this.task.layout?.placeholder ?? '').join(''));
  }
}
