import { execFileSync } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { readFileSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { hostname } from 'node:os';
import { join } from 'node:path';
import { codeOf, reasonOf, UserError } from '../../base/errors.js';
import { FORMAT } from '../records/format.js';
import { makeFolder } from './folders.js';
import { listFolder } from './reading.js';

interface Lock {
  format: number;
  pid: number;
  host: string;
  /** Where the lock was written, so that one copied along with its workspace locks nothing. */
  folder: string;
  /** The process's start time, to tell it from a later one with the same pid; null if the system does not say. */
  birth: string | null;
  since: string;
}

/** When a living process began, in terms that setting the clock does not change. */
function startTimeOf(pid: number): string | null {
  try {
    if (process.platform === 'darwin') {
      return execFileSync('/bin/ps', ['-o', 'lstart=', '-p', String(pid)], { env: { TZ: 'UTC' } }).toString();
    }
    const status = readFileSync(`/proc/${pid}/stat`, 'utf8');
    const [state, ...fields] = status.slice(status.lastIndexOf(')') + 2).split(' ');
    const boot = readFileSync('/proc/sys/kernel/random/boot_id', 'utf8').trim();
    return state === 'Z' ? null : `${boot}/${fields[18]}`;
  } catch {
    return null;
  }
}

export function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return codeOf(error) === 'EPERM';
  }
}

function isAlive({ pid, birth }: Lock): boolean {
  return birth === null ? isRunning(pid) : startTimeOf(pid) === birth;
}

function readLock(path: string): Lock | null {
  try {
    return JSON.parse(readFileSync(path, 'utf8')) as Lock | null;
  } catch {
    return null;
  }
}

function removeLock(path: string): void {
  try {
    rmSync(path, { force: true });
  } catch {
    // The lock is void anyway once its process has gone.
  }
}

function writeLock(folder: string, name: string): Lock {
  const { pid } = process;
  try {
    makeFolder(folder);
    const since = new Date().toISOString();
    const lock = {
      format: FORMAT,
      pid,
      host: hostname(),
      folder: realpathSync(folder),
      birth: startTimeOf(pid),
      since,
    };
    writeFileSync(join(folder, name), JSON.stringify(lock));
    return lock;
  } catch (error) {
    removeLock(join(folder, name));
    throw new UserError(`cannot write in ${folder}: ${reasonOf(error)}`);
  }
}

/**
 * Locks a workspace for this process, and returns the function that releases it. Each run writes its own lock file
 * first and reads the others' after, so two never both go ahead. No clock is involved: a dead run's lock is void at
 * once, and a suspended run keeps its own.
 */
export function lockWorkspace(root: string): () => void {
  const folder = join(root, 'scores');
  const ownName = `${randomUUID()}.lock`;
  const own = writeLock(folder, ownName);
  const release = (): void => removeLock(join(folder, ownName));
  for (const name of listFolder(folder).filter((entry) => entry.endsWith('.lock') && entry !== ownName)) {
    const other = readLock(join(folder, name));
    if (other?.folder === own.folder && isAlive(other)) {
      release();
      throw new UserError(
        `another run is using this workspace: process ${other.pid} on ${other.host}, since ${other.since}`,
      );
    }
    // The lock is stale or half written. If half written, its owner has yet to read the others, and will find ours.
    removeLock(join(folder, name));
  }
  return release;
}
