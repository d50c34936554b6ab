import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

/** What a task's folder remembers of its last build. */
export interface BuildStamp {
  /** Identifies the task's files and the machine. Null after a build that failed. */
  builtFrom: string | null;
  /** The files that builds have made, relative to the task's folder. They do not count towards the task's version. */
  made: string[];
}

export const BUILD_FOLDER = 'build';

function pathIn(folder: string): string {
  return join(folder, BUILD_FOLDER, '.ratchet-stamp');
}

export function readBuildStamp(folder: string): BuildStamp {
  try {
    const { builtFrom, made } = JSON.parse(readFileSync(pathIn(folder), 'utf8')) as BuildStamp;
    return { builtFrom, made: made.map(String) };
  } catch {
    return { builtFrom: null, made: [] };
  }
}

export function writeBuildStamp(folder: string, stamp: BuildStamp): void {
  writeFileSync(pathIn(folder), `${JSON.stringify(stamp)}\n`);
}
