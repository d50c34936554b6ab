import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';

/** `tasks/NAME/` in a workspace. */
export interface TaskFolder {
  name: string;
  path: string;
  /** The module or the config file in it. */
  entry: string;
}

/**
 * The text of each task file as it was first loaded, compiled if it is a module, by path. Threads start from these,
 * so that all of a run keeps to one version of a task however the user edits it meanwhile.
 */
export type LoadedFiles = Record<string, string | undefined>;

/** How a task's `build` is run. */
export interface BuildOptions {
  /** Whether solvers will run. If not, the build is needed only for the checker. */
  isForSolvers?: boolean;
  /** Receives the compiler's output, a line at a time. */
  warn: (message: string) => void;
  isStopped?: () => boolean;
}

const ENTRIES = ['task.ts', 'task.json'];

export function findTaskFolders(root: string): Map<string, TaskFolder> {
  const parent = join(root, 'tasks');
  const folders = new Map<string, TaskFolder>();
  for (const name of existsSync(`${parent}/`) ? readdirSync(parent).sort() : []) {
    const path = join(parent, name);
    const entry = ENTRIES.map((file) => join(path, file)).find((file) => existsSync(file));
    if (entry) folders.set(name, { name, path, entry });
  }
  return folders;
}
