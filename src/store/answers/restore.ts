import { isDeepStrictEqual } from 'node:util';
import { NoTimeLeft } from '../../base/errors.js';
import { readRawFile } from '../files/reading.js';
import { takeAnswers } from '../inputs/input-tests.js';
import type { JudgedCopy, StoredInput } from '../stored-input.js';
import type { TestEntry } from '../test-entry.js';
import { signatureOf } from './answer-file.js';
import type { Copy } from './copy-names.js';

/**
 * Of the copies that Ratchet wrote under one version of the rules and has since beaten, the oldest and this many of
 * the newest are kept. If those rules were wrong, the truly best answer is most likely at either end. More takes
 * more disk, and more judging at each start.
 */
const NEWEST_KEPT = 2;

/** Judges copies, newest first, and takes their better answers unless it is a preview. Skips those that get no verdict. */
async function* judgeCopies(
  stored: StoredInput,
  origin: 'copy' | 'preview',
  folder?: Copy['folder'],
): AsyncGenerator<JudgedCopy> {
  const { input, answers, copies } = stored;
  // A built-in exact task is solved afresh, and until then its judge would take any number.
  if (input.task.isExact && !input.task.isOwn) return;
  const wanted = copies.newestFirst.filter((copy) => copy.folder === (folder ?? copy.folder));
  // The answer file has been judged already, so an identical copy would tell nothing new.
  const identical = wanted.length > 0 ? copies.identicalCopyOf(answers.path) : undefined;
  for (const copy of wanted.filter((one) => one !== identical)) {
    try {
      const { rules } = input;
      const { outcomes } = await takeAnswers(stored, readRawFile(copies.pathOf(copy)), origin);
      const objectives = outcomes.map((one) => (one && one.kind !== 'invalid' ? one.objective : null));
      const isConfirmed = isDeepStrictEqual(copy.signature, signatureOf(rules, objectives));
      yield { copy, outcomes, isConfirmed, isTaken: origin === 'copy' };
    } catch (error) {
      if (error instanceof NoTimeLeft) return;
    }
  }
}

/** The tests to which a copy has a better answer than the one held, each with that answer in words. */
function betterAnswersIn(
  { tests, copies }: StoredInput,
  { copy, outcomes }: JudgedCopy,
): [TestEntry, string][] {
  return outcomes.flatMap((outcome, index) =>
    outcome?.kind === 'better'
      ? [[tests[index], `a better answer, ${outcome.objective}, from ${copies.pathOf(copy)}`]]
      : [],
  );
}

/** Offers the copies in a folder again, so that an answer which wrong rules displaced comes back once they are mended. */
export async function restoreCopies(
  stored: StoredInput,
  folder: Copy['folder'],
  run: number,
): Promise<JudgedCopy[]> {
  const all = [];
  for await (const judged of judgeCopies(stored, 'copy', folder)) {
    for (const [test, answer] of betterAnswersIn(stored, judged)) {
      test.keeper.markInherited(run);
      stored.warn(`${test.label}: restored ${answer}`);
    }
    all.push(judged);
  }
  return all;
}

/** Judges all copies, and takes nothing from them. */
export async function tryCopies(stored: StoredInput): Promise<JudgedCopy[]> {
  const all = [];
  for await (const judged of judgeCopies(stored, 'preview')) all.push(judged);
  return all;
}

/** For a command that takes outputs/ as it stands. */
export function warnOfBetterCopies(stored: StoredInput, copies: JudgedCopy[]): void {
  for (const [{ label }, answer] of copies.flatMap((judged) => betterAnswersIn(stored, judged)))
    stored.warn(`${label}: ratchet run --steps 0 would restore ${answer}`);
}

/** Deletes copies that are of no more use. The best answers must have been saved since they were judged. */
export function pruneCopies({ copies }: StoredInput, judged: JudgedCopy[]): void {
  const isBeaten = ({ outcomes }: JudgedCopy): boolean => !outcomes.some((one) => one?.kind === 'better');
  const beaten = new Set(judged.filter((one) => one.isConfirmed && isBeaten(one)).map(({ copy }) => copy));
  const surplus = copies.newestFirst.filter((copy) => beaten.has(copy)).slice(NEWEST_KEPT, -1);
  const noLongerUnjudged = judged.filter((one) => one.copy.isUnjudged && (one.isTaken || isBeaten(one)));
  for (const copy of [...surplus, ...noLongerUnjudged.map((one) => one.copy)]) copies.remove(copy);
}
