import { type BuildOptions, findTaskFolders, type TaskFolder } from '../adapters/folder.js';
import type { LoadedVersion } from '../adapters/version.js';
import { UserError } from '../base/errors.js';
import { quote } from '../base/text/format.js';
import type { Sources } from '../model/code.js';
import type { Task } from '../model/task.js';

/** Loaded on demand, so that a command pays only for the tasks it uses. */
export const BUILT_IN = new Map<string, () => Promise<Task>>([
  ['katamari', async () => (await import('./katamari/index.js')).katamari],
  ['assembly', async () => (await import('./assembly/index.js')).assembly],
  ['track', async () => (await import('./track/index.js')).track],
  ['festival', async () => (await import('./festival/index.js')).festival],
  ['jobs', async () => (await import('./jobs/index.js')).jobs],
  ['sales', async () => (await import('./sales/index.js')).sales],
]);

/** The tasks that a workspace can use: the built-in ones, and its own. */
export class Registry {
  /** The workspace's own, by name. A folder named like a built-in task is among them, and is an error to load. */
  folders: Map<string, TaskFolder>;
  private readonly present = new Map<string, Promise<Task>>();
  /** Oldest first. */
  private readonly versions = new Map<Task, LoadedVersion>();
  private readonly cleanUps: (() => void)[] = [];

  /** Without `building`, a task's `build` is not run. */
  constructor(
    readonly root = '.',
    private readonly building?: BuildOptions,
  ) {
    this.folders = findTaskFolders(root);
  }

  get names(): string[] {
    return [...new Set([...BUILT_IN.keys(), ...this.folders.keys()])];
  }

  unknown(name: string): string {
    return `there is no task ${quote(name)}; the tasks are ${this.names.join(', ')}, and ratchet init makes more`;
  }

  /** The present version: the first to be loaded, until another is adopted. */
  load(name: string): Promise<Task> {
    const task = this.present.get(name) ?? this.loadAnother(name);
    this.present.set(name, task);
    return task;
  }

  /** Loads a task from its files as they are now, or from an earlier version's sources. */
  async loadAnother(name: string, sources?: Sources, isSuperseded?: () => boolean): Promise<Task> {
    const [builtIn, folder] = [BUILT_IN.get(name), this.folders.get(name)];
    if (builtIn && folder) throw new UserError(`${folder.path} has the name of a built-in task: rename it`);
    if (builtIn) return builtIn();
    if (!folder) throw new UserError(this.unknown(name));
    const building = this.building && {
      ...this.building,
      isStopped: () => Boolean(this.building?.isStopped?.()) || Boolean(isSuperseded?.()),
      onClose: this.onClose,
    };
    const isAgain = this.present.has(name);
    const loaded = await (
      await import('../adapters/version.js')
    ).loadVersion(folder, { building, isAgain, sources });
    this.versions.set(loaded.task, loaded);
    return loaded.task;
  }

  adopt(task: Task): void {
    this.present.set(task.name, Promise.resolve(task));
  }

  /** Undefined for a built-in task, and for a version that is not loaded. */
  find(name: string, version: string | undefined): LoadedVersion | undefined {
    return [...this.versions.values()].findLast(
      ({ task }) => task.name === name && task.code.version === version,
    );
  }

  /** Whether a version's scripts have been edited under it, so that it must start no more slices. */
  isOverwritten(task: Task): boolean {
    return this.versions.get(task)?.isOverwritten() ?? false;
  }

  /** Call once no slice uses that version. */
  release(task: Task): void {
    this.versions.get(task)?.release();
    this.versions.delete(task);
  }

  readonly onClose = (cleanUp: () => void): void => void this.cleanUps.push(cleanUp);

  close(): void {
    for (const task of this.versions.keys()) this.release(task);
    for (const cleanUp of this.cleanUps.splice(0)) cleanUp();
  }
}
