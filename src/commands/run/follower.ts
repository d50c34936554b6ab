import { dirname } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { stampOfFiles } from '../../adapters/code/files.js';
import { findTaskFolders } from '../../adapters/folder.js';
import { awakeTime } from '../../base/clock.js';
import { listFolder } from '../../store/files/reading.js';
import { isBestKnown } from '../../store/inputs/input-names.js';
import { findInputs, type InputFile } from '../../store/inputs/inputs.js';
import { selectFiles, type Selection } from '../../store/inputs/selection.js';
import { FollowedTask } from './followed-task.js';
import type { OpenInputs } from './open-inputs.js';
import type { RunningSlice } from './running-slice.js';

const LOOK_MS = 150;
/** In a large workspace the pause is this many times as long as a look takes. */
const PAUSE_PER_LOOK = 30;

/** A file that a program keeps writing must not hide edits to the task's other files for longer than this. */
const MOST_LOOKS = 10;

/** A change counts once two looks in a row find it the same, so that no file is read half written. */
class Stamps {
  private readonly counted = new Map<string, string>();
  private readonly latest = new Map<string, { stamp: string; looks: number }>();

  count(key: string, stamp: string): void {
    this.counted.set(key, stamp);
  }

  /** After `mostLooks` it counts even if it has not stood still. */
  hasChanged(key: string, stamp: string, mostLooks = Infinity): boolean {
    const before = this.latest.get(key);
    const looks = this.counted.get(key) === stamp ? 0 : (before?.looks ?? 0) + 1;
    const isNew = looks > 0 && (before?.stamp === stamp || looks > mostLooks);
    this.latest.set(key, { stamp, looks: isNew ? 0 : looks });
    if (isNew) this.count(key, stamp);
    return isNew;
  }
}

/** Stamps one task's inputs. A stamp covers its companions and the task's best known figures. */
function stampsOfInputs(files: InputFile[]): (file: InputFile) => string {
  const folder = dirname(files[0].path);
  const bestKnown = stampOfFiles(folder, listFolder(folder).filter(isBestKnown));
  return ({ path, companions }) => bestKnown + stampOfFiles('.', new Set([path, ...companions]));
}

/** Keeps a run up to date with its workspace: with new or changed inputs, and with edits to the user's tasks. */
export class Follower {
  private readonly stamps = new Stamps();
  private readonly tasks = new Map<string, FollowedTask>();
  /** Each task takes one change at a time, and no task waits for another's build. */
  private readonly busy = new Map<string, Promise<void>>();
  private looking: Promise<void> | undefined;

  /** Make it before the inputs are read, so that it misses no change. */
  constructor(private readonly selection: Selection) {
    for (const files of Map.groupBy(selection.files, ({ task }) => task).values()) {
      const stampOf = stampsOfInputs(files);
      for (const file of files) this.stamps.count(file.path, stampOf(file));
    }
  }

  /** Whether some tests are about to be opened, so that the run must not end for lack of work. */
  get isOpening(): boolean {
    return this.busy.size > 0 || [...this.tasks.values()].some((task) => task.mustChange);
  }

  start(inputs: OpenInputs, signal: AbortSignal): void {
    this.looking = this.lookUntil(inputs, signal);
  }

  /** Call once the signal has fired. */
  async stop(): Promise<void> {
    await this.looking;
    await Promise.all(this.busy.values());
  }

  withdrawEdited(): void {
    for (const task of this.tasks.values()) task.withdrawIfOverwritten();
  }

  noteEnd(slice: RunningSlice): void {
    this.tasks.get(slice.test.task.name)?.noteEnd(slice);
  }

  private async lookUntil(inputs: OpenInputs, signal: AbortSignal): Promise<void> {
    let pause: number;
    do {
      const began = awakeTime();
      try {
        this.look(inputs);
      } catch {
        // A folder that is being moved or deleted cannot be listed just now.
      }
      pause = Math.max(LOOK_MS, PAUSE_PER_LOOK * (awakeTime() - began));
    } while (await sleep(pause, true, { signal }).catch(() => false));
  }

  private look(inputs: OpenInputs): void {
    const { selection, stamps } = this;
    const { registry, selectors, root } = selection;
    registry.folders = findTaskFolders(root);
    selection.files = selectFiles(
      findInputs(registry, () => undefined),
      selectors,
    );
    for (const [name, files] of Map.groupBy(selection.files, ({ task }) => task)) {
      if (this.busy.has(name)) continue;
      const task = this.tasks.get(name) ?? this.follow(name, files, inputs);
      const stampOf = stampsOfInputs(files);
      const changed = files.filter((file) => stamps.hasChanged(file.path, stampOf(file)));
      if (!stamps.hasChanged(name, task.stamp, MOST_LOOKS) && !task.mustChange && changed.length === 0)
        continue;
      const change = task.update(files, changed);
      this.busy.set(
        name,
        change.finally(() => this.busy.delete(name)),
      );
    }
  }

  private follow(name: string, files: InputFile[], inputs: OpenInputs): FollowedTask {
    const task = new FollowedTask(name, inputs);
    this.tasks.set(name, task);
    // A task that failed as the run began has said so, and is not tried again until it changes.
    if (files.every(({ path }) => inputs.workspace.badInputs.has(path))) this.stamps.count(name, task.stamp);
    return task;
  }
}
