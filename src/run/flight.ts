import { reasonOf } from '../text/errors.js';
import { type AnswerText, writtenAnswer } from '../workspace/content.js';
import type { TestEntry } from '../workspace/test-entry.js';
import type { Executor } from './executor.js';
import type { Assignment } from './scheduler.js';
import type { Slice, SliceResult } from './slice.js';

/** What every slice of a run is told. */
export interface Briefing {
  seed: string;
  isChecking: boolean;
}

/** One slice from launch to landing. All that it finds goes to its test's checker. */
export class Flight {
  readonly test: TestEntry;
  readonly slice: Slice;
  /** What went wrong in a slice that gave an answer all the same. */
  trouble: string | undefined;
  /** It gave its result, and that was judged. */
  isComplete = false;
  private readonly bestBefore: TestEntry['best'];
  private readonly stopping = new AbortController();
  private fault: string | undefined;
  /** Answers are judged one at a time. */
  private judging = Promise.resolve();
  private lastReceived: string | undefined;
  /** The latest answer, until it has its verdict. */
  private unjudged: string | undefined;
  private rejected: { content: string; message: string } | undefined;
  private errors: string | undefined;
  private timedUntil = performance.now();

  constructor(
    readonly assignment: Assignment,
    plan: Briefing,
  ) {
    this.test = assignment.test;
    this.bestBefore = this.test.best;
    this.slice = sliceFor(assignment, plan);
  }

  /** By any slice: of two that find the same gain side by side, neither has failed to improve. */
  get hasImproved(): boolean {
    return this.test.best !== this.bestBefore;
  }

  stop(): void {
    this.stopping.abort();
  }

  /** Rejects if the slice failed or gave an invalid answer. Nothing after a call to `stop` counts as a failure. */
  async runOn(executor: Executor): Promise<void> {
    const { test } = this;
    try {
      const result = await executor.run(this.slice, this.stopping.signal, this.receive.bind(this));
      if (!this.stopping.signal.aborted) this.trouble = result.trouble;
      this.errors = result.errors;
      if (!this.slice.search) await test.learnFirstLook(result.notes);
      if (result.answer !== null) this.receive(result.answer);
      await this.judging;
      // A slice that gave an invalid answer is not believed about bounds either.
      if (this.slice.search && !this.fault) this.tally(result);
      this.isComplete = this.unjudged === undefined;
    } catch (error) {
      this.fail(error);
      await this.judging;
    }
    this.addTime();
    if (this.unjudged) test.unjudged = this.answerOf(this.unjudged).content;
    // A solver that is stopped has had no chance to finish its output.
    if (this.rejected && this.fault !== undefined)
      test.keepRejected({ ...this.rejected, errors: this.errors ?? '' });
    if (this.fault !== undefined) throw new Error([this.fault, this.trouble].filter(Boolean).join('; '));
  }

  private receive(text: string): void {
    if (text === this.lastReceived) return;
    this.lastReceived = this.unjudged = text;
    this.addTime();
    this.judging = this.judging.then(() => this.judge(text)).catch(this.fail.bind(this));
  }

  private async judge(text: string): Promise<void> {
    // Each answer of a slice beats the one before, so a slow judge can skip to the latest.
    if (text !== this.unjudged) return;
    const answer = this.answerOf(text);
    const outcome = await this.test.offer(answer, 'solver');
    if (text === this.unjudged) this.unjudged = undefined;
    if (outcome.kind === 'invalid') {
      this.rejected = { content: answer.content, message: outcome.message };
      throw new Error(`it gave an invalid answer: ${outcome.message}`);
    }
  }

  private answerOf(text: string): AnswerText {
    return writtenAnswer(this.test.ledger.task, { name: 'its answer', text });
  }

  private fail(error: unknown): void {
    if (!this.stopping.signal.aborted) this.fault = reasonOf(error);
    this.stop();
  }

  /** Time is added as it passes, so that an improvement in mid-slice has its true place in the history. */
  private addTime(): void {
    const now = performance.now();
    this.test.record.seconds += (now - this.timedUntil) / 1000;
    this.timedUntil = now;
  }

  private tally({ notes, steps, isRepeat, checks: found = {} }: SliceResult): void {
    const { record, checks } = this.test;
    for (const [move, count] of Object.entries(found)) checks.set(move, (checks.get(move) ?? 0) + count);
    this.test.learn(notes);
    record.steps += steps;
    if (isRepeat) record.repeatedSteps += steps;
    else if (this.hasImproved) record.repeatedSteps = 0;
  }
}

/** Names a test to a thread, with all that it needs to read it. */
export function firstLookAt({ ledger, number }: TestEntry): Slice {
  const { task, name, input, reference, contentHash } = ledger;
  return { task: task.name, name, inputKey: contentHash, input, reference, test: number };
}

function sliceFor({ test, limit, horizon, lane }: Assignment, plan: Briefing): Slice {
  const { task, name } = test.ledger;
  const slice = firstLookAt(test);
  if (!limit) return slice;
  const seed = JSON.stringify([plan.seed, task.name, name, test.number, test.record.slices++]);
  // The count must outlive a kill, or the next run with this seed would repeat the slice.
  test.ledger.hasUnsavedRecords = true;
  const best = test.best?.source.text ?? null;
  const { staleness, record } = test;
  return {
    ...slice,
    search: { seed, limit, horizon, lane, best, notes: record.notes, staleness, isChecking: plan.isChecking },
  };
}
