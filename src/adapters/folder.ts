import { existsSync, readdirSync } from 'node:fs';
import { basename, join } from 'node:path';
import type { Sources } from '../model/code.js';

/** `tasks/NAME/` in a workspace. */
export interface TaskFolder {
  name: string;
  path: string;
  /** The module or the config file in it. */
  entry: string;
}

/**
 * The text of each task file as it was first loaded, compiled if it is a module, by path. Threads start from these,
 * so that they run the version that was loaded, however the user has edited it since.
 */
export type LoadedFiles = Record<string, string | undefined>;

/** Where a thread finds one version of a task. It is plain data. */
export interface TaskLocation {
  /** No two loads share one. */
  id: string;
  /** The task's own folder, or a copy. */
  folder: TaskFolder;
  /** The folder that messages name. */
  shownAs: string;
  files: LoadedFiles;
}

/** How a task's `build` is run. */
export interface BuildOptions {
  /** Whether solvers will run. If not, the build is needed only for the checker. */
  isForSolvers?: boolean;
  /** Receives the compiler's output, a line at a time. */
  warn: (message: string) => void;
  isStopped?: () => boolean;
  /** The version that a run last used, if that was after the given time. Its checker stands in for one that fails to build. */
  usedSince?: (task: string, milliseconds: number) => Sources | undefined;
  /** Takes what must be done once the programs are no longer used. */
  onClose?: (cleanUp: () => void) => void;
}

export const ENTRIES = ['task.ts', 'task.json'];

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

export function folderAt({ name, entry }: TaskFolder, path: string): TaskFolder {
  const file = ENTRIES.find((one) => existsSync(join(path, one))) ?? basename(entry);
  return { name, path, entry: join(path, file) };
}
