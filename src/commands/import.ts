import { basename, dirname, resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { finderByName, foldName } from '../base/text/file-names.js';
import type { RawFile } from '../base/text/source.js';
import { objectiveOf } from '../model/test-state.js';
import type { ImportedTest, ImportSummary } from '../report/terminal/imported.js';
import { matcherOfUsualNames } from '../store/exchange/answer-names.js';

import type { Objective } from '../model/scoring.js';
import { reasonOf, UserError } from '../base/errors.js';
import { listed } from '../base/text/format.js';
import { hasAnswerEnding } from '../store/exchange/answer-names.js';
import { SET_ASIDE } from '../store/answers/copy-names.js';
import { type FileInFolder, isFolderOrZip, openFolder } from '../store/exchange/folder-or-zip.js';
import { hasInputEnding } from '../store/inputs/input-names.js';
import { takeAnswers } from '../store/inputs/input-tests.js';
import { findInputs, type InputFile } from '../store/inputs/inputs.js';
import { fillName } from '../store/exchange/name-template.js';
import { readRawFile } from '../store/files/reading.js';
import { pruneCopies, tryCopies, warnOfBetterCopies } from '../store/answers/restore.js';
import type { StoredInput } from '../store/stored-input.js';
import type { Outcome } from '../store/answers/keeper.js';
import type { TestEntry } from '../store/test-entry.js';
import { openWorkspace } from '../store/workspace.js';
import { select, type Selection, type WorkspaceOptions } from '../store/inputs/selection.js';

export interface ImportOptions extends WorkspaceOptions {
  /** An answer file, or a folder or zip: a workspace, its outputs/, or any that holds answers. */
  from: string;
  /** How the files are named, as for `pack`. By default the usual names are recognised. */
  name?: string;
}

/** A live run may replace a file at the same instant as the import, so the import saves again after this long. */
const SAVE_AGAIN_MS = 100;

interface Matches {
  answers: { input: InputFile; file: FileInFolder }[];
  skipped: string[];
}

async function filesIn(from: string, warn: (message: string) => void): Promise<FileInFolder[]> {
  const opened = await openFolder(from, warn);
  const top = opened.folders().find(({ name }) => foldName(name) === 'outputs') ?? opened;
  const below = top.folders().filter(({ name }) => name !== SET_ASIDE);
  return [top, ...below].flatMap((folder) => folder.files());
}

/** The task whose name a file's folder has, if any. */
function taskOfFolder(path: string, taskNames: string[]): string | undefined {
  const folder = dirname(resolve(path));
  const name = basename(basename(folder) === SET_ASIDE ? dirname(folder) : folder);
  return finderByName(taskNames, (task) => task)(name).at(0);
}

/** Gives a function from a file's name, and its task if that is known, to the inputs that it could answer. */
function matcherFor(
  { files, registry }: Selection,
  template?: string,
): (file: string, task?: string) => InputFile[] {
  if (template !== undefined) {
    const find = finderByName([...files.entries()], ([index, input]) => fillName(template, input, index));
    return (file, task) =>
      find(file).flatMap(([, input]) => (input.task === (task ?? input.task) ? [input] : []));
  }
  // Inputs that are not selected count too, or their answers could pass for those of a selected one.
  const tasks = new Set(files.map(({ task }) => task));
  return matcherOfUsualNames(findInputs(registry, () => undefined).filter(({ task }) => tasks.has(task)));
}

/** A contest's inputs and its answers may both be called NAME.txt. */
function isCopyOf(input: InputFile, file: FileInFolder): boolean {
  return (
    foldName(file.name) === foldName(basename(input.path)) &&
    readRawFile(input.path).bytes.equals(file.read().bytes)
  );
}

function matchByName(files: FileInFolder[], selection: Selection, template?: string): Matches {
  const inputsFor = matcherFor(selection, template);
  const selected = new Map(selection.files.map((input) => [input.path, input]));
  const matches: Matches = { answers: [], skipped: [] };
  for (const file of files) {
    const inputs = inputsFor(file.name, taskOfFolder(file.path, selection.registry.names));
    const input = inputs.length > 0 ? selected.get(inputs[0].path) : undefined;
    if (inputs.length > 1) {
      const labels = inputs.map(({ task, name }) => `${task}/${name}`);
      matches.skipped.push(`${file.path} could answer ${labels.join(' or ')}`);
    } else if (!input) matches.skipped.push(`${file.path} matches no selected input by name`);
    else if (isCopyOf(input, file)) matches.skipped.push(`${file.path} is the input, not an answer`);
    else matches.answers.push({ input, file });
  }
  return matches;
}

async function findAnswers(from: string, selection: Selection, template?: string): Promise<Matches> {
  if (!isFolderOrZip(from)) {
    const file = { name: basename(from), path: from, read: () => readRawFile(from) };
    const isNamedInput = selection.selectors.length > 0 && selection.files.length === 1;
    if (isNamedInput) return { answers: [{ input: selection.files[0], file }], skipped: [] };
    return matchByName([file], selection, template);
  }
  const files = await filesIn(from, selection.warn);
  const mayBeAnswer = ({ name }: FileInFolder): boolean =>
    template !== undefined || (hasAnswerEnding(name) && !hasInputEnding(name));
  const matches = matchByName(files.filter(mayBeAnswer), selection, template);
  const others = files.filter((file) => !mayBeAnswer(file)).map(({ path }) => path);
  if (others.length > 0) matches.skipped.push(`not named like an answer: ${listed(others)}`);
  return matches;
}

function describe(
  test: TestEntry,
  file: string,
  ours: Objective | null,
  outcome: Outcome | null,
): ImportedTest {
  const [before, after] = [test.assess(ours).score, test.assess().score];
  const gain = after === null ? null : after - (before ?? 0);
  const common = {
    label: test.label,
    file,
    ours,
    theirs: null,
    gain,
    isEstimate: test.assess().reference?.kind === 'estimated',
    goal: test.task.goal ?? 'minimize',
    scoring: test.assess().scoring ?? 'formula',
  };
  if (!outcome) return { ...common, outcome: 'missing' };
  if (outcome.kind !== 'invalid') return { ...common, outcome: outcome.kind, theirs: outcome.objective };
  return { ...common, outcome: 'invalid', verdict: outcome.verdict, message: outcome.message };
}

async function merge(stored: StoredInput, tests: TestEntry[], file: RawFile): Promise<ImportedTest[]> {
  for (const test of tests) await test.lookIfNeeded();
  const ours = tests.map(objectiveOf);
  const { outcomes } = await takeAnswers(stored, file, 'file', { only: tests });
  return tests.map((test, index) => describe(test, file.name, ours[index], outcomes[index]));
}

async function saveAll(inputs: Set<StoredInput>): Promise<void> {
  const failures: string[] = [];
  for (const { answers } of inputs) {
    await answers.save(true).catch((error: unknown) => {
      const backup = answers.currentBackup;
      const kept = backup ? `; the next run takes its best answers from ${backup}` : '';
      failures.push(`cannot save ${answers.path}: ${reasonOf(error)}${kept}`);
    });
  }
  if (failures.length > 0) throw new UserError(listed(failures, '; '));
}

/** Takes each answer that is better than the workspace's, test by test. It needs no lock: a live run picks them up. */
export async function importAnswers({ from, name, ...options }: ImportOptions): Promise<ImportSummary> {
  const selection = select(options);
  const { answers, skipped } = await findAnswers(from, selection, name);
  if (answers.length === 0) {
    const problem = skipped.length > 0 ? listed(skipped, '; ') : `there is no answer file in ${from}`;
    throw new UserError(`${problem}: try ratchet import TASK/NAME FILE, or --name with the files' pattern`);
  }

  const wanted = selection.files.filter((file) => answers.some(({ input }) => input === file));
  const { inputs, selected, badInputs } = await openWorkspace({ ...selection, files: wanted });
  const tests: ImportedTest[] = [];
  const changed = new Set<StoredInput>();
  for (const stored of inputs) {
    const own = selected.filter((test) => test.input === stored.input);
    for (const { file } of answers.filter(({ input }) => input === stored.file)) {
      const merged = await merge(stored, own, file.read()).catch((error: unknown) => {
        if (!(error instanceof UserError)) throw error;
        // One file that gets no verdict must not keep the others out.
        badInputs.push(`cannot judge ${file.path}: ${error.message}`);
        selection.warn(badInputs[badInputs.length - 1]);
        return [];
      });
      if (merged.some(({ outcome }) => outcome === 'better')) changed.add(stored);
      tests.push(...merged);
    }
  }
  await saveAll(changed);
  await sleep(SAVE_AGAIN_MS);
  await saveAll(changed);
  for (const stored of changed) {
    const copies = await tryCopies(stored);
    warnOfBetterCopies(stored, copies);
    pruneCopies(stored, copies);
  }
  return { tests, skipped, badInputs };
}
