import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { versionOf } from '../../adapters/fingerprints.js';
import { type BuildOptions, findTaskFolders } from '../../adapters/folder.js';
import { buildTask } from '../../adapters/program/build.js';
import { readSettings } from '../../adapters/program/settings.js';
import { VERSION } from '../../base/version.js';
import type { RunStatus } from './protocol.js';

/** Why a worker in this workspace must not serve a run; undefined if it may. */
export function mismatchOf({ version, ownTasks }: RunStatus, root: string): string | undefined {
  if (version !== VERSION) return `the run has Ratchet ${version}, and the worker has ${VERSION}`;
  const folders = findTaskFolders(root);
  for (const [name, hash] of Object.entries(ownTasks)) {
    const folder = folders.get(name);
    if (!folder) return `the worker's workspace has no tasks/${name}`;
    if (versionOf(folder.path) !== hash) return `the worker's tasks/${name} differs from the run's`;
  }
  return undefined;
}

/** Builds a run's tasks on a worker's machine. */
export async function buildTasks(
  { ownTasks }: RunStatus,
  root: string,
  options: BuildOptions,
): Promise<void> {
  for (const folder of findTaskFolders(root).values()) {
    if (Object.hasOwn(ownTasks, folder.name) && existsSync(join(folder.path, 'task.json')))
      await buildTask(folder.path, readSettings(folder, {}), options);
  }
}
