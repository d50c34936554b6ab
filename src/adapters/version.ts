import { randomUUID } from 'node:crypto';
import { realpathSync } from 'node:fs';
import { join } from 'node:path';
import { reasonOf } from '../base/errors.js';
import { changedFiles, type SourceFile, type Sources, type TaskCode } from '../model/code.js';
import type { Task } from '../model/task.js';
import { TaskCopy } from './code/copy.js';
import { fingerprintOfFolder, readBuildStamp, stampOfFiles, statusOf } from './code/files.js';
import { type ModuleParts, partsOfModule } from './code/module-parts.js';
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
  const differs = ([file, { hash }]: [string, SourceFile]): boolean => hash !== sources.get(file)?.hash;
  let [stamp, isChanged] = ['', false];
  return () => {
    const now = stampOfFiles(folder, files);
    if (now !== stamp) isChanged ||= [...new SourceTree(folder).sourcesOf(files)].some(differs);
    stamp = now;
    return isChanged;
  };
}

/** A first build shows which files are its products. A scan that holds an edit made since then is of no use. */
async function withProductsKnown(scan: Scan, folder: TaskFolder, files: LoadedFiles): Promise<Scan> {
  if (readBuildStamp(folder.path).made.every((file) => scan.tree.made.includes(file))) return scan;
  const again = await scanTask(folder, files);
  const isProduct = (file: string): boolean => again.tree.made.includes(file);
  return changedFiles(scan.sources, again.sources).every(isProduct) ? again : scan;
}

/** Where a version is built and run: in the task's own folder if it can be, and otherwise in a copy. */
class Site {
  copy: TaskCopy | undefined;

  constructor(private readonly original: TaskFolder) {}

  get folder(): TaskFolder {
    return this.copy ? folderAt(this.original, this.copy.path) : this.original;
  }

  moveToCopy(sources: Sources): void {
    this.copy ??= new TaskCopy(this.original.path, sources);
  }

  leaveCopy(): void {
    this.copy?.remove();
    this.copy = undefined;
  }

  async build(scan: Scan, building: BuildOptions): Promise<void> {
    const { buildTask } = await import('./program/build.js');
    const options = { ...building, shownAs: this.original.path };
    try {
      if (await buildTask(this.folder.path, scan, options)) return;
      this.moveToCopy(scan.sources);
      await buildTask(this.folder.path, scan, options);
    } catch (error) {
      // A command that only judges goes on after a failure, if the checker is there.
      const isMissing = (word: string): boolean =>
        word.startsWith('./') && !statusOf(join(this.original.path, word));
      if (building.isForSolvers || scan.settings.config?.checker.command.some(isMissing)) throw error;
      building.warn(`${reasonOf(error)}; the checker is used as it was`);
      this.leaveCopy();
    }
  }
}

function partsAt({ folder, files }: TaskLocation): ModuleParts | undefined {
  const compiled = folder.entry.endsWith('.ts') ? files[realpathSync(folder.entry)] : undefined;
  // The compiler writes the folder in place of `import.meta`, which must not make a copy another version.
  return compiled === undefined
    ? undefined
    : partsOfModule(compiled.replaceAll(realpathSync(folder.path), ''));
}

export async function loadVersion(folder: TaskFolder, options: LoadOptions): Promise<LoadedVersion> {
  const { building, isAgain = false, sources } = options;
  const [site, shownAs] = [new Site(folder), folder.path];
  const files: LoadedFiles = {};
  try {
    if (sources) site.moveToCopy(sources);
    let scan = await scanTask(site.folder, files);
    const { build, config } = scan.settings;
    if (isAgain && !config && [...scan.sources.keys()].some((file) => CACHED_BY_NODE.test(file)))
      site.moveToCopy(scan.sources);
    if (build && building) await site.build(scan, building);
    if (build && !site.copy) scan = await withProductsKnown(scan, folder, files);

    const location = { id: randomUUID(), folder: site.folder, shownAs, files };
    const task = await loadTaskAt(location, config && [...scan.programs.readBy(config.checker.command)]);
    const code = codeOfTask(scan, task.solvers, partsAt(location), fingerprintOfFolder(site.folder.path));
    return {
      task: Object.assign(task, { code }),
      location,
      isOverwritten: watchFiles(folder.path, site.copy ? [] : [...scan.programs.inPlace], scan.sources),
      release: () => site.leaveCopy(),
    };
  } catch (error) {
    const located = locatedError(error, { folder: site.folder, shownAs });
    site.leaveCopy();
    throw located;
  }
}
