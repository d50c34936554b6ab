import type { Source } from '../base/text/source.js';
import type { Picture } from '../model/picture.js';
import {
  type Assessment,
  isBetter,
  isSameObjective,
  type Judgement,
  type Objective,
} from '../model/scoring.js';
import type { Task } from '../model/task.js';
import type { Rejection, Verdict } from '../model/verdict.js';
import { type AnswerText, writtenAnswer } from './answers/content.js';
import { safeAssessment } from './assessment.js';
import type { LoadedInput, TestAddress } from './inputs/loaded-input.js';
import { addMilestone, type Milestone } from './records/history.js';
import { type Provenance, type SolverRecord, startAfresh } from './records/solver-record.js';

/** Where an answer comes from: a solver, a user's file or an old copy. A `preview` is judged, but not taken. */
export type Origin = 'solver' | 'file' | 'copy' | 'preview';

export type Outcome =
  | {
      kind: 'better' | 'no better';
      objective: Objective;
      /** The best objective until then. */ held: Objective | null;
    }
  | ({ kind: 'invalid' } & Rejection);

export interface BestAnswer extends AnswerText, Judgement {
  /** `LoadedInput.rules` when it was judged. */
  rules: string;
  /** Only if this process found it. */
  foundBy?: Provenance;
}

/** What is remembered of a test between runs. */
export interface TestRecord {
  /** Slices begun. Seeds derive from it, so that no run repeats another's work. */
  slices: number;
  /** The number of its last turn, counted over all tests, so the lowest has waited longest. Absent before its first. */
  turn?: number;
  steps: number;
  seconds: number;
  /** Steps spent since the last improvement in slices that only repeated earlier results. */
  repeatedSteps: number;
  /** The best objective ever held. It stays even if the user replaces that answer by a worse one. */
  bestSeen: Objective | null;
  history: Milestone[];
  notes: unknown;
  solvers?: SolverRecord[];
  /** How many independent searches have ended on what was then the best objective. */
  found?: { objective: number; times: number };
  /** The solver's last output to be refused: when, why, and the end of the solver's standard error. */
  rejected?: { at: string; message: string; errors: string };
}

/**
 * Added to a test's steps in `staleness`, so that a short first slice with no gain does not make it stale. More
 * gives a fruitless test longer before it loses time to others.
 */
const STALENESS_PRIOR_STEPS = 1_000_000;

/** One test and its best answer, which only the task's checker can change. */
export class TestEntry implements TestAddress {
  best: BestAnswer | null = null;
  /** The best objective among the answers that this process found on disk. */
  inherited: Objective | null = null;
  /** The content of the solver's latest answer on which the judge failed, or had no time. */
  unjudged: string | undefined;
  /** The content of the output in `record.rejected`, until it is saved. */
  unsavedRejected: string | undefined;
  /** From best-known.csv. */
  bestKnown: number | null = null;
  /** Why the latest answer to be refused was invalid. */
  rejection: Rejection | null = null;
  record: TestRecord = {
    slices: 0,
    steps: 0,
    seconds: 0,
    repeatedSteps: 0,
    bestSeen: null,
    history: [],
    notes: null,
  };
  /** Why the present run has paused this test or given it up. */
  failure: string | null = null;
  /** Whether the notes include a first look at the input and reference file as they are now. */
  hasFirstLook = false;
  /** How often this run has checked each move. */
  readonly checks = new Map<string, number>();
  readonly task: Task;
  private hasWarnedOfScore = false;

  constructor(
    readonly input: LoadedInput,
    /** Counted from 1. */
    readonly number: number,
    readonly instance: unknown,
  ) {
    this.task = input.task;
  }

  /** The selector of this test. */
  get label(): string {
    return `${this.task.name}/${this.input.name}${this.task.layout ? `#${this.number}` : ''}`;
  }

  /** Its place in the queue: the lowest has waited longest. */
  get turn(): number {
    return this.record.turn ?? 0;
  }

  /** The lanes whose search was paused, to be resumed. Undefined if the task's search never pauses. */
  get pausedLanes(): number[] | undefined {
    const { notes } = this.record;
    return notes === null ? undefined : this.task.pausedLanes?.(notes);
  }

