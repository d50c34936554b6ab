import { randomUUID } from 'node:crypto';
import { realpathSync } from 'node:fs';
import { join } from 'node:path';
import { reasonOf } from '../base/errors.js';
import { changedFiles, type Sources, type TaskCode } from '../model/code.js';
import type { Task } from '../model/task.js';
import { TaskCopy } from './code/copy.js';
import { fingerprintOfFolder, readBuildStamp, stampOfFiles, statusOf } from './code/files.js';
import { partsOfModule } from './code/module-parts.js';
import { codeOfTask, type Scan, scanTask } from './code/scan.js';
import { SourceTree } from './code/source-tree.js';
import {
  type BuildOptions,
  folderAt,
  type LoadedFiles,
  type TaskFolder,
  type TaskLocation,
} from './folder.js';
import { loadTaskAt, locatedError } from './load.js';

/** Node itself loads these, and keeps each for good under its path. */
const CACHED_BY_NODE = /(?<!^task)\.([cm]?js|json)$/;

/** One version of a user's task, built and ready to run. */
export interface LoadedVersion {
  task: Task & { code: TaskCode };
  location: TaskLocation;
  /** Whether a script that runs from the task's folder has been edited, so that its next slice would be another version's. */
  isOverwritten(): boolean;
  /** Call once no slice uses it. */
  release(): void;
}

export interface LoadOptions {
  /** Without it, the task's `build` is not run. */
  building?: BuildOptions;
  /** This process has loaded another version before. */
  isAgain?: boolean;
  /** An earlier version, in place of the files as they are. */
  sources?: Sources;
}

function watchFiles(folder: string, files: string[], sources: Sources): () => boolean {
  let [stamp, isChanged] = ['', false];
  return () => {
    const now = stampOfFiles(folder, files);
    if (now === stamp || isChanged) return isChanged;
    stamp = now;
    return (isChanged = [...new SourceTree(folder).sourcesOf(files)].some(
      ([file, { hash }]) => hash !== sources.get(file)?.hash,
    ));
  };
}

/** Builds in the task's own folder, unless that would change programs that a run is using. Then it returns false. */
async function build(
  place: TaskFolder,
  scan: Scan,
  shownAs: string,
  options?: BuildOptions,
): Promise<boolean> {
  if (!scan.settings.build || !options) return true;
  return (await import('./program/build.js')).buildTask(place.path, scan, { ...options, shownAs });
}

/** A first build shows which files are its products. A scan that holds an edit made since then is of no use. */
async function withProductsKnown(scan: Scan, folder: TaskFolder, files: LoadedFiles): Promise<Scan> {
  if (readBuildStamp(folder.path).made.every((file) => scan.tree.made.includes(file))) return scan;
  const again = await scanTask(folder, files);
  return changedFiles(scan.sources, again.sources).every((file) => again.tree.made.includes(file))
    ? again
    : scan;
}

export async function loadVersion(folder: TaskFolder, options: LoadOptions): Promise<LoadedVersion> {
  const { building, isAgain = false, sources } = options;
  const shownAs = folder.path;
  let copy = sources && new TaskCopy(folder.path, sources);
  const place = (): TaskFolder => (copy ? folderAt(folder, copy.path) : folder);
  try {
    const files: LoadedFiles = {};
    let scan = await scanTask(place(), files);
    const isCached =
      isAgain &&
      scan.sources.has('task.ts') &&
      [...scan.sources.keys()].some((one) => CACHED_BY_NODE.test(one));
    if (isCached) copy ??= new TaskCopy(folder.path, scan.sources);
    try {
      if (!(await build(place(), scan, shownAs, building))) {
        copy = new TaskCopy(folder.path, scan.sources);
        await build(place(), scan, shownAs, building);
      }
    } catch (error) {
      // A command that only judges goes on after a failure, if the checker is there.
      const isMissing = (word: string): boolean =>
        word.startsWith('./') && !statusOf(join(folder.path, word));
      if (building?.isForSolvers || scan.settings.config?.checker.command.some(isMissing)) throw error;
      building?.warn(`${reasonOf(error)}; the checker is used as it was`);
      copy?.remove();
      copy = undefined;
    }

    if (!copy && scan.settings.build) scan = await withProductsKnown(scan, folder, files);
    const location = { id: randomUUID(), folder: place(), shownAs, files };
    const { config } = scan.settings;
    const task = await loadTaskAt(location, config && [...scan.programs.readBy(config.checker.command)]);
    const module = files[realpathSync(location.folder.entry)];
    const parts =
      config || module === undefined
        ? undefined
        : partsOfModule(module.replaceAll(realpathSync(location.folder.path), ''));
    const code = codeOfTask(scan, task.solvers, parts, fingerprintOfFolder(location.folder.path));
    return {
      task: Object.assign(task, { code }),
      location,
      isOverwritten: watchFiles(folder.path, copy ? [] : [...scan.programs.inPlace], scan.sources),
      release: () => copy?.remove(),
    };
  } catch (error) {
    const located = locatedError(error, { folder: place(), shownAs });
    copy?.remove();
    throw located;
  }
}
