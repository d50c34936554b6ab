import { copyFileSync, existsSync, linkSync, readFileSync, renameSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { makeFolder } from '../files/folders.js';
import {
  isHeldOpen,
  removeIfPossible,
  replaceFile,
  targetOf,
  temporaryFileIn,
} from '../files/replace-file.js';
import { BACKUP, type Copy, momentOf, nameOfCopy, SET_ASIDE, type Signature } from './copy-names.js';

/** 0 if the file cannot be seen: another process may move a copy at any moment. */
function sizeOf(path: string): number {
  try {
    return statSync(path).size;
  } catch {
    return 0;
  }
}

function haveSameBytes(one: string, other: string): boolean {
  try {
    return sizeOf(one) === sizeOf(other) && readFileSync(one).equals(readFileSync(other));
  } catch {
    return false;
  }
}

/**
 * A link also receives what a writer who has the file open has yet to write. On Windows that writer would keep the
 * file from being replaced, and so the link from ever becoming a copy.
 */
function linkOrCopy(from: string, to: string): void {
  try {
    if (process.platform !== 'win32') return linkSync(targetOf(from), to);
  } catch {
    // Not every file system has links.
  }
  copyFileSync(from, to);
}

/** The backups and set-aside copies of one answer file. It handles the files, and never judges them. */
export class Copies {
  private readonly copies: Set<Copy>;
  /** The backup of the present best answers. */
  private current: Copy | undefined;

  constructor(
    /** `outputs/TASK` */
    private readonly outputs: string,
    private readonly input: string,
    found: Copy[],
  ) {
    this.copies = new Set(found);
  }

  get newestFirst(): Copy[] {
    return [...this.copies].sort((one, other) => other.moment.localeCompare(one.moment));
  }

  /** The latest backup that this process wrote, if it is still there. */
  get backupPath(): string | undefined {
    const path = this.current && this.pathOf(this.current);
    return path && existsSync(path) ? path : undefined;
  }

  pathOf(copy: Copy): string {
    return join(this.outputs, copy.folder, nameOfCopy(this.input, copy));
  }

  /** A copy with the same bytes as a file, by preference a backup. None for an empty file, which may yet be filled. */
  identicalCopyOf(path: string): Copy | undefined {
    if (sizeOf(path) === 0) return undefined;
    const identical = this.newestFirst.filter(
      (copy) => !copy.isUnjudged && haveSameBytes(path, this.pathOf(copy)),
    );
    return identical.find((copy) => copy.folder === BACKUP) ?? identical.at(0);
  }

  /** Writes a backup. It takes the place of the last one only if this process made both, under the same rules. */
  async backUp(bytes: Uint8Array, signature?: Signature): Promise<void> {
    const replaced = signature && this.current?.signature?.rules === signature.rules && this.current;
    this.current = await this.write({ folder: BACKUP, signature }, bytes);
    if (replaced) this.remove(replaced);
  }

  /** Saves answers that got no verdict. Only the latest file is kept, or a failing judge could fill the disk. */
  async keepUnjudged(bytes: Uint8Array): Promise<void> {
    const earlier = this.newestFirst.filter((copy) => copy.isUnjudged);
    await this.write({ folder: BACKUP, isUnjudged: true }, bytes);
    for (const copy of earlier) this.remove(copy);
  }

  /** Keeps a file that is about to be replaced in set-aside/, under the name of its identical copy if it has one. */
  setAside(path: string, identical: Copy | undefined): Copy {
    const copy =
      identical?.folder === SET_ASIDE
        ? identical
        : ({ ...(identical ?? this.named({})), folder: SET_ASIDE } as const);
    const temporary = temporaryFileIn(this.makeSetAside());
    try {
      linkOrCopy(path, temporary);
      renameSync(temporary, this.pathOf(copy));
    } finally {
      // If both names were already one file, the rename did nothing.
      removeIfPossible(temporary);
    }
    this.copies.add(copy);
    return copy;
  }

  /** Moves every backup but the current one to set-aside/. One that is held open waits for the next time. */
  retireBackups(): void {
    for (const copy of this.copies) {
      if (copy.folder !== BACKUP || copy === this.current || copy.isUnjudged) continue;
      const [from, to] = [this.pathOf(copy), this.pathOf({ ...copy, folder: SET_ASIDE })];
      if (existsSync(to) || !existsSync(from)) {
        this.remove(copy);
      } else {
        this.makeSetAside();
        try {
          renameSync(from, to);
          copy.folder = SET_ASIDE;
        } catch (error) {
          if (!isHeldOpen(error)) throw error;
        }
      }
    }
  }

  remove(copy: Copy): void {
    removeIfPossible(this.pathOf(copy));
    this.copies.delete(copy);
  }

  private makeSetAside(): string {
    const folder = join(this.outputs, SET_ASIDE);
    makeFolder(folder);
    return folder;
  }

  /** Describes a new copy, with a time in its name that no file in either folder has. */
  private named(details: Partial<Copy>): Copy {
    for (let now = Date.now(); ; now++) {
      const copy: Copy = { folder: SET_ASIDE, ...details, moment: momentOf(now) };
      const isTaken = (folder: Copy['folder']): boolean => existsSync(this.pathOf({ ...copy, folder }));
      if (!isTaken(SET_ASIDE) && !isTaken(BACKUP)) return copy;
    }
  }

  private async write(details: Partial<Copy>, bytes: Uint8Array): Promise<Copy> {
    const copy = this.named(details);
    await replaceFile(this.pathOf(copy), bytes);
    this.copies.add(copy);
    return copy;
  }
}
