import {
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  realpathSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { devNull, hostname } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { codeOf, UserError } from '../../base/errors.js';
import { BUILD_FOLDER, readBuildStamp, writeBuildStamp } from '../build-stamp.js';
import type { BuildOptions } from '../folder.js';
import { filesIn, versionOf } from '../version.js';
import { runProgram } from './process.js';

/** How much of a failed build's output is shown, from its start, where the errors that matter are. */
const SHOWN = { characters: 20_000, lines: 40 };
const LOCK_POLL_MS = 50;

/** What a build depends on. It includes the machine, so that a folder copied with its build/ is built again. */
function buildKeyOf(folder: string): string {
  return [versionOf(folder), hostname(), process.platform, process.arch, realpathSync(folder)].join(' ');
}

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
async function takeLock(lock: string, isStopped: () => boolean): Promise<void> {
  for (; ; await sleep(LOCK_POLL_MS)) {
    try {
      return writeFileSync(lock, `${hostname()} ${process.pid}`, { flag: 'wx' });
    } catch (error) {
      if (codeOf(error) !== 'EEXIST') throw error;
    }
    if (isStopped()) throw new UserError(`another build did not end in time; it holds ${lock}`);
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
export async function buildIfChanged(
  folder: string,
  command: string[],
  options: BuildOptions,
): Promise<void> {
  if (isUpToDate(folder)) return;
  mkdirSync(join(folder, BUILD_FOLDER), { recursive: true });
  const lock = join(folder, BUILD_FOLDER, '.ratchet-lock');
  await takeLock(lock, options.isStopped ?? (() => false));
  try {
    if (!isUpToDate(folder)) await runBuild(folder, command, options);
  } finally {
    rmSync(lock, { force: true });
  }
}
