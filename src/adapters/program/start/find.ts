import { accessSync, closeSync, constants, lstatSync, openSync, readSync } from 'node:fs';
import { basename, delimiter, resolve } from 'node:path';
import { statusOf, WINDOWS_ENDINGS } from '../../code/files.js';

/** Where programs are sought. */
export interface System {
  platform: NodeJS.Platform;
  /** The folders of PATH. */
  folders: string[];
}

/** What stands in for a program that is not installed under its usual name. */
const STAND_INS = new Map([
  ['python3', [['python'], ['py', '-3']]],
  ['python', [['python3'], ['py', '-3']]],
  ['make', [['mingw32-make']]],
  ['node', [[process.execPath]]],
]);
/** Here Windows has a python.exe that only advertises Python, unless that was installed from the Store. */
const STORE_FOLDER = /[\\/]Microsoft[\\/]WindowsApps[\\/]?$/i;
const FIRST_LINE_BYTES = 256;

export function thisSystem(): System {
  return { platform: process.platform, folders: (process.env.PATH ?? '/usr/bin:/bin').split(delimiter) };
}

function mayExecute(path: string): boolean {
  try {
    accessSync(path, constants.X_OK);
    return true;
  } catch {
    return false;
  }
}

function isFile(path: string): boolean {
  try {
    return lstatSync(path, { throwIfNoEntry: false }) !== undefined && !statusOf(path)?.isDirectory();
  } catch {
    return false;
  }
}

function isPath(name: string): boolean {
  return /[\\/]/.test(name);
}

export function findFile(name: string, folder: string, { platform, folders }: System): string | undefined {
  const isWindows = platform === 'win32';
  const endings = isWindows ? [...WINDOWS_ENDINGS, ''] : [''];
  for (const place of isPath(name) ? ['.'] : folders) {
    const stem = resolve(folder, isWindows ? place.replaceAll('"', '') : place, name);
    const path = endings.map((ending) => stem + ending).find(isFile);
    if (path && (isWindows || mayExecute(path))) return path;
  }
  return undefined;
}

/** The words of a script's #! line. */
function interpreterOf(path: string): string[] | undefined {
  const start = Buffer.alloc(FIRST_LINE_BYTES);
  const file = openSync(path, 'r');
  try {
    const text = start.toString('utf8', 0, readSync(file, start));
    return /^#![ \t]*(.*\r?)/.exec(text)?.[1].split(/[ \t]+/);
  } finally {
    closeSync(file);
  }
}

/** Windows runs only some kinds of file, and reads no #! line. */
function onWindows(path: string, words: string[], folder: string, system: System): string[] {
  if (WINDOWS_ENDINGS.some((ending) => path.toLowerCase().endsWith(ending))) return [path, ...words];
  const [interpreter, ...flags] = (interpreterOf(path) ?? (path.endsWith('.py') ? ['python3'] : []))
    .map((word) => word.trim())
    .filter((word) => word && !/\/env$|^-S$/.test(word)) as [string?, ...string[]];
  if (!interpreter) throw new Error(`Windows cannot run ${path}; name its interpreter, or build it here`);
  return findCommand([basename(interpreter), ...flags, path, ...words], folder, system);
}

/** The command as this system must be given it. Throws an error that says why it cannot be started. */
export function findCommand([name, ...words]: string[], folder: string, system: System): string[] {
  const { platform, folders } = system;
  const choices = [[name], ...(STAND_INS.get(name) ?? [])];
  for (const some of [folders.filter((one) => !STORE_FOLDER.test(one)), folders])
    for (const [program, ...flags] of choices) {
      const path = findFile(program, folder, { platform, folders: some });
      if (!path) continue;
      const rest = [...flags, ...words];
      return platform === 'win32' ? onWindows(path, rest, folder, system) : [program, ...rest];
    }
  if (!isPath(name))
    throw new Error(`there is no ${name} on the PATH (${hintAtDot(name)}; or else install it)`);
  const status = statusOf(resolve(folder, name));
  if (status?.isFile()) throw new Error(`it must be a program that you may execute: chmod +x ${name}`);
  throw new Error(status ? `${name} is a folder` : `there is no file ${name}`);
}

export function hintAtDot(name: string): string {
  return `if ${name} is in the task's folder, write ./${name}`;
}

/** Why a script that exited as a shell does when it finds no program never began, if its #! line is the cause. */
export function faultInScript(name: string, folder: string, system: System): string | undefined {
  const path = findFile(name, folder, system);
  const line = path ? interpreterOf(path) : undefined;
  if (line?.at(-1)?.endsWith('\r')) return `the #! line of ${name} must not end in CR LF`;
  if (line && !findFile(line[0], folder, system)) return `there is no ${line[0]}, which ${name} asks for`;
  return undefined;
}
