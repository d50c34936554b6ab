import { availableParallelism } from 'node:os';
import { dirname, join } from 'node:path';
import { setImmediate as letOthersRun } from 'node:timers/promises';
import { NoTimeLeft, UserError } from '../base/errors.js';
import { inParallel } from '../base/parallel.js';
import { type Copy, listCopies } from './answers/copy-names.js';
import type { Services } from './answers/keeper.js';
import { BestKnown } from './inputs/best-known.js';
import { type InputTests, isJudged } from './inputs/input-tests.js';
import { type InputFile, readInput } from './inputs/inputs.js';
import { type Selection, selectTests } from './inputs/selection.js';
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
      const read = limit(() => readInput(task, file, { judge, warn, figuresFor: bestKnown.figuresFor }));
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
    inputs: workspace.inputs.filter(isJudged),
    selected: workspace.selected.filter((test) => test.isJudged),
  };
}

/** The tests' histories count too, in case the log was damaged and has lost runs. */
function numberOfNextRun(log: RunLog, inputs: StoredInput[]): number {
  const milestones = inputs.flatMap(({ tests }) => tests.flatMap(({ record }) => record.history.slice(-1)));
  return 1 + [...log.runs, ...milestones].reduce((last, { run }) => Math.max(last, run), 0);
}
