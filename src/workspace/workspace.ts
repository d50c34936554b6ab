import { join } from 'node:path';
import { Registry } from '../tasks/registry.js';
import { UserError } from '../text/errors.js';
import { plural } from '../text/format.js';
import { AnswerFile } from './answer-file.js';
import { findInputs, type InputFile, readInput } from './inputs.js';
import type { Ledger } from './ledger.js';
import { RunLog } from './run-log.js';
import { ScoreFile } from './score-file.js';
import { Selector } from './selector.js';
import type { TestEntry } from './test-entry.js';

/** An input with its two files. */
export interface Shelf {
  file: InputFile;
  ledger: Ledger;
  answers: AnswerFile;
  scores: ScoreFile;
}

export interface Workspace {
  log: RunLog;
  /** The number that a run would get. */
  nextRun: number;
  shelves: Shelf[];
  /** The tests that the selectors name. */
  selected: TestEntry[];
  /** Why each input that is left out could not be used. */
  badInputs: string[];
}

export interface WorkspaceOptions {
  /** The current folder by default. */
  workspace?: string;
  /** `TASK`, `TASK/NAME` or `TASK/NAME#TEST`; everything by default. */
  selectors?: string[];
  /** Receives warnings, one line each. */
  onWarning?: (message: string) => void;
}

export interface Selection {
  root: string;
  registry: Registry;
  files: InputFile[];
  selectors: Selector[];
  warn: (message: string) => void;
}

/** Finds the inputs that the selectors name, without reading them. */
export function select(options: WorkspaceOptions): Selection {
  const { workspace: root = '.', onWarning: warn = (): void => undefined } = options;
  const registry = new Registry(root);
  const selectors = (options.selectors ?? []).map((text) => new Selector(text, registry));
  const files = findInputs(registry, warn);
  const unmatched = selectors.find(
    (selector) => !files.some(({ task, name }) => selector.coversInput(task, name)),
  );
  if (unmatched || files.length === 0) {
    const problem = unmatched ? `no input matches ${unmatched.text}` : 'there are no inputs';
    throw new UserError(`${problem}: Ratchet looks for ${join(root, 'inputs', 'TASK', 'NAME.in')}`);
  }
  const isSelected = ({ task, name }: InputFile): boolean =>
    selectors.some((one) => one.coversInput(task, name));
  return {
    root,
    registry,
    files: selectors.length === 0 ? files : files.filter(isSelected),
    selectors,
    warn,
  };
}

/** Reads the inputs and their records, and judges the saved answers afresh. Writes nothing. */
export async function openWorkspace({
  root,
  registry,
  files,
  selectors,
  warn,
}: Selection): Promise<Workspace> {
  const log = new RunLog(root, warn);
  const shelves: Shelf[] = [];
  const badInputs: string[] = [];
  for (const file of files) {
    try {
      const ledger = readInput(await registry.load(file.task), file);
      const shelf = {
        file,
        ledger,
        answers: new AnswerFile(root, ledger),
        scores: new ScoreFile(root, ledger),
      };
      await shelf.scores.load(() => shelf.answers.load(), warn);
      shelves.push(shelf);
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
      // A task that will not load gives every one of its inputs the same message.
      if (error.message !== badInputs.at(-1)) warn(error.message);
      badInputs.push(error.message);
    }
  }
  const nextRun = numberOfNextRun(log, shelves);
  for (const { ledger, answers } of shelves) {
    const details = { isInherited: true, at: answers.changedAt } as const;
    for (const test of ledger.tests) test.markMilestone(nextRun, details);
  }
  return {
    log,
    nextRun,
    shelves,
    badInputs,
    selected: shelves.flatMap(({ ledger }) => selectTests(ledger, selectors)),
  };
}

/** Histories remember run numbers that a damaged log has lost. */
function numberOfNextRun(log: RunLog, shelves: Shelf[]): number {
  const milestones = shelves.flatMap(({ ledger }) =>
    ledger.tests.flatMap(({ record }) => record.history.slice(-1)),
  );
  return 1 + [...log.runs, ...milestones].reduce((last, { run }) => Math.max(last, run), 0);
}

function selectTests({ task, name, tests }: Ledger, selectors: Selector[]): TestEntry[] {
  if (selectors.length === 0) return tests;
  const selected = new Set<TestEntry>();
  for (const selector of selectors.filter((one) => one.coversInput(task.name, name))) {
    const covered = tests.filter((test) => selector.coversTest(task.name, name, test.number));
    if (covered.length === 0) {
      throw new UserError(
        `no test matches ${selector.text}: ${name} has ${plural(tests.length, 'test')}, counted from 1`,
      );
    }
    for (const test of covered) selected.add(test);
  }
  return tests.filter((test) => selected.has(test));
}
