import { availableParallelism } from 'node:os';
import { dirname, join } from 'node:path';
import { setImmediate as letOthersRun } from 'node:timers/promises';
import type { BuildOptions } from '../adapters/folder.js';
import { NoTimeLeft, UserError } from '../base/errors.js';
import { inParallel } from '../base/parallel.js';
import { plural, quote } from '../base/text/format.js';
import type { Task } from '../model/task.js';
import { Registry } from '../tasks/registry.js';
import { type Copy, listCopies } from './answers/copy-names.js';
import { BestKnown } from './inputs/best-known.js';
import type { InputTests } from './inputs/input-tests.js';
import { findInputs, type InputFile, readInput } from './inputs/inputs.js';
import type { Services } from './inputs/loaded-input.js';
import { Selector } from './inputs/selector.js';
import { RunLog } from './records/run-log.js';
import { judgeAnswerFile, markJudged, type StoredInput, storedInputOf } from './stored-input.js';
import type { TestEntry } from './test-entry.js';

export interface Workspace {
  log: RunLog;
  /** The number that a run would get. */
  nextRun: number;
  inputs: StoredInput[];
  /** The tests that the selectors name. */
  selected: TestEntry[];
  /** Why each input that is left out could not be used. */
  badInputs: string[];
  /** The inputs that there was no time to read. */
  unread: InputFile[];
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
  /** Selected or not. */
  allFiles: InputFile[];
  selectors: Selector[];
  warn: (message: string) => void;
}

/** Finds the inputs that the selectors name, without reading them. */
export function select(options: WorkspaceOptions, building?: Omit<BuildOptions, 'warn'>): Selection {
  const { workspace: root = '.', onWarning: warn = (): void => undefined } = options;
  const registry = new Registry(root, { ...building, warn });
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
    allFiles: files,
    selectors,
    warn,
  };
}

/** Warns of names in a solver's `inputs` that match no input, since a typing slip would leave it idle unnoticed. */
export function warnOfUnknownInputs({ allFiles, warn }: Selection, tasks: Task[]): void {
  for (const task of new Set(tasks)) {
    const names = allFiles.filter((file) => file.task === task.name).map(({ name }) => name);
    for (const { name, inputs = [] } of task.solvers) {
      const unknown = inputs.filter((input) => !names.includes(input));
      if (unknown.length > 0)
        warn(`${task.name}: ${name} is for ${unknown.map(quote).join(', ')}, but no input is named so`);
    }
  }
}

export interface ReadingOptions extends Pick<Services, 'judge'> {
  /** Wraps the reading of each input, and may cut it short by throwing NoTimeLeft. */
  limit?: (read: () => InputTests) => InputTests;
}

/** Reads the inputs and their records. It judges no answer, so no input can be searched yet. */
export async function readWorkspace(
  { root, registry, files, selectors, warn }: Selection,
  { judge, limit = (read) => read() }: ReadingOptions = {},
): Promise<Workspace> {
  const log = new RunLog(root, warn);
  const byTask = new Map<string, { copies: Map<string, Copy[]>; bestKnown: BestKnown }>();
  const inputs: StoredInput[] = [];
  const badInputs: string[] = [];
  const unread: InputFile[] = [];
  for (const file of files) {
    await letOthersRun();
    try {
      const task = await registry.load(file.task);
      const { copies, bestKnown } = byTask.get(file.task) ?? {
        copies: listCopies(join(root, 'outputs', file.task)),
        bestKnown: new BestKnown(dirname(file.path), warn),
      };
      byTask.set(file.task, { copies, bestKnown });
      const read = limit(() => readInput(task, file, { judge, warn }));
      bestKnown.applyTo(read);
      inputs.push(storedInputOf(root, file, read, copies.get(file.name)));
    } catch (error) {
      if (error instanceof NoTimeLeft) unread.push(file);
      else leaveOut(error, badInputs, warn);
    }
  }
  const selected = inputs.flatMap((stored) => selectTests(stored, selectors));
  return { log, nextRun: numberOfNextRun(log, inputs), inputs, selected, badInputs, unread };
}

function leaveOut(error: unknown, badInputs: string[], warn: (message: string) => void): void {
  if (!(error instanceof UserError)) throw error;
  // A task that will not load gives every one of its inputs the same message.
  if (error.message !== badInputs.at(-1)) warn(error.message);
  badInputs.push(error.message);
}

/** Reads the inputs and their records, and judges the saved answers afresh. Writes nothing. */
export async function openWorkspace(selection: Selection): Promise<Workspace> {
  const workspace = await readWorkspace(selection);
  const errors = new Map<StoredInput, unknown>();
  await inParallel(workspace.inputs, availableParallelism(), (stored) =>
    judgeAnswerFile(stored).catch((error: unknown) => void errors.set(stored, error)),
  );
  for (const stored of workspace.inputs) {
    if (errors.has(stored)) leaveOut(errors.get(stored), workspace.badInputs, selection.warn);
    else markJudged(stored, workspace.nextRun);
  }
  return {
    ...workspace,
    inputs: workspace.inputs.filter(({ input }) => input.isJudged),
    selected: workspace.selected.filter(({ input }) => input.isJudged),
  };
}

/** The tests' histories count too, in case the log was damaged and has lost runs. */
function numberOfNextRun(log: RunLog, inputs: StoredInput[]): number {
  const milestones = inputs.flatMap(({ tests }) => tests.flatMap(({ record }) => record.history.slice(-1)));
  return 1 + [...log.runs, ...milestones].reduce((last, { run }) => Math.max(last, run), 0);
}

function selectTests({ input: { task, name }, tests }: InputTests, selectors: Selector[]): TestEntry[] {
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
