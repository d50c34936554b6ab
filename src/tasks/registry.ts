import { type BuildOptions, findTaskFolders, type LoadedFiles, type TaskFolder } from '../adapters/folder.js';
import { UserError } from '../base/errors.js';
import { quote } from '../base/text/format.js';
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
  readonly names: readonly string[];
  /** The workspace's own, by name. A folder named like a built-in task is among them, and is an error to load. */
  readonly folders: Map<string, TaskFolder>;
  readonly files: LoadedFiles = {};
  private readonly loaded = new Map<string, Promise<Task>>();

  /** Without `building`, a task's `build` is not run. */
  constructor(
    readonly root = '.',
    private readonly building?: BuildOptions,
  ) {
    this.folders = findTaskFolders(root);
    this.names = [...new Set([...BUILT_IN.keys(), ...this.folders.keys()])];
  }

  unknown(name: string): string {
    return `there is no task ${quote(name)}; the tasks are ${this.names.join(', ')}, and ratchet init makes more`;
  }

  load(name: string): Promise<Task> {
    const task = this.loaded.get(name) ?? this.loadAfresh(name);
    this.loaded.set(name, task);
    return task;
  }

  private async loadAfresh(name: string): Promise<Task> {
    const [builtIn, folder] = [BUILT_IN.get(name), this.folders.get(name)];
    if (builtIn && folder) throw new UserError(`${folder.path} has the name of a built-in task: rename it`);
    if (builtIn) return builtIn();
    if (!folder) throw new UserError(this.unknown(name));
    return (await import('../adapters/load.js')).loadOwnTask(folder, this.files, this.building);
  }
}
