import { randomUUID } from 'node:crypto';
import { realpathSync } from 'node:fs';
import { join, sep } from 'node:path';
import { pathToFileURL } from 'node:url';
import { reasonOf, UserError } from '../base/errors.js';
import { changedFiles, type SourceFile, type Sources, type TaskCode } from '../model/code.js';
import type { Task } from '../model/task.js';
import { TaskCopy } from './code/copy.js';
import { fingerprintOfFolder, readBuildStamp, stampOfFiles, statusOf, withEnding } from './code/files.js';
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
  /** The build failed, so the checker may be older than its sources. */
  isStale = false;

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

  /** A scan's sources, by their paths from the task's own folder. */
  sourcesIn({ sources }: Scan): Sources {
    return new Map([...sources].map(([file, source]) => [this.copy?.nameOf(file) ?? file, source]));
  }

  /** After a failure, it may return an earlier version to load instead. */
  async build(scan: Scan, building: BuildOptions): Promise<Sources | undefined> {
    const { buildTask } = await import('./program/build.js');
    const options = { ...building, shownAs: this.original.path };
    try {
      if (await buildTask(this.folder.path, scan, options)) return undefined;
      this.moveToCopy(scan.sources);
      await buildTask(this.folder.path, scan, options);
    } catch (error) {
      // A command that only judges goes on after a failure, if the checker is there.
      if (building.isForSolvers) throw error;
      const { name, path } = this.original;
      const command = scan.settings.config?.checker.command ?? [];
      const times = withEnding(path, command)
        .filter((word) => word.startsWith('./'))
        .map((word) => statusOf(join(path, word))?.mtimeMs ?? 0);
      // A run builds its later versions in copies, which leaves the checker in the task's folder out of date.
      const later = scan.programs.isBuilt(command)
        ? building.usedSince?.(name, Math.min(...times))
        : undefined;
      if (!later && times.includes(0)) throw error;
      building.warn(`${reasonOf(error)}; the checker is used as it was`);
      this.leaveCopy();
      this.isStale = true;
      return later;
    }
    return undefined;
  }
}

/** A copy cannot stand in for a file that is named by an absolute path. */
function checkRestored(wanted: Sources, found: Sources): void {
  const lost = [...found].find(
    ([file, { hash }]) => wanted.get(file)?.bytes && wanted.get(file)?.hash !== hash,
  );
  if (lost)
    throw new UserError(
      `that version cannot be run again: it names ${lost[0]} by an absolute path, and the file has changed`,
    );
}

function partsAt({ folder, files }: TaskLocation): ModuleParts | undefined {
  const compiled = folder.entry.endsWith('.ts') ? files[realpathSync(folder.entry)] : undefined;
  if (compiled === undefined) return undefined;
  // The compiler writes the folder in place of `import.meta`, which must not make a copy another version.
  const path = realpathSync(folder.path);
  const [asUrl, asPath] = [pathToFileURL(path).href, path.replaceAll(sep, '/')];
  return partsOfModule(compiled.replaceAll(asUrl, 'file://').replaceAll(asPath, ''));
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
    if (sources) checkRestored(sources, site.sourcesIn(scan));
    const instead = build && building && (await site.build(scan, building));
    if (instead)
      return await loadVersion(folder, { building: { ...building, usedSince: undefined }, sources: instead });
    if (build && !site.copy) scan = await withProductsKnown(scan, folder, files);

    const location = { id: randomUUID(), folder: site.folder, shownAs, files };
    const task = await loadTaskAt(location, config && [...scan.programs.readBy(config.checker.command)]);
    const code = codeOfTask(scan, task.solvers, partsAt(location), fingerprintOfFolder(site.folder.path));
    // Its verdicts must not be remembered as those of the present rules.
    if (site.isStale) Object.assign(task, { checkerVersion: undefined });
    return {
      task: Object.assign(task, { code: { ...code, sources: site.sourcesIn(scan) } }),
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
