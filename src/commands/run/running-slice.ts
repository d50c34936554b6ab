import { reasonOf } from '../../base/errors.js';
import type { Executor } from '../../execute/executor.js';
import type { Slice, SliceResult } from '../../execute/slice.js';
import { isBetter, isSameObjective, type Objective } from '../../model/scoring.js';
import { secondsOf } from '../../model/solver.js';
import type { Assignment, SliceOutcome } from '../../schedule/assignment.js';
import { type AnswerText, writtenAnswer } from '../../store/answers/content.js';
import { type Provenance, recordOfSolver, type SolverRecord } from '../../store/records/solver-record.js';
import type { TestEntry } from '../../store/test-entry.js';
import { sliceOf, type SliceSettings } from './slice-of.js';

const FIRST_LOOK: Provenance = { solver: 'first look', parameters: {}, seed: null };

/** A slice as the driver sees it: offers its answers to its test, and books its time and its gains. */
export class RunningSlice implements SliceOutcome {
  readonly test: TestEntry;
  readonly slice: Slice;
  /** What went wrong in a slice that gave an answer all the same. */
  trouble: string | undefined;
  isComplete = false;
  seconds = 0;
  objective: number | null = null;
  readonly start: number | null;
  gain: number | null = null;
  cutShortBy: SliceOutcome['cutShortBy'] = null;
  /** Undefined for a first look. */
  private readonly solverRecord: SolverRecord | undefined;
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
    settings: SliceSettings,
  ) {
    this.test = assignment.test;
    this.bestBefore = this.test.best;
    this.slice = sliceOf(assignment, settings);
    const { choice } = assignment;
    this.solverRecord = choice && recordOfSolver(this.test.record, choice.solver.name);
    this.start = this.bestBefore && !choice?.isFromScratch ? Number(this.bestBefore.objective) : null;
  }

  /** Another slice's gain counts too, or the later of two that find the same answer would seem to have failed. */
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
      if (this.stopping.signal.aborted) this.cutShortBy ??= 'stop';
      else this.trouble = result.trouble;
      if (result.isOutOfTime) this.cutShortBy ??= 'time';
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
    if (this.solverRecord && this.cutShortBy !== 'stop')
      Object.assign(this.solverRecord, { failure: this.fault, errors: this.errors || undefined });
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
    const outcome = await this.test.offer(answer, 'solver', this.provenance);
    if (text === this.unjudged) this.unjudged = undefined;
    if (outcome.kind === 'invalid') {
      this.rejected = { content: answer.content, message: outcome.message };
      throw new Error(`it gave an invalid answer: ${outcome.message}`);
    }
    const objective = Number(outcome.objective);
    if (this.objective === null || isBetter(this.test.task.goal, objective, this.objective))
      this.objective = objective;
    if (outcome.kind === 'better') this.credit(outcome.held, objective);
  }

  private get provenance(): Provenance {
    const { search } = this.slice;
    return search ? { solver: search.solver, parameters: search.parameters, seed: search.seed } : FIRST_LOOK;
  }

  private credit(held: Objective | null, objective: number): void {
    const { test, solverRecord } = this;
    if (!solverRecord) return;
    const gain = held === null ? 0 : Math.abs(objective - Number(held));
    if (this.gain === null) solverRecord.gains++;
    this.gain = (this.gain ?? 0) + gain;
    solverRecord.objectiveGain += gain;
    solverRecord.points += (test.assess(objective).score ?? 0) - (test.assess(held).score ?? 0);
  }

  private answerOf(text: string): AnswerText {
    return writtenAnswer(this.test.task, { name: 'its answer', text });
  }

  private fail(error: unknown): void {
    if (this.stopping.signal.aborted) this.cutShortBy ??= 'stop';
    else {
      this.fault = reasonOf(error);
      this.addTime();
      this.cutShortBy =
        this.seconds > secondsOf(this.assignment.limit ?? { seconds: Infinity }) ? 'time' : 'fault';
    }
    this.stop();
  }

  /** Time is added as it passes, so that an improvement in mid-slice has its true place in the history. */
  private addTime(): void {
    const now = performance.now();
    const seconds = (now - this.timedUntil) / 1000;
    for (const timed of [this, this.test.record, this.solverRecord]) if (timed) timed.seconds += seconds;
    this.timedUntil = now;
  }

  /** The slice's own answer is among them if it owes nothing to the best answer, or if it is a new best. */
  private independentResultsIn({ independentResults = [], isIndependent }: SliceResult): number[] {
    const { objective, gain, assignment } = this;
    const counts = (isIndependent ?? false) || assignment.choice?.isFromScratch === true || gain !== null;
    const isListed = independentResults.some((one) => objective !== null && isSameObjective(one, objective));
    return counts && objective !== null && !isListed
      ? [...independentResults, objective]
      : independentResults;
  }

  private tally(result: SliceResult): void {
    const { notes, steps, isRepeat, checks: found = {} } = result;
    this.test.countResults(this.independentResultsIn(result));
    const { record, checks } = this.test;
    for (const [move, count] of Object.entries(found)) checks.set(move, (checks.get(move) ?? 0) + count);
    if (notes !== null && !this.slice.search?.isFromScratch) this.test.learn(notes);
    if (this.solverRecord) this.solverRecord.slices++;
    this.test.input.hasUnsavedRecords = true;
    record.steps += steps;
    if (isRepeat) record.repeatedSteps += steps;
    else if (this.hasImproved) record.repeatedSteps = 0;
  }
}
