import { createHash } from 'node:crypto';
import {
  lstatSync,
  readdirSync,
  readFileSync,
  realpathSync,
  type Stats,
  statSync,
  writeFileSync,
} from 'node:fs';
import { join, resolve } from 'node:path';

/** What a task's folder remembers of its last build. */
interface BuildStamp {
  /** Identifies the sources and the machine. Null after a build that failed. */
  builtFrom: string | null;
  /** The files that builds have made, relative to the task's folder. They do not count towards the task's version. */
  made: string[];
}

/** What Windows can run, in the order that it tries them. */
export const WINDOWS_ENDINGS = ['.com', '.exe', '.bat', '.cmd'];
export const BUILD_FOLDER = 'build';
const BUILD_STAMP = join(BUILD_FOLDER, '.ratchet-stamp');
/** Lists the files that a run has seen its programs write, one on each line. */
export const LOG_LIST = '.ratchet-logs';
/** What is installed or compiled differs from machine to machine, though the task does not. */
const IGNORED = /^(\..*|node_modules|build|__pycache__)$/;

export function readBuildStamp(folder: string): BuildStamp {
  try {
    const { builtFrom, made } = JSON.parse(readFileSync(join(folder, BUILD_STAMP), 'utf8')) as BuildStamp;
    return { builtFrom, made: made.map(String) };
  } catch {
    return { builtFrom: null, made: [] };
  }
}

export function writeBuildStamp(folder: string, stamp: BuildStamp): void {
  writeFileSync(join(folder, BUILD_STAMP), `${JSON.stringify(stamp)}\n`);
}

export function logsIn(folder: string): string[] {
  const path = join(folder, LOG_LIST);
  return statusOf(path) ? readFileSync(path, 'utf8').split(/\r?\n/) : [];
}

/** Undefined for a missing file, and for a link that leads nowhere or in a circle. */
export function statusOf(path: string): Stats | undefined {
  try {
    return statSync(path, { throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}

/** The command, with the ending that its program's file has on Windows. */
export function withEnding(folder: string, command: string[]): string[] {
  if (process.platform !== 'win32' || command.length === 0) return command;
  const ending = WINDOWS_ENDINGS.find((one) => statusOf(resolve(folder, command[0] + one))) ?? '';
  return [command[0] + ending, ...command.slice(1)];
}

/** Where a link leads. Any other path is given back as it is. */
export function targetOf(path: string): string {
  return statusOf(path) && lstatSync(path).isSymbolicLink() ? realpathSync(path) : path;
}

/** The files below a folder, each with the prefix before its path. */
export function listFiles(folder: string, prefix = ''): string[] {
  return readdirSync(join(folder, prefix))
    .filter((name) => !IGNORED.test(name))
    .sort()
    .flatMap((name) => {
      const status = statusOf(join(folder, prefix, name));
      if (status?.isDirectory()) return listFiles(folder, `${prefix}${name}/`);
      return status?.isFile() ? [prefix + name] : [];
    });
}

/** The task's files, relative to its folder, without those that builds made. */
export function filesIn(folder: string): string[] {
  const made = new Set(readBuildStamp(folder).made);
  return listFiles(folder).filter((file) => !made.has(file));
}

/** Changes when any of these files is written, made or deleted. It reads none of them, so it can be asked often. */
export function stampOfFiles(folder: string, files: Iterable<string>): string {
  const stampOf = (status?: Stats): string =>
    status ? `${status.ino} ${status.size} ${status.mtimeMs}` : '';
  return Array.from(files, (file) => stampOf(statusOf(resolve(folder, file)))).join();
}

/** A hash of all the task's files. Line ends do not count, since git may change them. */
export function fingerprintOfFolder(folder: string): string {
  const hash = createHash('sha256');
  for (const file of filesIn(folder))
    hash.update(`${file}\0${readFileSync(join(folder, file), 'latin1').replaceAll('\r\n', '\n')}\0`);
  return hash.digest('hex').slice(0, 16);
}
