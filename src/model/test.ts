import { fingerprint, sha256, shortHash } from '../base/hashes.js';
import { decode, type Source } from '../base/text/source.js';
import type { Task } from './task.js';

/** Built-in tasks ignore spacing, so their hash does too. To a user's own task, spacing may be content. */
function hashOf(task: Task, { name, text }: Source): string {
  if (!task.isOwn) return fingerprint(text);
  return sha256(task.isProgram ? decode(name, Buffer.from(text, 'latin1')).text : text);
}

/** An input file in memory: what its tests have in common. */
export class Input {
  readonly inputHash: string;
  readonly referenceHash: string | null;
  /** Identifies the instances. A user's own task may go by an input's name too. */
  readonly contentHash: string;

  constructor(
    readonly task: Task,
    readonly name: string,
    readonly source: Source,
    readonly reference?: Source,
  ) {
    this.inputHash = hashOf(task, source);
    this.referenceHash = reference ? hashOf(task, reference) : null;
    const identity = task.isProgram
      ? [source.text, reference?.text ?? ''].map(sha256)
      : [this.inputHash, this.referenceHash];
    this.contentHash = sha256([task.name, task.isOwn ? name : undefined, ...identity].join());
  }

  /**
   * A hash of all that a verdict depends on at this moment: the input, the reference file and the task. Objectives
   * compare only under the same rules.
   */
  get rules(): string {
    const { goal, code } = this.task;
    return shortHash([this.contentHash, goal, code?.rules, this.task.checkerStamp?.()]);
  }
}

/** What a test is. No search changes any of this. */
export class Test {
  readonly task: Task;
  /** Its selector. */
  readonly label: string;

  constructor(
    readonly input: Input,
    /** Counted from 1. */
    readonly number: number,
    readonly instance: unknown,
    /** From best-known.csv. */
    readonly bestKnown: number | null,
  ) {
    this.task = input.task;
    this.label = `${this.task.name}/${input.name}${this.task.layout ? `#${number}` : ''}`;
  }
}
