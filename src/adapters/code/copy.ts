import {
  cpSync,
  linkSync,
  lstatSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  realpathSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { basename, dirname, isAbsolute, join, relative, resolve, sep } from 'node:path';
import { isRunning } from '../../base/processes.js';
import type { Sources } from '../../model/code.js';
import { BUILD_FOLDER, readBuildStamp, statusOf, targetOf } from './files.js';
import { isSourceCode } from './source-tree.js';

const PREFIX = '.ratchet-copy-';

/** A command that only judges does not say when it is done with a task. */
const unremoved = new Set<TaskCopy>();
process.on('exit', () => unremoved.forEach((copy) => copy.remove()));

/** On Windows, no relative path leads to another drive. */
function isOnDriveOf(folder: string, path: string): boolean {
  return !isAbsolute(relative(folder, path));
}

function isBelow(folder: string, path: string): boolean {
  return isOnDriveOf(folder, path) && relative(folder, path).split(sep)[0] !== '..';
}

/** Windows keeps a program that is running, or that a virus scanner reads. A later process then removes the copy. */
function removeIfFree(root: string): void {
  try {
    rmSync(root, { recursive: true, force: true, maxRetries: 3 });
  } catch {
    // It stays for now.
  }
}

/**
 * Makes a file or folder appear at another place. Windows allows symbolic links only with privileges, and some drives
 * have no links at all. `mayCopy` allows a copy as the last resort.
 */
function mirror(target: string, place: string, mayCopy: boolean): void {
  const ways = [
    () => symlinkSync(target, place, statusOf(target)?.isDirectory() ? 'junction' : 'file'),
    () => linkSync(target, place),
  ];
  for (const way of ways) {
    try {
      way();
      // Wine reports success, and makes no link.
      return void lstatSync(place);
    } catch {
      // The next may work.
    }
  }
  if (mayCopy && statusOf(target)) cpSync(target, place, { recursive: true, dereference: true });
}

/** Clears away the copies of processes that were killed. */
function removeStaleCopies(parent: string): void {
  for (const name of readdirSync(parent).filter((entry) => entry.startsWith(PREFIX)))
    if (!isRunning(parseInt(name.slice(PREFIX.length)))) removeIfFree(join(parent, name));
}

/**
 * One version of a task in a folder of its own, to be built and run there while the task's folder moves on. The folders
 * round it are mirrored by links, so that a path which leads outside the task still finds its file.
 */
export class TaskCopy {
  /** The task's folder within the copy. */
  readonly path: string;
  private readonly original: string;
  private readonly root: string;
  /** The real folder that `root` stands for. */
  private readonly top: string;

  constructor(original: string, sources: Sources) {
    const [folder, parent] = [realpathSync(original), dirname(resolve(original))];
    // A file on another drive is named by an absolute path, and so is read where it is.
    const near = [...sources].filter(([file]) => isOnDriveOf(folder, resolve(folder, file)));
    const homeOf = (path: string): string => (isOnDriveOf(folder, targetOf(path)) ? targetOf(path) : path);
    const files = new Map(near.map(([file, source]) => [homeOf(resolve(folder, file)), source]));
    const links = near.map(([file]) => resolve(folder, file)).filter((path) => !files.has(path));
    let top = resolve(folder, '../..');
    while (![...files.keys(), ...links].every((file) => isBelow(top, file))) top = dirname(top);
    removeStaleCopies(parent);
    this.original = folder;
    this.top = top;
    this.root = realpathSync(mkdtempSync(join(parent, `${PREFIX}${process.pid}-`)));
    this.path = this.placeOf(folder);
    unremoved.add(this);

    const mirrored = new Set([top]);
    for (const file of [...files.keys(), ...links, join(folder, 'task')])
      for (let above = dirname(file); !mirrored.has(above); above = dirname(above)) mirrored.add(above);
    for (const one of mirrored) mkdirSync(this.placeOf(one), { recursive: true });
    for (const [file, { bytes, isExecutable }] of files)
      if (bytes) writeFileSync(this.placeOf(file), bytes, { mode: isExecutable ? 0o755 : 0o644 });
    // A script that is a link imports from beside its target, so it stays one.
    for (const link of links) mirror(this.placeOf(targetOf(link)), this.placeOf(link), true);

    // Code that is not of this version stays out, and so does what a build made or may overwrite.
    const made = new Set([BUILD_FOLDER, ...readBuildStamp(folder).made.map((file) => file.split('/')[0])]);
    const isLeftOut = (path: string): boolean =>
      basename(path).startsWith(PREFIX) ||
      links.includes(path) ||
      (isBelow(folder, path) &&
        (isSourceCode(path) || basename(path) === 'task.json' || made.has(relative(folder, path))));
    for (const one of [...mirrored].filter((path) => statusOf(path)))
      for (const path of readdirSync(one).map((name) => join(one, name)))
        if (!mirrored.has(path) && !files.get(path)?.bytes && !isLeftOut(path))
          mirror(path, this.placeOf(path), isBelow(folder, path));
  }

  /** An absolute path leads out of the copy. Gives such a file the name that it has from the task's own folder. */
  nameOf(file: string): string {
    const path = resolve(this.path, file);
    return isBelow(this.root, path) ? file : relative(this.original, path).replaceAll(sep, '/');
  }

  remove(): void {
    unremoved.delete(this);
    removeIfFree(this.root);
  }

  private placeOf(path: string): string {
    return join(this.root, relative(this.top, path));
  }
}
