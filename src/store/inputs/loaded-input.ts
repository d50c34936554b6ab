import { fingerprint, sha256, shortHash } from '../../base/hashes.js';
import { decode, type Source } from '../../base/text/source.js';
import type { Task } from '../../model/task.js';
import { type Submission, type Verdict, verdictOn } from '../../model/verdict.js';
import { bytesOf } from '../answers/content.js';

/** All that a judge or a thread needs to know of a test. */
export interface TestAddress {
  readonly input: LoadedInput;
  /** Counted from 1. */
  readonly number: number;
  readonly instance: unknown;
}

export interface Services {
  /** Judges on this thread by default. */
  judge?: (test: TestAddress, submission: Submission) => Promise<Verdict>;
  warn?: (message: string) => void;
}

/** Built-in tasks ignore spacing, so their hash does too. To a user's own task, spacing may be content. */
function hashOf(task: Task, { name, text }: Source): string {
  if (!task.version) return fingerprint(text);
  return sha256(task.isProgram ? decode(name, bytesOf(text)).text : text);
}

/** An input file in memory: what its tests have in common. */
export class LoadedInput {
  readonly services: Required<Services>;
  readonly inputHash: string;
  readonly referenceHash: string | null;
  /** Identifies the instances. A user's own task may go by an input's name too. */
  readonly contentHash: string;
  /** False until its saved answers have been judged. Till then, nothing is searched or written. */
  isJudged = true;
  hasUnsavedAnswers = false;
  hasUnsavedRecords = false;
  /** What is wrong with the answer file, for the warning when it is set aside. */
  fileProblem: string | undefined;

  constructor(
    readonly task: Task,
    readonly name: string,
    readonly source: Source,
    readonly reference?: Source,
    {
      judge = (test, submission) => verdictOn(task, test.instance, submission),
      warn = (): void => undefined,
    }: Services = {},
  ) {
    this.services = { judge, warn };
    this.inputHash = hashOf(task, source);
    this.referenceHash = reference ? hashOf(task, reference) : null;
    const identity = task.isProgram
      ? [source.text, reference?.text ?? ''].map(sha256)
      : [this.inputHash, this.referenceHash];
    this.contentHash = sha256([task.name, task.version && name, ...identity].join());
  }

  /**
   * A hash of all that a verdict depends on at this moment: the input, the reference file and the task. Objectives
   * compare only under the same rules.
   */
  get rules(): string {
    const { goal, version } = this.task;
    return shortHash([this.contentHash, goal, version, this.task.checkerStamp?.()]);
  }
}