  /** Null if the best answer came from elsewhere. */
  get foundBy(): Provenance | null {
    const { best, record } = this;
    const isSame = ({ objective, foundBy }: Milestone): boolean =>
      objective === best?.objective && foundBy !== undefined;
    return best?.foundBy ?? record.history.findLast(isSame)?.foundBy ?? null;
  }

  /** How many independent searches ended on the best objective, the first included. Null if none is known. */
  get timesFound(): number | null {
    const {
      best,
      record: { found },
    } = this;
    const counted =
      best && found && isSameObjective(found.objective, Number(best.objective)) ? found.times : null;
    return this.foundBy ? Math.max(counted ?? 0, 1) : counted;
  }

  get isSearchedAlone(): boolean {
    return this.task.isSearchedAlone?.(this.instance) ?? false;
  }

  get beatsBestKnown(): boolean {
    return this.best !== null && this.bestKnown !== null && this.beats(this.best.objective, this.bestKnown);
  }

  /** Scores an objective. A formula that fails gives one warning, unless the objective `isHypothetical`. */
  assess(objective: Objective | null = this.best?.objective ?? null, isHypothetical = false): Assessment {
    const { task, instance, record, best, bestKnown } = this;
    const hasIt = (held: Judgement | null): boolean => held?.objective === objective;
    const points = best?.points === undefined ? undefined : [...record.history, best].findLast(hasIt)?.points;
    return safeAssessment(
      () => task.assess(instance, objective, record.notes, record.bestSeen, { bestKnown, points }),
      (problem) => {
        if (isHypothetical || this.hasWarnedOfScore) return;
        this.hasWarnedOfScore = true;
        this.input.services.warn(`${this.label} cannot be scored: ${problem}`);
      },
    );
  }

  details(): Record<string, string | number>[] {
    const { notes } = this.record;
    return (notes === null ? undefined : this.task.details?.(notes)) ?? [];
  }

  fitted(): Record<string, number> {
    const { notes } = this.record;
    return (notes === null ? undefined : this.task.fitted?.(notes)) ?? {};
  }

  draw(): Picture[] {
    const { task, instance, best } = this;
    return best && task.draw
      ? task.draw(instance, task.readAnswer(instance, best.source), this.assess())
      : [];
  }

  /** The share of the search so far that has gone by with nothing new, from 0 to 1. */
  get staleness(): number {
    return this.record.repeatedSteps / (this.record.steps + STALENESS_PRIOR_STEPS);
  }

  /** Keeps an answer if it is valid and strictly better. Throws if the judge gives no verdict. */
  async offer(answer: AnswerText, origin: Origin, foundBy?: Provenance): Promise<Outcome> {
    const { rules } = this.input;
    // Only a built-in task's writer is trusted to rewrite an answer from a file in its own layout.
    const verdict = await this.judge(answer.source, origin !== 'solver' && !this.task.version);
    if ('verdict' in verdict) {
      if (origin === 'solver' || origin === 'file') this.rejection = verdict;
      return { kind: 'invalid', ...verdict };
    }
    // Objectives from different rules cannot be compared.
    if (this.best && this.best.rules !== rules) await this.judgeBestAgain();
    const { objective, points, tidied } = verdict;
    const held = this.best?.objective ?? null;
    if (!this.beats(objective, held)) return { kind: 'no better', objective, held };
    if (origin === 'preview') return { kind: 'better', objective, held };

    const judged =
      tidied === undefined ? answer : writtenAnswer(this.task, { ...answer.source, text: tidied });
    if (origin === 'solver') this.announceIfRecord(objective);
    this.best = { ...judged, objective, points, rules, foundBy };
    if (this.beats(objective, this.record.bestSeen)) this.record.bestSeen = objective;
    this.input.hasUnsavedAnswers = true;
    return { kind: 'better', objective, held };
  }

  keepRejected({ content, message, errors }: { content: string; message: string; errors: string }): void {
    this.unsavedRejected = content;
    this.record.rejected = { at: new Date().toISOString(), message, errors };
    this.input.hasUnsavedRecords = true;
  }

