import { copyFileSync, existsSync, linkSync, readFileSync, renameSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { BACKUP, type Copy, momentOf, nameOfCopy, SET_ASIDE, type Signature } from './copy-names.js';
import { makeFolder } from './folders.js';
import { draftIn, replaceFile, targetOf } from './replace-file.js';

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

/** The copies of one answer file. It knows nothing of what they are worth. */
export class Copies {
  private readonly copies: Set<Copy>;
  /** The backup that stands for the best answers now. */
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

  pathOf(copy: Copy): string {
    return join(this.outputs, copy.folder, nameOfCopy(this.input, copy));
  }

  /** A copy with the same bytes as a file, a backup if there is one. An empty file may be about to become anything. */
  twinOf(path: string): Copy | undefined {
    if (sizeOf(path) === 0) return undefined;
    const twins = this.newestFirst.filter(
      (copy) => !copy.isUnjudged && haveSameBytes(path, this.pathOf(copy)),
    );
    return twins.find((copy) => copy.folder === BACKUP) ?? twins.at(0);
  }

  /** Writes a backup. It takes the place of the last one only if this process made both, under the same rules. */
  async backUp(bytes: Uint8Array, signature?: Signature): Promise<void> {
    const replaced = signature && this.current?.signature?.rules === signature.rules && this.current;
    this.current = await this.write({ folder: BACKUP, signature }, bytes);
    if (replaced) this.remove(replaced);
  }

  /** There is only ever one such file, so that a judge that always fails cannot fill the disk. */
  async keepUnjudged(bytes: Uint8Array): Promise<void> {
    const earlier = this.newestFirst.filter((copy) => copy.isUnjudged);
    await this.write({ folder: BACKUP, isUnjudged: true }, bytes);
    for (const copy of earlier) this.remove(copy);
  }

  /** Keeps a file that is about to be replaced, under its twin's name if it has one. */
  setAside(path: string, twin: Copy | undefined): Copy {
    const copy =
      twin?.folder === SET_ASIDE ? twin : ({ ...(twin ?? this.named({})), folder: SET_ASIDE } as const);
    const draft = draftIn(this.makeSetAside());
    try {
      // A link also receives what a writer who has the file open has yet to write.
      linkSync(targetOf(path), draft);
    } catch {
      copyFileSync(path, draft);
    }
    renameSync(draft, this.pathOf(copy));
    // If both names were already one file, the rename did nothing.
    rmSync(draft, { force: true });
    this.copies.add(copy);
    return copy;
  }

  /** Moves every backup but the current one to set-aside/. */
  retireBackups(): void {
    for (const copy of this.copies) {
      if (copy.folder !== BACKUP || copy === this.current || copy.isUnjudged) continue;
      const [from, to] = [this.pathOf(copy), this.pathOf({ ...copy, folder: SET_ASIDE })];
      if (existsSync(to) || !existsSync(from)) {
        this.remove(copy);
      } else {
        this.makeSetAside();
        renameSync(from, to);
        copy.folder = SET_ASIDE;
      }
    }
  }

  remove(copy: Copy): void {
    rmSync(this.pathOf(copy), { force: true });
    this.copies.delete(copy);
  }

  private makeSetAside(): string {
    const folder = join(this.outputs, SET_ASIDE);
    makeFolder(folder);
    return folder;
  }

  /** Gives a new copy a moment under which neither folder has a file. */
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
