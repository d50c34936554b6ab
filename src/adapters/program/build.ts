import { randomUUID } from 'node:crypto';
import {
  closeSync,
  existsSync,
  mkdirSync,
  openSync,
  readdirSync,
  readFileSync,
  realpathSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { devNull, hostname } from 'node:os';
import { basename, dirname, join, resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { codeOf, UserError } from '../../base/errors.js';
import { isAlive, type ProcessId, thisProcess } from '../../base/processes.js';
import {
  BUILD_FOLDER,
  filesIn,
  fingerprintOfFolder,
  readBuildStamp,
  stampOfFiles,
  writeBuildStamp,
} from '../code/files.js';
import type { Scan } from '../code/scan.js';
import { isSourceCode } from '../code/source-tree.js';
import type { BuildOptions } from '../folder.js';
import { type ProgramExit, runProgram } from './process.js';
import { withLinkerFlags } from './start/linker-flags.js';

/** How much of a failed build's output is shown, from its start, where the errors that matter are. */
const SHOWN = { characters: 20_000, lines: 40 };
const LOCK_POLL_MS = 50;

const LOCK = '.ratchet-lock';
/** Starts the name of a file that says a process is running the programs in this folder. */
const IN_USE = '.ratchet-in-use-';

type Options = BuildOptions & { shownAs: string };

/** It includes the machine, so that a folder copied with its build/ is built again. */
function buildKeyOf(folder: string, { sources }: Scan): string {
  const outside = [...sources].flatMap(([file, { hash }]) => (file.startsWith('../') ? [hash] : []));
  // A Mac's name changes with its network.
  const host = process.platform === 'darwin' ? '' : hostname();
  const machine = [host, process.platform, process.arch, realpathSync(folder)];
  return [fingerprintOfFolder(folder), ...machine, ...outside].join(' ');
}

function isBuiltFrom(key: string, folder: string): boolean {
  const { builtFrom, made } = readBuildStamp(folder);
  return builtFrom === key && made.every((file) => existsSync(join(folder, file)));
}

function sign(path: string): void {
  writeFileSync(path, JSON.stringify(thisProcess()), { flag: 'wx' });
}

/** Whether the process that signed a file still lives. If not, the file is removed. */
function isHeld(path: string): boolean {
  try {
    if (isAlive(JSON.parse(readFileSync(path, 'utf8')) as ProcessId)) return true;
  } catch {
    // It has gone, or its writer died.
  }
  rmSync(path, { force: true });
  return false;
}

/** A run and a worker may share a folder, and must not compile into it at once. */
async function takeLock(lock: string, { isStopped }: BuildOptions): Promise<void> {
  for (; ; await sleep(LOCK_POLL_MS)) {
    try {
      return sign(lock);
    } catch (error) {
      if (codeOf(error) !== 'EEXIST') throw error;
    }
    if (isHeld(lock) && isStopped?.())
      throw new UserError(`another build did not end in time; it holds ${lock}`);
  }
}

/** Whether a file that appeared during a build is source code that the user saved. A build's own is asked for by name. */
function isUsers(file: string, { tree, sources }: Scan): boolean {
  return (
    isSourceCode(file) &&
    tree.own.some((own) => dirname(own) === dirname(file)) &&
    ![...sources.keys()].some((source) => tree.textOf(source).includes(basename(file)))
  );
}

/** Runs the commands up to the first that fails, and says how that one ended. */
async function firstFailureOf(
  commands: string[][],
  folder: string,
  { isStopped }: Options,
): Promise<(ProgramExit & { output: string }) | undefined> {
  for (const command of commands) {
    let output = '';
    const sink = {
      write: (piece: string): void => void (output = (output + piece).slice(0, SHOWN.characters)),
    };
    const exit = await runProgram({
      command: withLinkerFlags(command, process.platform),
      // A Makefile seldom lists its headers, and would then keep a stale program. `B` has make build everything.
      env: { MAKEFLAGS: `${process.env.MAKEFLAGS ?? ''} -B` },
      folder: resolve(folder),
      stdin: devNull,
      seconds: Infinity,
      stdout: sink,
      stderr: sink,
      isStopped,
    });
    if (exit.code !== 0 || exit.cutShortBy) return { ...exit, output };
  }
  return undefined;
}

async function runBuild(folder: string, commands: string[][], scan: Scan, options: Options): Promise<void> {
  const buildKey = buildKeyOf(folder, scan);
  const before = new Map(filesIn(folder).map((file) => [file, stampOfFiles(folder, [file])]));
  const { made: madeBefore } = readBuildStamp(folder);
  writeBuildStamp(folder, { builtFrom: null, made: madeBefore });
  const failure = await firstFailureOf(commands, folder, options);

  // The user may have compiled a program by hand before, or may have edited a source just now.
  const isRebuilt = (file: string): boolean =>
    before.get(file) !== stampOfFiles(folder, [file]) && readFileSync(join(folder, file)).includes(0);
  // A build may have begun by deleting the folder.
  mkdirSync(join(folder, BUILD_FOLDER), { recursive: true });
  const made = [
    ...madeBefore.filter((file) => existsSync(join(folder, file))),
    ...filesIn(folder).filter((file) => (before.has(file) ? isRebuilt(file) : !isUsers(file, scan))),
    ...readdirSync(join(folder, BUILD_FOLDER)).flatMap((file) =>
      file.startsWith('.') ? [] : [`${BUILD_FOLDER}/${file}`],
    ),
  ];
  writeBuildStamp(folder, { builtFrom: failure ? null : buildKey, made: [...new Set(made)] });
  if (!failure) return;
  const { how, cutShortBy, output } = failure;
  if (cutShortBy) throw new UserError(`${options.shownAs}: the build did not end in time; allow more`);

  const lines = output.replaceAll('\t', '  ').match(/[^\r\n]+/g) ?? [];
  if (lines.length > 1) for (const line of lines.slice(0, SHOWN.lines)) options.warn(`  ${line}`);
  const cause = lines.find((line) => /error/i.test(line)) ?? lines.at(-1);
  throw new UserError(`${options.shownAs}: the build ${how}${cause ? `, saying: ${cause.trim()}` : ''}`);
}

/** Windows does not let a build replace a program that is running, whoever started it. */
function isLocked(path: string): boolean {
  try {
    closeSync(openSync(path, 'r+'));
    return false;
  } catch (error) {
    return codeOf(error) === 'EBUSY';
  }
}

function isInUse(folder: string): boolean {
  const marks = readdirSync(join(folder, BUILD_FOLDER)).filter((name) => name.startsWith(IN_USE));
  return (
    marks.some((name) => isHeld(join(folder, BUILD_FOLDER, name))) ||
    readBuildStamp(folder).made.some((file) => file.endsWith('.exe') && isLocked(join(folder, file)))
  );
}

function markInUse(folder: string, { onClose }: BuildOptions): void {
  const mark = join(folder, BUILD_FOLDER, IN_USE + randomUUID());
  try {
    sign(mark);
    onClose?.(() => rmSync(mark, { force: true }));
  } catch {
    // No build can write here either.
  }
}

/**
 * Builds a task if its sources have changed since that last worked on this machine, or if they are not all known. A
 * command that only judges needs only the checker. Returns false if a build is needed, but a run is using the folder.
 */
export async function buildTask(folder: string, scan: Scan, options: Options): Promise<boolean> {
  const { build, config } = scan.settings;
  const { isForSolvers = false } = options;
  if (!build || !(isForSolvers || config)) return true;
  const products = join(folder, BUILD_FOLDER);
  const isUpToDate = (): boolean =>
    !(isForSolvers && scan.tree.hasUnknown) && isBuiltFrom(buildKeyOf(folder, scan), folder);
  if (!isUpToDate()) {
    mkdirSync(products, { recursive: true });
    await takeLock(join(products, LOCK), options);
    try {
      if (!isUpToDate()) {
        if (isInUse(folder)) return !isForSolvers && !scan.programs.isBuilt(config?.checker.command ?? []);
        await runBuild(folder, build, scan, options);
      }
    } finally {
      rmSync(join(products, LOCK), { force: true });
    }
  }
  if (isForSolvers) markInUse(folder, options);
  return true;
}
