import { setTimeout as sleep } from 'node:timers/promises';
import { statusOf } from '../../adapters/code/files.js';
import { NoTimeLeft, UserError } from '../../base/errors.js';
import type { CutOff } from '../../execute/deadline.js';
import type { Task } from '../../model/task.js';
import { checkPins } from '../../schedule/pins.js';
import type { Services } from '../../store/answers/keeper.js';
import { type InputTests, isWithdrawn } from '../../store/inputs/input-tests.js';
import type { InputFile } from '../../store/inputs/inputs.js';
import { type Selection, selectTests } from '../../store/inputs/selection.js';
import type { StartupJudging } from '../../store/startup-judging.js';
import type { Store } from '../../store/store.js';
import type { StoredInput } from '../../store/stored-input.js';
import { TaskReader, type Workspace } from '../../store/workspace.js';
import type { Driver } from './driver.js';

/** Reading holds up the whole run, so a reader that an edit has sent into an endless loop is broken off. */
const READING_MS = { least: 5000, perByte: 0.001 };
const WAIT_MS = { forSlices: 10, forDisk: 1000 };

/** An input that has been read, to take the place of any other of its name. */
export interface ReadInput {
  file: InputFile;
  read: InputTests;
}

/** The inputs that a run has open. One that changes is closed and opened again, just as between two runs. */
export class OpenInputs {
  private isAnyWithdrawn = false;

  constructor(
    readonly selection: Selection,
    readonly workspace: Workspace,
    private readonly parts: {
      driver: Driver;
      store: Store;
      judging: StartupJudging;
      judge: Services['judge'];
      cutOff: CutOff;
    },
    private readonly signal: AbortSignal,
  ) {}

  get isOver(): boolean {
    return this.signal.aborted;
  }

  ofTask(name: string): StoredInput[] {
    return this.workspace.inputs.filter(({ file }) => file.task === name);
  }

  hasWithdrawn(task: string): boolean {
    return this.isAnyWithdrawn && this.ofTask(task).some(isWithdrawn);
  }

  readerOf(task: Task): TaskReader {
    const { judge, cutOff } = this.parts;
    return new TaskReader(this.selection, task, {
      judge: this.workspace.verdicts.around(judge),
      limit(read, { path }) {
        const milliseconds = READING_MS.least + READING_MS.perByte * (statusOf(path)?.size ?? 0);
        try {
          return cutOff.limit(read, milliseconds);
        } catch (error) {
          throw error instanceof NoTimeLeft ? new UserError(`reading ${path} takes too long`) : error;
        }
      },
    });
  }

  /** Throws if a version lacks a solver or a parameter that the user has named. */
  checkPins(task: Task): void {
    const others = this.workspace.selected.map((test) => test.task).filter(({ name }) => name !== task.name);
    checkPins([task, ...others], this.parts.driver.settings);
  }

  /** Has the driver stop these inputs' slices, and start no more. */
  withdraw(inputs: StoredInput[]): void {
    for (const test of inputs.flatMap(({ tests }) => tests)) test.isWithdrawn = true;
    this.isAnyWithdrawn = true;
  }

  /** Puts inputs in the place of `old` ones, once those are saved. Does nothing if the run ends first. */
  async replace(old: StoredInput[], fresh: ReadInput[], reader: TaskReader): Promise<void> {
    const { workspace, selection, signal } = this;
    const { driver, store, judging } = this.parts;
    this.withdraw(old);
    while (old.some(({ tests }) => tests.some((test) => driver.isRunning(test))))
      await sleep(WAIT_MS.forSlices);
    await judging.forget(old);
    while (!signal.aborted && !(await store.release(old)))
      await sleep(WAIT_MS.forDisk, null, { signal }).catch(() => null);
    if (signal.aborted) return;

    const earlier = new Map(old.flatMap(({ tests }) => tests.map((test) => [test.label, test.keeper])));
    const opened = fresh.map(({ file, read }) => reader.open(file, read));
    for (const { label, keeper } of opened.flatMap(({ tests }) => tests)) keeper.succeed(earlier.get(label));
    for (const { file } of opened) workspace.badInputs.delete(file.path);
    const gone = new Set(old);
    const order = new Map(selection.files.map(({ path }, index) => [path, index]));
    const placeOf = ({ file }: StoredInput): number => order.get(file.path) ?? order.size;
    workspace.inputs = [...workspace.inputs.filter((stored) => !gone.has(stored)), ...opened].sort(
      (one, other) => placeOf(one) - placeOf(other),
    );
    workspace.selected = workspace.inputs.flatMap((stored) => selectTests(stored, selection.selectors));
    this.isAnyWithdrawn = workspace.inputs.some(isWithdrawn);
    judging.add(opened);
  }
}
