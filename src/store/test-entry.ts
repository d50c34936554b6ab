import type { TestRecord } from '../model/record.js';
import type { Assessment } from '../model/scoring.js';
import { Test } from '../model/test.js';
import { assess, type BestAnswer, objectiveOf, type TestState } from '../model/test-state.js';
import { Keeper, type Services } from './answers/keeper.js';
import { Recorder } from './records/recorder.js';

/** A test that a command has open, with the keeper of its best answer and the writer of its record. */
export class TestEntry extends Test implements TestState {
  readonly recorder = new Recorder(this);
  readonly keeper: Keeper;
  /** False until its saved answers have been judged. Till then, nothing is searched or written. */
  isJudged = true;
  /** The run is about to open it again, since its input or its task has changed. */
  isWithdrawn = false;
  private hasWarnedOfScore = false;

  constructor(
    { input, number, instance, bestKnown }: Omit<Test, 'task' | 'label'>,
    private readonly services: Services,
  ) {
    super(input, number, instance, bestKnown);
    this.keeper = new Keeper(this, this.recorder, services);
  }

  get best(): BestAnswer | null {
    return this.keeper.best;
  }

  get record(): TestRecord {
    return this.recorder.record;
  }

  /** Scores an objective for the user to see. A formula that fails gives one warning. */
  assess(objective = objectiveOf(this)): Assessment {
    return assess(this, objective, (problem) => {
      if (!this.hasWarnedOfScore) this.services.warn(`${this.label} cannot be scored: ${problem}`);
      this.hasWarnedOfScore = true;
    });
  }

  /**
   * Keeps a first look's notes and judges the best answer by them: an exact task's solution may show it to be
   * wrong. A checker program uses no notes, so it is not run again.
   */
  async learnFirstLook(notes: unknown): Promise<void> {
    this.recorder.addNotes(notes);
    if (!this.task.isProgram) await this.keeper.judgeAgain();
    this.recorder.noteFirstLook();
  }

  /** Takes the first look on this thread, if there is nothing yet to judge and score an answer by. */
  async lookIfNeeded(): Promise<void> {
    if (!this.record.hasFirstLook) await this.learnFirstLook(this.task.firstLook(this.instance).notes);
  }
}

/** Gives each test that has an answer its first look, whose notes judging and scoring need. */
export async function prepareToScore(tests: TestEntry[]): Promise<void> {
  for (const test of tests) if (test.best) await test.lookIfNeeded();
}
