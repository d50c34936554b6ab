import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { setImmediate as letOthersRun } from 'node:timers/promises';
import { NoTimeLeft, UserError } from '../base/errors.js';
import { inParallel } from '../base/parallel.js';
import { Repeats } from '../base/text/repeats.js';
import type { Task } from '../model/task.js';
import { type Copy, listCopies } from './answers/copy-names.js';
import type { Services } from './answers/keeper.js';
import { BestKnown } from './inputs/best-known.js';
import { type InputTests, isJudged, tellCountsOf } from './inputs/input-tests.js';
import { type InputFile, readInput } from './inputs/inputs.js';
import { type Selection, selectTests } from './inputs/selection.js';
import { RunLog } from './records/run-log.js';
import { Verdicts } from './records/verdicts.js';
import { judgeAnswerFile, markJudged, type StoredInput, storedInputOf } from './stored-input.js';
import type { TestEntry } from './test-entry.js';

export interface Workspace {
  root: string;
  log: RunLog;
  verdicts: Verdicts;
  /** The number that a run would get. */
  nextRun: number;
  inputs: StoredInput[];
  /** The tests that the selectors name. */
  selected: TestEntry[];
  /** Why each input that is left out could not be used, by its path. */
  badInputs: Map<string, string>;
  /** The inputs that there was no time to read. */
  unread: InputFile[];
}

export interface ReadingOptions extends Pick<Services, 'judge'> {
  /** Wraps the reading of each input, and may cut it short by throwing NoTimeLeft. */
  limit?: (read: () => InputTests, file: InputFile) => InputTests;
  /** Believes no remembered verdict. */
  isAfresh?: boolean;
}

/** Reads inputs of one task. It lists the task's copies and best known figures once for all of them. */
export class TaskReader {
  private readonly bestKnown: BestKnown;
  private readonly repeats: Repeats;
  private copies: Map<string, Copy[]> | undefined;

  constructor(
    private readonly selection: Selection,
    private readonly task: Task,
    private readonly options: ReadingOptions,
  ) {
    this.bestKnown = new BestKnown(join(selection.root, 'inputs', task.name), selection.warn);
    this.repeats = new Repeats(selection.warn, 'test');
  }

  read(file: InputFile): InputTests {
    const { judge, limit } = this.options;
    const { figuresFor } = this.bestKnown;
    const read = (): InputTests =>
      readInput(this.task, file, { judge, warn: this.selection.warn, repeats: this.repeats, figuresFor });
    return limit ? limit(read, file) : read();
  }

  /** Adds an input's records, but judges no answer. */
  open(file: InputFile, read: InputTests): StoredInput {
    const { root } = this.selection;
    this.copies ??= listCopies(join(root, 'outputs', file.task));
    return storedInputOf(root, file, read, this.copies.get(file.savedAs ?? file.name));
  }
}

/** Reads the inputs and their records. It judges no answer, so no input can be searched yet. */
export async function readWorkspace(selection: Selection, options: ReadingOptions = {}): Promise<Workspace> {
  const { root, registry, files, selectors, warn } = selection;
  const log = new RunLog(root, warn);
  const verdicts = new Verdicts(selection, options.isAfresh ?? false);
  const judge = verdicts.around(options.judge);
  const readers = new Map<Task, TaskReader>();
  const inputs: StoredInput[] = [];
  const badInputs = new Map<string, string>();
  const unread: InputFile[] = [];
  const mistakes = new Repeats(warn, 'input');
  const leaveOut = leaverOut(badInputs, mistakes);
  for (const file of files) {
    await letOthersRun();
    try {
      const task = await registry.load(file.task);
      const reader = readers.get(task) ?? new TaskReader(selection, task, { ...options, judge });
      readers.set(task, reader);
      inputs.push(reader.open(file, reader.read(file)));
    } catch (error) {
      if (error instanceof NoTimeLeft) unread.push(file);
      else leaveOut(file, error);
    }
  }
  mistakes.tellCounts();
  const selected = inputs.flatMap((stored) => selectTests(stored, selectors));
  return { root, log, verdicts, nextRun: numberOfNextRun(log, inputs), inputs, selected, badInputs, unread };
}

function leaverOut(
  badInputs: Map<string, string>,
  mistakes: Repeats,
): (file: InputFile, error: unknown) => void {
  // A task that will not load gives every one of its inputs the same message.
  const told = new Set(badInputs.values());
  return ({ path }, error) => {
    if (!(error instanceof UserError)) throw error;
    if (!told.has(error.message)) mistakes.tell(error.message);
    told.add(error.message);
    badInputs.set(path, error.message);
  };
}

/** Reads the inputs and their records, and judges the saved answers. It writes only the verdicts. */
export async function openWorkspace(
  selection: Selection,
  { isAfresh = true } = {},
): Promise<Omit<Workspace, 'badInputs'> & { badInputs: string[] }> {
  const workspace = await readWorkspace(selection, { isAfresh });
  const errors = new Map<StoredInput, unknown>();
  await inParallel(workspace.inputs, availableParallelism(), (stored) =>
    judgeAnswerFile(stored).catch((error: unknown) => void errors.set(stored, error)),
  );
  await workspace.verdicts.save();
  const mistakes = new Repeats(selection.warn, 'input');
  const leaveOut = leaverOut(workspace.badInputs, mistakes);
  for (const stored of workspace.inputs) {
    if (errors.has(stored)) leaveOut(stored.file, errors.get(stored));
    else markJudged(stored, workspace.nextRun);
  }
  mistakes.tellCounts();
  tellCountsOf(workspace.inputs);
  return {
    ...workspace,
    badInputs: [...workspace.badInputs.values()],
    inputs: workspace.inputs.filter(isJudged),
    selected: workspace.selected.filter((test) => test.isJudged),
  };
}

/** The tests' histories count too, in case the log was damaged and has lost runs. */
function numberOfNextRun(log: RunLog, inputs: StoredInput[]): number {
  const milestones = inputs.flatMap(({ tests }) => tests.flatMap(({ record }) => record.history.slice(-1)));
  return 1 + [...log.runs, ...milestones].reduce((last, { run }) => Math.max(last, run), 0);
}
