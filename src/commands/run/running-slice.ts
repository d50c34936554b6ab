import { awakeTime } from '../../base/clock.js';
import { reasonOf } from '../../base/errors.js';
import { shortHash } from '../../base/hashes.js';
import type { Blame, Executor } from '../../execute/executor.js';
import type { Slice, SliceResult } from '../../execute/slice.js';
import type { Provenance, Sample } from '../../model/record.js';
import { isBetter, isSameObjective, type Objective } from '../../model/scoring.js';
import { secondsOf } from '../../model/solver.js';
import { type AnswerText, type BestAnswer, finderOf } from '../../model/test-state.js';
import { SOLVERS_ANSWER } from '../../model/verdict.js';
import type { SliceOutcome } from '../../schedule/assignment.js';
import { writtenAnswer } from '../../store/answers/content.js';
import type { TestEntry } from '../../store/test-entry.js';
import type { RunSettings } from '../options.js';
import { sliceOf, type VersionedAssignment } from './slice-of.js';

const FIRST_LOOK: Provenance = { solver: 'first look', parameters: {}, seed: null };
/** A longer slice is no sample, since the user would wait too long for its repeat after an edit. */
const LONGEST_SAMPLE_SECONDS = 2;

/** Why a slice failed, or why its answer was invalid. */
export interface Fault extends Pick<Blame, 'culprit'> {
  /** Absent if it ran on this machine. */
  worker?: string;
  message: string;
}

/** A slice as the driver sees it: offers its answers to its test, and books its time and its gains. */
export class RunningSlice implements SliceOutcome {
  readonly test: TestEntry;
  fault: Fault | undefined;
  /** What went wrong in a slice that gave an answer all the same. */
  trouble: string | undefined;
  /** How often each move was checked. */
  checks: Record<string, number> = {};
  warnings: string[] = [];
  isUnsuited = false;
  isComplete = false;
  seconds = 0;
  objective: number | null = null;
  readonly start: number | null;
  gain: number | null = null;
  cutShortBy: SliceOutcome['cutShortBy'] = null;
  private readonly slice: Slice;
  private readonly bestBefore: BestAnswer | null;
  /** The solver in whose record it is booked. None for a first look, or for an earlier version. */
  private readonly solver: string | undefined;
  /** Its result owes nothing to an earlier answer. */
  private isOwnWork: boolean;
  private readonly stopping = new AbortController();
  private failure: string | undefined;
  /** Answers are judged one at a time. */
  private judging = Promise.resolve();
  private lastReceived: string | undefined;
  /** The latest answer, until it has its verdict. */
  private unjudged: string | undefined;
  private rejected: { content: string; message: string } | undefined;
  private timedUntil = awakeTime();

  constructor(
    readonly assignment: VersionedAssignment,
    settings: RunSettings,
  ) {
    const { test, choice, lane, earlier } = assignment;
    this.test = test;
    this.bestBefore = test.best;
    this.solver = earlier === undefined ? choice?.solver.name : undefined;
    const isUnsearched = !test.best || finderOf(test)?.solver === FIRST_LOOK.solver;
    const hasNotes = choice?.solver.kind === 'search' && (test.record.steps > 0 || lane !== 0);
    this.isOwnWork = choice?.isFromScratch === true || (isUnsearched && !hasNotes);
    this.slice = sliceOf(assignment, settings);
    this.start = test.best && !choice?.isFromScratch ? Number(test.best.objective) : null;
  }

  /** Another slice's gain counts too, or the later of two that find the same answer would seem to have failed. */
  get hasImproved(): boolean {
    const [before, { best }] = [this.bestBefore, this.test];
    const isJudgedAgain = before !== null && (best === null || best.content === before.content);
    return !isJudgedAgain && best?.objective !== before?.objective;
  }

  /** Its result, if another version of its solver could be set against it. */
  get sample(): Sample | undefined {
    const { search } = this.slice;
    const { isOnce = false, kind, leastSeconds = 0 } = this.assignment.choice?.solver ?? {};
    const isLost = this.cutShortBy === 'stop' || (this.fault && this.fault.culprit !== 'test');
    if (!search || isLost) return undefined;
    const { seed, limit, horizon, parameters } = search;
    // A search offers only what beats its start.
    const objective = this.fault ? null : (this.objective ?? (kind === 'search' ? this.start : null));
    const result = { limit, parameters, objective, rules: this.test.input.rules };
    if (isOnce)
      return objective === null && this.cutShortBy === 'time' ? undefined : { seed: null, ...result };
    const isShort = secondsOf(limit) <= Math.max(LONGEST_SAMPLE_SECONDS, leastSeconds);
    return isShort && this.isOwnWork ? { seed, horizon, ...result } : undefined;
  }

  stop(): void {
    this.stopping.abort();
  }

