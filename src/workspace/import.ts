import { statSync } from 'node:fs';
import { basename, dirname, join, parse, resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';

import type { Objective } from '../tasks/task.js';
import { reasonOf, UserError } from '../text/errors.js';
import { inputOfCopy, SET_ASIDE } from './copy-names.js';
import { byNaturalOrder, hasExtension, type InputFile } from './inputs.js';
import { listFolder, readRawFile } from './reading.js';
import { pruneCopies, tryCopies, warnOfBetterCopies } from './restore.js';
import type { Outcome, TestEntry } from './test-entry.js';
import { openWorkspace, select, type Shelf, type WorkspaceOptions } from './workspace.js';

export interface ImportOptions extends WorkspaceOptions {
  /** An answer file, or a folder: a workspace, its outputs/, or one that holds NAME.out files. */
  from: string;
}

export interface ImportedTest {
  /** The test's selector. */
  label: string;
  file: string;
  /** Only a `better` answer is taken. */
  outcome: 'better' | 'no better' | 'invalid' | 'missing';
  ours: Objective | null;
  theirs: Objective | null;
  /** In points. */
  gain: number | null;
  isEstimate: boolean;
  verdict?: string;
  message?: string;
}

export interface ImportSummary {
  tests: ImportedTest[];
  /** Why each file that is left out was. */
  skipped: string[];
  /** Why each input that is left out could not be used. */
  badInputs: string[];
}

/** A run beside us may have been replacing the same file at the same instant. By now it has done so. */
const SECOND_LOOK_MS = 100;

function isFolder(path: string): boolean {
  return statSync(path, { throwIfNoEntry: false })?.isDirectory() ?? false;
}

function answerFilesIn(from: string): string[] {
  const top = isFolder(join(from, 'outputs')) ? join(from, 'outputs') : from;
  const pathsIn = (folder: string): string[] =>
    listFolder(folder)
      .filter((name) => !name.startsWith('.') && name !== SET_ASIDE)
      .sort(byNaturalOrder)
      .map((name) => join(folder, name));
  return pathsIn(top)
    .flatMap((path) => (isFolder(path) ? pathsIn(path) : [path]))
    .filter((path) => hasExtension(path, '.out'));
}

/** The input that a file answers, going by its name and its folder's; or why there is none. */
function inputFor(path: string, inputs: InputFile[], taskNames: readonly string[]): InputFile | string {
  const { name: stem, base, dir } = parse(resolve(path));
  const name = inputOfCopy(base) ?? stem;
  const task = taskNames.find((one) => one === basename(basename(dir) === SET_ASIDE ? dirname(dir) : dir));
  const matches = inputs.filter(
    (input) => input.name.normalize() === name.normalize() && input.task === (task ?? input.task),
  );
  if (matches.length === 1) return matches[0];
  return matches.length === 0
    ? `${path} matches no selected input by name`
    : `${path} could answer ${matches.map((input) => `${input.task}/${name}`).join(' or ')}`;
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
  };
  if (!outcome) return { ...common, outcome: 'missing' };
  if (outcome.kind !== 'invalid') return { ...common, outcome: outcome.kind, theirs: outcome.objective };
  return { ...common, outcome: 'invalid', verdict: outcome.verdict, message: outcome.message };
}

async function merge({ ledger }: Shelf, tests: TestEntry[], file: string): Promise<ImportedTest[]> {
  for (const test of tests) await test.lookIfNeeded();
  const ours = tests.map((test) => test.best?.objective ?? null);
  const { outcomes } = await ledger.takeAnswers(readRawFile(file), 'file', { tests });
  return tests.map((test, index) => describe(test, file, ours[index], outcomes[index]));
}

async function saveAll(shelves: Set<Shelf>): Promise<void> {
  for (const { answers } of shelves) {
    await answers.save(true).catch((error: unknown) => {
      throw new UserError(`cannot save ${answers.path}: ${reasonOf(error)}`);
    });
  }
}

/** Takes each answer that is better than the workspace's, test by test. It needs no lock: a live run picks them up. */
export async function importAnswers({ from, ...options }: ImportOptions): Promise<ImportSummary> {
  const selection = select(options);
  const files = isFolder(from) ? answerFilesIn(from) : [from];
  const isNamedInput = !isFolder(from) && selection.selectors.length > 0 && selection.files.length === 1;
  const inputs = files.map((file) =>
    isNamedInput ? selection.files[0] : inputFor(file, selection.files, selection.registry.names),
  );
  const skipped = inputs.filter((input) => typeof input === 'string');
  if (skipped.length === files.length) {
    throw new UserError(
      `${skipped.at(0) ?? `there is no NAME.out in ${from}`}: try ratchet import TASK/NAME FILE`,
    );
  }

  const wanted = selection.files.filter((input) => inputs.includes(input));
  const { shelves, selected, badInputs } = await openWorkspace({ ...selection, files: wanted });
  const tests: ImportedTest[] = [];
  const changed = new Set<Shelf>();
  for (const shelf of shelves) {
    const own = selected.filter((test) => test.ledger === shelf.ledger);
    for (const file of files.filter((_, index) => inputs[index] === shelf.file)) {
      const merged = await merge(shelf, own, file);
      if (merged.some(({ outcome }) => outcome === 'better')) changed.add(shelf);
      tests.push(...merged);
    }
  }
  await saveAll(changed);
  await sleep(SECOND_LOOK_MS);
  await saveAll(changed);
  for (const shelf of changed) {
    const copies = await tryCopies(shelf);
    warnOfBetterCopies(shelf, copies);
    pruneCopies(shelf, copies);
  }
  return { tests, skipped, badInputs };
}
