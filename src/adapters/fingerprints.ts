// Tells when a task's files have changed. Workspaces store the versions, so another formula would drop their notes.
import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, realpathSync, statSync, writeFileSync } from 'node:fs';
import { hostname } from 'node:os';
import { basename, isAbsolute, join, parse } from 'node:path';
import type { Solver } from '../model/solver.js';
import type { LoadedFiles, TaskFolder } from './folder.js';

/** What a task's folder remembers of its last build. */
interface BuildStamp {
  /** What `buildKeyOf` gave. Null after a build that failed. */
  builtFrom: string | null;
  /** The files that builds have made, relative to the task's folder. They do not count towards the task's version. */
  made: string[];
}

export const BUILD_FOLDER = 'build';
const BUILD_STAMP = join(BUILD_FOLDER, '.ratchet-stamp');
/** What is installed or compiled differs from machine to machine, though the task does not. */
const IGNORED = /^(\..*|node_modules|build|__pycache__)$/;
/** Only source files count towards a solver's version, and not a log or a table that it writes. */
const SOURCE_FILE = /\.([cm]?[jt]s|py|sh|rb|pl|lua|jl|r|php|h|hpp|c|cc|cpp|java|kt|go|rs)$/i;
const IMPORT_LINE = /^.*\b(import|from|include|require|use|mod)\b.*$/gm;
const NAMED_IN_COMMAND = /"\.\/([^"]+)"/g;
/** A file that changes more often than this in one run is a log or a cache, and no part of the checker. */
const MOST_EDITS = 8;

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

function listFiles(folder: string, prefix: string): string[] {
  return readdirSync(join(folder, prefix))
    .filter((name) => !IGNORED.test(name))
    .sort()
    .flatMap((name) => {
      const status = statSync(join(folder, prefix, name), { throwIfNoEntry: false });
      if (status?.isDirectory()) return listFiles(folder, `${prefix}${name}/`);
      return status?.isFile() ? [prefix + name] : [];
    });
}

/** The task's files, relative to its folder, without those that builds made. */
export function filesIn(folder: string): string[] {
  const made = new Set(readBuildStamp(folder).made);
  return listFiles(folder, '').filter((file) => !made.has(file));
}

/** Empty for what is not a file, which a command may name. Line ends do not count, since git may change them. */
function textOf(path: string): string {
  const isFile = existsSync(path) && statSync(path).isFile();
  return isFile ? readFileSync(path, 'latin1').replaceAll('\r\n', '\n') : '';
}

/** A hash of some of a task's files, by default all, and of any settings that go with them. */
export function versionOf(folder: string, files: Iterable<string> = filesIn(folder), settings = ''): string {
  const hash = createHash('sha256').update(settings);
  for (const file of files) hash.update(`${file}\0${textOf(join(folder, file))}\0`);
  return hash.digest('hex').slice(0, 16);
}

/** What a build depends on. It includes the machine, so that a folder copied with its build/ is built again. */
export function buildKeyOf(folder: string): string {
  return [versionOf(folder), hostname(), process.platform, process.arch, realpathSync(folder)].join(' ');
}

/** Whether a source names a file in full, or imports it without its ending. */
function refersTo(source: string, file: string): boolean {
  const imported = source.match(IMPORT_LINE)?.flatMap((line) => line.split(/[^\w-]+/)) ?? [];
  return source.includes(basename(file)) || imported.includes(parse(file).name);
}

/** The files that a program's command names, or the module that holds a function or the moves. */
function mainFilesOf({ kind, code = '' }: Solver, { path, entry }: TaskFolder, files: LoadedFiles): string[] {
  if (kind === 'search') return [basename(entry)];
  if (kind === 'program') return [...code.matchAll(NAMED_IN_COMMAND)].map(([, file]) => file);
  const modules = Object.keys(files).filter((module) => files[module]?.includes(code));
  return filesIn(path).filter((file) => modules.some((module) => module.endsWith(`/${file}`)));
}

/** A hash of what a solver is made of, which stays the same when another solver is edited or added. */
export function versionOfSolver(solver: Solver, folder: TaskFolder, files: LoadedFiles): string {
  const sources = filesIn(folder.path).filter((file) => SOURCE_FILE.test(file) && file !== 'task.ts');
  // A Set's loop also visits what is added on the way.
  const parts = new Set(mainFilesOf(solver, folder, files));
  for (const part of parts) {
    const text = textOf(join(folder.path, part));
    const isCompiled = text.includes('\0');
    if (!isCompiled) for (const file of sources) if (refersTo(text, file)) parts.add(file);
  }
  return versionOf(folder.path, parts, JSON.stringify([solver.code, solver.parameters]));
}

function stampOf(path: string): string {
  const status = existsSync(path) ? statSync(path, { throwIfNoEntry: false }) : undefined;
  return status ? `${status.size} ${status.mtimeMs}` : 'absent';
}

/**
 * Returns a function whose result changes whenever the checker may have: a program is read anew for each verdict, so
 * an edit takes effect in mid-run. It is asked often, so it goes by the sizes and times of the task's files, and of
 * those that the checker's command names.
 */
export function watchChecker(folder: string, command: string[]): () => string {
  const named = command.filter((word) => isAbsolute(word));
  const paths = new Set([...filesIn(folder).map((file) => join(folder, file)), ...named]);
  const files = [...paths].map((path) => ({ path, stamp: stampOf(path), edits: 0 }));
  // The task's version covers its sources as loaded, but not compiled files that the command names.
  let overall = named.map(stampOf).join();
  return () => {
    for (const file of files) {
      const stamp = stampOf(file.path);
      const isAlwaysChecker = named.includes(file.path);
      if (stamp !== file.stamp && (isAlwaysChecker || ++file.edits <= MOST_EDITS)) overall += `,${stamp}`;
      file.stamp = stamp;
    }
    return overall;
  };
}