  /** Counts the best answer as one that was found on disk, for which no run earns credit. */
  markInherited(run: number, at: string): void {
    this.inherited = this.best?.objective ?? null;
    this.markMilestone(run, { isInherited: true, at });
  }

  /** Brings the history up to the best answer. */
  markMilestone(run: number, details?: Pick<Milestone, 'isInherited' | 'at'>): void {
    if (!this.best) return;
    const { history, seconds } = this.record;
    const milestone = {
      run,
      at: new Date().toISOString(),
      seconds,
      objective: this.best.objective,
      points: this.best.points,
      foundBy: this.best.foundBy,
      ...details,
    };
    if (addMilestone(history, milestone)) this.input.hasUnsavedRecords = true;
  }

  /** Counts how many of these results of independent searches equal the best objective. */
  countResults(objectives: number[]): void {
    const { best, record } = this;
    if (!best || objectives.length === 0) return;
    const objective = Number(best.objective);
    const earlier =
      record.found && isSameObjective(record.found.objective, objective) ? record.found.times : 0;
    record.found = {
      objective,
      times: earlier + objectives.filter((one) => isSameObjective(one, objective)).length,
    };
  }

  learn(found: unknown): void {
    const { notes } = this.record;
    this.record.notes = notes === null ? found : this.task.mergeNotes(this.instance, notes, found);
    this.input.hasUnsavedRecords = true;
  }

  /** Starts the history afresh, since its figures are no longer what the judge gives. */
  dropScores(): void {
    this.input.services.warn(`${this.label} is now judged differently: its old scores are dropped`);
    this.inherited = this.best?.objective ?? null;
    Object.assign(this.record, { bestSeen: this.inherited, history: [], found: undefined });
    for (const solver of this.record.solvers ?? []) {
      Object.assign(solver, { gains: 0, objectiveGain: 0, points: 0 });
      startAfresh(solver);
    }
    this.input.hasUnsavedRecords = true;
  }

  /**
   * Keeps a first look's notes and judges the best answer by them: an exact task's solution may show it to be
   * wrong. A checker program uses no notes, so it is not run again.
   */
  async learnFirstLook(notes: unknown): Promise<void> {
    this.learn(notes);
    if (!this.task.isProgram) await this.judgeBestAgain();
    this.hasFirstLook = true;
  }

  /** Takes the first look on this thread, if there is nothing yet to judge and score an answer by. */
  async lookIfNeeded(): Promise<void> {
    if (!this.hasFirstLook) await this.learnFirstLook(this.task.firstLook(this.instance).notes);
  }

  private announceIfRecord(objective: Objective): void {
    const { bestKnown, label } = this;
    if (bestKnown !== null && !this.beatsBestKnown && this.beats(objective, bestKnown))
      this.input.services.warn(`${label}: ${objective} beats the best known figure, ${bestKnown}`);
  }

  private beats(objective: Objective, held: Objective | null): boolean {
    return held === null || isBetter(this.task.goal, objective, held);
  }

  private async judgeBestAgain(): Promise<void> {
    const { best } = this;
    if (!best) return;
    const { rules } = this.input;
    const verdict = await this.judge(best.source, false);
    if (this.best !== best) return;
    if ('verdict' in verdict) {
      this.best = this.record.bestSeen = null;
      this.rejection = verdict;
      this.input.fileProblem = `does not fit its input (${verdict.message})`;
    } else if (verdict.objective === best.objective) {
      Object.assign(best, { points: verdict.points, rules });
    } else {
      this.best = { ...best, objective: verdict.objective, points: verdict.points, rules };
      this.dropScores();
    }
  }

  private judge(source: Source, shouldTidy: boolean): Promise<Verdict> {
    return this.input.services.judge(this, { source, notes: this.record.notes, shouldTidy });
  }
}

/** Gives each test that has an answer its first look, whose notes judging and scoring need. */
export async function prepareToScore(tests: TestEntry[]): Promise<void> {
  for (const test of tests) if (test.best) await test.lookIfNeeded();
}
