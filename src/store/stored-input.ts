import { join } from 'node:path';
import { UserError } from '../base/errors.js';
import { AnswerFile } from './answers/answer-file.js';
import { Copies } from './answers/copies.js';
import type { Copy } from './answers/copy-names.js';
import type { Outcome } from './answers/keeper.js';
import type { InputTests } from './inputs/input-tests.js';
import type { InputFile } from './inputs/inputs.js';
import { ScoreFile } from './records/score-file.js';

/** A copy, with how each test's part of it compares with the answer held. */
export interface JudgedCopy {
  copy: Copy;
  outcomes: (Outcome | null)[];
  /** The judge gives it the same objectives, under the same rules, as when Ratchet wrote it. */
  isConfirmed: boolean;
  /** False if it was only judged, and its better answers were not taken. */
  isTaken: boolean;
}

/** An input of a workspace, with its tests and its files in outputs/ and scores/. */
export interface StoredInput extends InputTests {
  file: InputFile;
  answers: AnswerFile;
  scores: ScoreFile;
  copies: Copies;
  /** The copies that may be pruned after the next save. */
  judgedCopies: JudgedCopy[];
}

/** Loads the records, but judges no answer yet. */
export function storedInputOf(
  root: string,
  file: InputFile,
  read: InputTests,
  found: Copy[] = [],
): StoredInput {
  const outputs = join(root, 'outputs', file.task);
  const name = file.savedAs ?? file.name;
  const copies = new Copies(outputs, name, found);
  const answers = new AnswerFile(join(outputs, `${name}.out`), read, copies);
  const scores = new ScoreFile(root, read);
  scores.load();
  for (const test of read.tests) test.isJudged = false;
  return { ...read, file, answers, scores, copies, judgedCopies: [] };
}

/** Throws a UserError that names the file if the judge gives no verdict. */
export async function judgeAnswerFile({ answers }: StoredInput): Promise<void> {
  await answers.load().catch((error: unknown) => {
    if (!(error instanceof UserError)) throw error;
    throw new UserError(`cannot judge ${answers.path}: ${error.message}`, { cause: error });
  });
}

/** Once the answer file is judged, brings the records into line with it, so that the input can be searched. */
export function markJudged({ tests, answers, scores }: StoredInput, nextRun: number): void {
  scores.compareWithAnswers();
  const at = answers.changedAt;
  for (const test of tests) {
    test.keeper.markInherited(nextRun, at);
    test.isJudged = true;
  }
}
