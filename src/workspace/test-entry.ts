import type { Picture } from '../tasks/picture.js';
import { type Assessment, InvalidAnswer, isBetter, type Objective, type Task } from '../tasks/task.js';
import { InputError } from '../text/errors.js';
import type { Source } from '../text/source.js';
import { addMilestone, type Milestone } from './history.js';
import type { Ledger } from './ledger.js';

export interface Rejection {
  verdict: string;
  message: string;
}

export type Outcome =
  { kind: 'better' | 'no better'; objective: Objective } | ({ kind: 'invalid' } & Rejection);

interface Judged {
  answer: unknown;
  objective: Objective;
}

/** What is remembered of a test between runs. */
export interface TestRecord {
  /** Slices begun. Seeds derive from it, so that no run repeats another's work. */
  slices: number;
  steps: number;
  seconds: number;
  /** The steps of slices since the last improvement that only ended where others had. */
  repeatedSteps: number;
  /** It outlasts its answer, should the user put a worse one in its place. */
  bestSeen: Objective | null;
  history: Milestone[];
  notes: unknown;
}

/** A first short slice that finds nothing says little, so it is weighed against this many steps. */
const BENEFIT_OF_DOUBT_STEPS = 1_000_000;

/** One test and its best answer, which only the task's checker can change. */
export class TestEntry {
  best: { source: Source; objective: Objective } | null = null;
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
  /** Why the present run gave this test up. */
  failure: string | null = null;
  /** Whether the notes include a first look at the input and reference file as they are now. */
  hasFirstLook = false;
  private readonly task: Task;

  constructor(
    readonly ledger: Ledger,
    /** Counted from 1. */
    readonly number: number,
    private readonly instance: unknown,
  ) {
    this.task = ledger.task;
  }

  /** The selector of this test. */
  get label(): string {
    return `${this.task.name}/${this.ledger.name}${this.task.layout ? `#${this.number}` : ''}`;
  }

  get isSearchedAlone(): boolean {
    return this.task.isSearchedAlone?.(this.instance) ?? false;
  }

  assess(objective: Objective | null = this.best?.objective ?? null): Assessment {
    return this.task.assess(this.instance, objective, this.record.notes, this.record.bestSeen);
  }

  details(): Record<string, string | number>[] {
    const { notes } = this.record;
    return (notes === null ? undefined : this.task.details?.(notes)) ?? [];
  }

  draw(): Picture[] {
    const { task, instance, best } = this;
    return best && task.draw
      ? task.draw(instance, task.readAnswer(instance, best.source), this.assess())
      : [];
  }

  /** The share of the search so far that has gone by with nothing new, from 0 to 1. */
  get staleness(): number {
    return this.record.repeatedSteps / (this.record.steps + BENEFIT_OF_DOUBT_STEPS);
  }

  /** Keeps an answer if it is valid and strictly better. Text that the task did not write is `foreign`, and is tidied. */
  async offer(source: Source, origin: 'task' | 'foreign'): Promise<Outcome> {
    const judged = await this.judge(source);
    if ('verdict' in judged) return { kind: 'invalid', ...(this.rejection = judged) };
    const { answer, objective } = judged;
    const beats = (held: Objective | null): boolean =>
      held === null || isBetter(this.task.goal, objective, held);
    if (!beats(this.best?.objective ?? null)) return { kind: 'no better', objective };
    const text = origin === 'task' ? source.text : this.task.writeAnswer(this.instance, answer);
    this.best = { source: { ...source, text }, objective };
    if (beats(this.record.bestSeen)) this.record.bestSeen = objective;
    this.ledger.hasUnsavedAnswers = true;
    return { kind: 'better', objective };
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
      ...details,
    };
    if (addMilestone(history, milestone)) this.ledger.hasUnsavedRecords = true;
  }

  learn(found: unknown): void {
    const { notes } = this.record;
    this.record.notes = notes === null ? found : this.task.mergeNotes(this.instance, notes, found);
    this.ledger.hasUnsavedRecords = true;
  }

  /** A first look can show that the answer held is wrong, as when it solves an exact task. */
  async learnFirstLook(notes: unknown): Promise<void> {
    this.learn(notes);
    this.hasFirstLook = true;
    const { best } = this;
    const judged = best && (await this.judge(best.source));
    if (judged && 'verdict' in judged && this.best === best) {
      this.best = this.record.bestSeen = null;
      this.rejection = judged;
      this.ledger.holdsRejectedText = true;
    }
  }

  /** Takes the first look on this thread, if there is nothing yet to judge and score an answer by. */
  async lookIfNeeded(): Promise<void> {
    if (!this.hasFirstLook) await this.learnFirstLook(this.task.firstLook(this.instance).notes);
  }

  /** Takes the first look on this thread, and keeps its answer. */
  async answerAtOnce(): Promise<void> {
    const { answer, notes } = this.task.firstLook(this.instance);
    await this.learnFirstLook(notes);
    if (answer === undefined) return;
    await this.offer(
      { name: 'the first answer', text: this.task.writeAnswer(this.instance, answer) },
      'task',
    );
  }

  private async judge(source: Source): Promise<Judged | Rejection> {
    try {
      const answer = this.task.readAnswer(this.instance, source);
      return { answer, objective: await this.task.judge(this.instance, answer, this.record.notes) };
    } catch (error) {
      if (error instanceof InputError) return { verdict: 'format', message: error.message };
      if (error instanceof InvalidAnswer) return { verdict: error.verdict, message: error.message };
      throw error;
    }
  }
}

/** Makes sure that each answer held is judged and scored by a first look. */
export async function prepareToScore(tests: TestEntry[]): Promise<void> {
  for (const test of tests) if (test.best) await test.lookIfNeeded();
}
