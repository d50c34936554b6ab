import { VERSION } from '../../base/version.js';
import { scanTask } from '../../adapters/code/scan.js';
import { type BuildOptions, findTaskFolders } from '../../adapters/folder.js';
import { Registry } from '../../tasks/registry.js';
import { RunStatus } from './protocol.js';

/** Why a worker in this workspace must not serve a run; undefined if it may. */
export async function mismatchOf(
  { version, ownTasks }: RunStatus,
  root: string,
): Promise<string | undefined> {
  if (version !== VERSION) return `the run has Ratchet ${version}, and the worker has ${VERSION}`;
  const folders = findTaskFolders(root);
  for (const [name, wanted] of Object.entries(ownTasks)) {
    const folder = folders.get(name);
    if (!folder) return `the worker's workspace has no tasks/${name}`;
    const scan = await scanTask(folder).catch(() => undefined);
    if (scan?.version !== wanted) return `the worker's tasks/${name} differs from the run's`;
  }
  return undefined;
}

/** Builds and loads a run's tasks on a worker's machine. The registry must be closed once the run is left. */
export async function loadTasks(
  { ownTasks }: RunStatus,
  root: string,
  options: BuildOptions,
): Promise<Registry> {
  const registry = new Registry(root, options);
  try {
    for (const name of Object.keys(ownTasks)) await registry.load(name);
    return registry;
  } catch (error) {
    registry.close();
    throw error;
  }
}
