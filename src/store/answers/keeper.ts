import type { Repeats } from '../../base/text/repeats.js';
import type { Source } from '../../base/text/source.js';
import type { Provenance } from '../../model/record.js';
import { beatsFigure, isBetter, type Objective } from '../../model/scoring.js';
import type { Test } from '../../model/test.js';
import { type AnswerText, type BestAnswer, finderIn, objectiveOf } from '../../model/test-state.js';
import { type Rejection, type Submission, type Verdict, verdictOn } from '../../model/verdict.js';
import type { Recorder } from '../records/recorder.js';
import { writtenAnswer } from './content.js';

/** Where an answer comes from: a solver, a user's file or an old copy. A `preview` is judged, but not taken. */
export type Origin = 'solver' | 'file' | 'copy' | 'preview';

/** `held` is the best objective until then. */
export type Outcome =
  | { kind: 'better' | 'no better'; objective: Objective; held: Objective | null }
  | ({ kind: 'invalid' } & Rejection);

export interface Services {
  /** Judges on this thread by default. */
  judge?: (test: Test, submission: Submission) => Promise<Verdict>;
  warn: (message: string) => void;
  /** For what may be true of all of a task's tests at once. */
  repeats: Repeats;
}

/** Keeps a test's best answer, which only the task's judge can change. */
export class Keeper {
  /** The best objective among the answers that this process found on disk. */
  inherited: Objective | null = null;
  /** Why the latest answer to be refused was invalid. */
  rejection: Rejection | null = null;
  /** Why the answer that it held proved invalid after all, until the answer file has been dealt with. */
  withdrawn: string | undefined;
  /** The content of the solver's latest answer on which the judge failed, or had no time. */
  unjudged: string | undefined;
  /** From the keeper that this run had for the test before an edit. */
  private carried: { inherited: Objective | null; best: Objective | null } | undefined;
  private held: BestAnswer | null = null;

  constructor(
    private readonly test: Test,
    private readonly recorder: Recorder,
    private readonly services: Services,
  ) {}

  get best(): BestAnswer | null {
    return this.held;
  }

  /** Keeps an answer if it is valid and strictly better. Throws if the judge gives no verdict. */
  async offer(answer: AnswerText, origin: Origin, foundBy?: Provenance): Promise<Outcome> {
    const { task, input } = this.test;
    const { rules } = input;
    // Only a built-in task's writer is trusted to rewrite an answer from a file in its own layout.
    const verdict = await this.judge(answer.source, origin !== 'solver' && !task.isOwn);
    if ('verdict' in verdict) {
      if (origin === 'solver' || origin === 'file') this.rejection = verdict;
      return { kind: 'invalid', ...verdict };
    }
    // Objectives from different rules cannot be compared.
    if (this.held && this.held.rules !== rules) await this.judgeAgain();

    const { objective, points, tidied } = verdict;
    const held = objectiveOf(this);
    if (!this.beats(objective, held)) return { kind: 'no better', objective, held };
    if (origin === 'preview') return { kind: 'better', objective, held };

    const judged = tidied === undefined ? answer : writtenAnswer(task, { ...answer.source, text: tidied });
    this.held = { ...judged, objective, points, rules, foundBy };
    if (this.beats(objective, this.recorder.record.bestSeen)) this.recorder.noteBestSeen(objective);
    if (origin === 'solver') this.announceIfRecord(objective, held);
    return { kind: 'better', objective, held };
  }

  /** Judges the best answer by the rules and the notes as they are now. */
  async judgeAgain(): Promise<void> {
    const { held } = this;
    if (!held) return;
    const { rules } = this.test.input;
    const verdict = await this.judge(held.source, false);
    if (this.held !== held) return;
    if ('verdict' in verdict) {
      this.held = null;
      this.recorder.noteBestSeen(null);
      this.rejection = verdict;
      this.withdrawn = verdict.message;
      return;
    }
    this.held = { ...held, objective: verdict.objective, points: verdict.points, rules };
    if (verdict.objective !== held.objective) this.dropScores(held.objective);
  }

  /** Brings the history up to the best answer. */
  markMilestone(run: number, at = new Date(), isInherited?: true): void {
    if (!this.held) return;
    const { objective, points, foundBy } = this.held;
    this.recorder.addMilestone({ run, at: at.toISOString(), objective, points, foundBy, isInherited });
  }

  /** Lets the run's gain count on from before an edit, if the best answer is still worth the same. */
  succeed(earlier: Keeper | undefined): void {
    this.carried = earlier && { inherited: earlier.inherited, best: objectiveOf(earlier) };
  }

  /** Counts the best answer as one that was found on disk, for which no run earns credit. */
  markInherited(run: number, at?: Date): void {
    const isCarried = this.carried?.best === objectiveOf(this);
    this.inherited = isCarried ? (this.carried?.inherited ?? null) : objectiveOf(this);
    this.markMilestone(run, at, true);
  }

  /** The best answer, which was worth `before`, is still its finder's work. */
  dropScores(before: Objective | null): void {
    const { held, recorder } = this;
    this.held = held && { ...held, foundBy: held.foundBy ?? finderIn(recorder.record, before) ?? undefined };
    const { label } = this.test;
    this.services.repeats.tell(
      `${label} is now judged differently: its old scores are dropped`,
      'judged differently',
      label,
    );
    this.inherited = objectiveOf(this);
    recorder.dropScores(this.inherited);
  }

  private announceIfRecord(objective: Objective, held: Objective | null): void {
    const { task, bestKnown, label } = this.test;
    const isRecord = (figure: Objective | null): boolean =>
      figure !== null && bestKnown !== null && beatsFigure(task.goal, figure, bestKnown);
    if (isRecord(objective) && !isRecord(held))
      this.services.warn(`${label}: ${objective} beats the best known figure, ${bestKnown}`);
  }

  private beats(objective: Objective, held: Objective | null): boolean {
    return held === null || isBetter(this.test.task.goal, objective, held);
  }

  private judge(source: Source, shouldTidy: boolean): Promise<Verdict> {
    const { test } = this;
    const submission = { source, notes: this.recorder.record.notes, shouldTidy };
    return this.services.judge?.(test, submission) ?? verdictOn(test.task, test.instance, submission);
  }
}
