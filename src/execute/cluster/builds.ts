import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { type BuildOptions, findTaskFolders } from '../../adapters/folder.js';
import { build, readSettings } from '../../adapters/program/settings.js';
import { reasonOf } from '../../base/errors.js';
import type { LiveRunEntry } from './live-runs.js';

/** Builds a run's tasks on a worker's machine. One that fails is not tried again until the next run. */
export class Builds {
  /** Why a build failed, by run. */
  private readonly failures = new Map<string, string>();

  constructor(
    private readonly root: string,
    private readonly options: BuildOptions,
  ) {}

  failureIn({ keys }: LiveRunEntry): string | undefined {
    return this.failures.get(keys.run);
  }

  /** Returns why a build failed, if one did. */
  async buildFor(run: LiveRunEntry): Promise<string | undefined> {
    if (this.failureIn(run) !== undefined) return this.failureIn(run);
    try {
      for (const folder of findTaskFolders(this.root).values()) {
        if (!Object.hasOwn(run.status.ownTasks, folder.name) || !existsSync(join(folder.path, 'task.json')))
          continue;
        await build(folder.path, readSettings(folder, {}), { ...this.options, isForSolvers: true });
      }
    } catch (error) {
      this.failures.set(run.keys.run, reasonOf(error));
    }
    return this.failureIn(run);
  }
}