  /** Nothing after a call to `stop` counts as a fault. */
  async runOn(executor: Executor): Promise<void> {
    const { test, slice } = this;
    let errors: string | undefined;
    try {
      const result = await executor.run(slice, this.stopping.signal, this.receive.bind(this));
      errors = result.errors;
      await this.take(result);
    } catch (error) {
      this.fail(error);
      await this.judging;
    }
    this.addTime();
    const { failure, rejected } = this;
    if (this.solver !== undefined && this.cutShortBy !== 'stop')
      test.recorder.noteEnd(this.solver, failure, errors || undefined);
    if (this.unjudged) test.keeper.unjudged = this.answerOf(this.unjudged).content;
    if (failure === undefined) return this.isComplete ? executor.credit?.(slice) : undefined;
    if (rejected && !this.assignment.earlier)
      test.recorder.noteRejected(rejected.content, rejected.message, errors ?? '');
    const message = [failure, this.trouble].filter(Boolean).join('; ');
    this.fault = { culprit: 'test', ...executor.blame?.(slice), message };
  }

  private async take(result: SliceResult): Promise<void> {
    const { search } = this.slice;
    if (this.stopping.signal.aborted) this.cutShortBy ??= 'stop';
    else this.trouble = result.trouble;
    this.warnings = result.warnings ?? [];
    this.isUnsuited = result.isUnsuited ?? false;
    if (result.isOutOfTime) this.cutShortBy ??= 'time';
    if (!search) await this.test.learnFirstLook(result.notes);
    if (result.answer !== null) this.receive(result.answer);
    await this.judging;
    this.isOwnWork ||= result.uses?.best === false;
    // A slice that gave an invalid answer is not believed about bounds either.
    if (search && this.solver !== undefined && !this.failure) {
      const { recorder, best } = this.test;
      const { notes, steps, isRepeat, checks = {} } = result;
      // Only a slice that was told its seed can have run before.
      const key = this.assignment.choice?.seed && shortHash([search.solver, search.seed]);
      if (best) recorder.addResults(this.independentResultsIn(result), Number(best.objective), key);
      if (notes !== null && !search.isFromScratch) recorder.addNotes(notes);
      recorder.addSlice({ solver: search.solver, steps, isRepeat, hasImproved: this.hasImproved });
      if (result.isOptimal && this.objective !== null) recorder.noteOptimum(this.objective, search.solver);
      this.checks = checks;
    }
    this.isComplete = this.unjudged === undefined;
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
    // The best answer cannot beat itself, whatever an unsteady judge says of it this time.
    const origin = answer.content === this.test.best?.content ? 'preview' : 'solver';
    const outcome = await this.test.keeper.offer(answer, origin, this.provenance);
    if (text === this.unjudged) this.unjudged = undefined;
    if (outcome.kind === 'invalid') {
      this.rejected = { content: answer.content, message: outcome.message };
      throw new Error(`it gave an invalid answer: ${outcome.message}`);
    }
    const objective = Number(outcome.objective);
    if (this.objective === null || isBetter(this.test.task.goal, objective, this.objective))
      this.objective = objective;
    if (outcome.kind === 'better' && origin === 'solver') this.credit(outcome.held, objective);
  }

  private get provenance(): Provenance {
    const { search, version } = this.slice;
    const { solver, parameters, seed } = search ?? FIRST_LOOK;
    return { solver, parameters, seed, ...(version && { version }) };
  }

  private credit(held: Objective | null, objective: number): void {
    const { test, solver } = this;
    if (solver === undefined) return;
    const objectiveGain = held === null ? 0 : Math.abs(objective - Number(held));
    const points = (test.assess(objective).score ?? 0) - (test.assess(held).score ?? 0);
    test.recorder.addGain(solver, { gains: Number(this.gain === null), objectiveGain, points });
    this.gain = (this.gain ?? 0) + objectiveGain;
  }

  private answerOf(text: string): AnswerText {
    return writtenAnswer(this.test.task, { name: SOLVERS_ANSWER, text });
  }

  private fail(error: unknown): void {
    if (this.stopping.signal.aborted) this.cutShortBy ??= 'stop';
    else {
      this.failure = reasonOf(error);
      this.addTime();
      this.cutShortBy =
        this.seconds > secondsOf(this.assignment.limit ?? { seconds: Infinity }) ? 'time' : 'fault';
    }
    this.stop();
  }

  /** Time is added as it passes, so that an improvement in mid-slice has its true place in the history. */
  private addTime(): void {
    const now = awakeTime();
    const seconds = (now - this.timedUntil) / 1000;
    this.seconds += seconds;
    this.test.recorder.addTime(seconds, this.solver);
    this.timedUntil = now;
  }

  /** The slice's own answer is among them if it comes of its seed and owes nothing to the best answer, or if it is a new best. */
  private independentResultsIn({ independentResults = [], uses }: SliceResult): number[] {
    const { objective, gain, assignment } = this;
    const isFreshSearch =
      assignment.choice?.isFromScratch === true && assignment.choice.solver.kind === 'search';
    const counts = (uses?.seed === true && !uses.best) || isFreshSearch || gain !== null;
    const isListed = independentResults.some((one) => objective !== null && isSameObjective(one, objective));
    return counts && objective !== null && !isListed
      ? [...independentResults, objective]
      : independentResults;
  }
}
