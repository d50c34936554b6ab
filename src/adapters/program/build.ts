import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { devNull, hostname } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { codeOf, reasonOf, UserError } from '../../base/errors.js';
import { BUILD_FOLDER, buildKeyOf, filesIn, readBuildStamp, writeBuildStamp } from '../fingerprints.js';
import type { BuildOptions } from '../folder.js';
import { runProgram } from './process.js';
import type { Settings } from './settings.js';

/** How much of a failed build's output is shown, from its start, where the errors that matter are. */
const SHOWN = { characters: 20_000, lines: 40 };
const LOCK_POLL_MS = 50;

function isUpToDate(folder: string): boolean {
  const { builtFrom, made } = readBuildStamp(folder);
  return builtFrom === buildKeyOf(folder) && made.every((file) => existsSync(join(folder, file)));
}

function isHeld(lock: string): boolean {
  try {
    const [host, pid] = readFileSync(lock, 'utf8').split(' ');
    return host === hostname() && process.kill(Number(pid), 0);
  } catch {
    return false;
  }
}

/** A run and a worker may share a folder, and must not compile into it at once. */
async function takeLock(lock: string, { isStopped }: BuildOptions): Promise<void> {
  for (; ; await sleep(LOCK_POLL_MS)) {
    try {
      return writeFileSync(lock, `${hostname()} ${process.pid}`, { flag: 'wx' });
    } catch (error) {
      if (codeOf(error) !== 'EEXIST') throw error;
    }
    if (isStopped?.()) throw new UserError(`another build did not end in time; it holds ${lock}`);
    if (!isHeld(lock)) rmSync(lock, { force: true });
  }
}

async function runBuild(folder: string, command: string[], options: BuildOptions): Promise<void> {
  const before = new Set(filesIn(folder));
  const { made: madeBefore } = readBuildStamp(folder);
  writeBuildStamp(folder, { builtFrom: null, made: madeBefore });
  const buildKey = buildKeyOf(folder);
  let output = '';
  const sink = {
    write: (piece: string): void => void (output = (output + piece).slice(0, SHOWN.characters)),
  };
  const { code, how, cutShortBy } = await runProgram({
    command,
    folder,
    stdin: devNull,
    seconds: Infinity,
    stdout: sink,
    stderr: sink,
    isStopped: options.isStopped,
  });

  // A build may have begun by deleting the folder.
  mkdirSync(join(folder, BUILD_FOLDER), { recursive: true });
  const made = [
    ...madeBefore.filter((file) => existsSync(join(folder, file))),
    ...filesIn(folder).filter((file) => !before.has(file)),
    ...readdirSync(join(folder, BUILD_FOLDER)).flatMap((file) =>
      file.startsWith('.') ? [] : [join(BUILD_FOLDER, file)],
    ),
  ];
  const hasWorked = code === 0 && !cutShortBy;
  writeBuildStamp(folder, { builtFrom: hasWorked ? buildKey : null, made: [...new Set(made)] });
  if (hasWorked) return;
  if (cutShortBy) throw new UserError(`${folder}: the build did not end in time; allow more`);

  const lines = output.replaceAll('\t', '  ').match(/[^\r\n]+/g) ?? [];
  if (lines.length > 1) for (const line of lines.slice(0, SHOWN.lines)) options.warn(`  ${line}`);
  const cause = lines.find((line) => /error/i.test(line)) ?? lines.at(-1);
  throw new UserError(`${folder}: the build ${how}${cause ? `, saying: ${cause.trim()}` : ''}`);
}

/** Runs the command in the task's folder, if the task's files have changed since it last worked on this machine. */
async function buildIfChanged(folder: string, command: string[], options: BuildOptions): Promise<void> {
  if (isUpToDate(folder)) return;
  mkdirSync(join(folder, BUILD_FOLDER), { recursive: true });
  const lock = join(folder, BUILD_FOLDER, '.ratchet-lock');
  await takeLock(lock, options);
  try {
    if (!isUpToDate(folder)) await runBuild(folder, command, options);
  } finally {
    rmSync(lock, { force: true });
  }
}

/** Builds a task if that is needed. A command that only judges goes on after a failure, if the checker is there. */
export async function buildTask(
  folder: string,
  { build, config }: Settings,
  options: BuildOptions,
): Promise<void> {
  if (!build || !(options.isForSolvers || config)) return;
  try {
    await buildIfChanged(folder, build, options);
  } catch (error) {
    const isMissing = (word: string): boolean => word.startsWith('./') && !existsSync(join(folder, word));
    if (options.isForSolvers || config?.checker.command.some(isMissing)) throw error;
    options.warn(`${reasonOf(error)}; the checker is used as it was`);
  }
}
