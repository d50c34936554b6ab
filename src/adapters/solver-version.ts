import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { basename, join, parse } from 'node:path';
import type { Solver } from '../model/solver.js';
import type { LoadedFiles, TaskFolder } from './folder.js';
import { filesIn } from './version.js';

/** Only source files count towards a solver's version, and not a log or a table that it writes. */
const SOURCE_FILE = /\.([cm]?[jt]s|py|sh|rb|pl|lua|jl|r|php|h|hpp|c|cc|cpp|java|kt|go|rs)$/i;
const IMPORT_LINE = /^.*\b(import|from|include|require|use|mod)\b.*$/gm;
const NAMED_IN_COMMAND = /"\.\/([^"]+)"/g;

function textOf(path: string): string {
  try {
    return readFileSync(path, 'latin1').replaceAll('\r\n', '\n');
  } catch {
    return '';
  }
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
  const hash = createHash('sha256').update(JSON.stringify([solver.code, solver.parameters]));
  const sources = filesIn(folder.path).filter((file) => SOURCE_FILE.test(file) && file !== 'task.ts');
  // A Set's loop also visits what is added on the way.
  const parts = new Set(mainFilesOf(solver, folder, files));
  for (const part of parts) {
    const text = textOf(join(folder.path, part));
    hash.update(`${part}\0${text}\0`);
    const isCompiled = text.includes('\0');
    if (!isCompiled) for (const file of sources) if (refersTo(text, file)) parts.add(file);
  }
  return hash.digest('hex').slice(0, 16);
}
