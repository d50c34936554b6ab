import { execFileSync } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { closeSync, constants, openSync, readFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { resolve } from 'node:path';
import { codeOf } from './errors.js';

/** Enough to tell whether a process still lives. */
export interface ProcessId {
  pid: number;
  /** Tells it from a later one with the same pid: its start time, or on Windows its token. Null if there is neither. */
  birth: string | null;
}

/** libuv's flags for Windows, which Node passes on but does not name. */
const WINDOWS_OPEN = { unshared: 0x10000000, deleteOnClose: 0x40 };

/** When a living process began, in terms that setting the clock does not change. */
function startTimeOf(pid: number): string | null {
  try {
    if (process.platform !== 'linux') {
      return execFileSync('/bin/ps', ['-o', 'lstart=', '-p', String(pid)], {
        env: { TZ: 'UTC' },
        stdio: 'pipe',
      }).toString();
    }
    const status = readFileSync(`/proc/${pid}/stat`, 'utf8');
    const [state, ...fields] = status.slice(status.lastIndexOf(')') + 2).split(' ');
    const boot = readFileSync('/proc/sys/kernel/random/boot_id', 'utf8').trim();
    return state === 'Z' ? null : `${boot}/${fields[18]}`;
  } catch {
    return null;
  }
}

/** Windows has no quick way to ask for a start time. So a process holds a file that none can open while it lives. */
function takeToken(): string | null {
  const path = resolve(tmpdir(), `ratchet-${randomUUID()}.alive`);
  try {
    openSync(path, constants.O_CREAT | constants.O_RDWR | WINDOWS_OPEN.unshared | WINDOWS_OPEN.deleteOnClose);
    return path;
  } catch {
    return null;
  }
}

/** Another user's token is out of reach, and is taken to be held. */
function isTokenHeld(path: string): boolean {
  try {
    closeSync(openSync(path, 'r'));
    return false;
  } catch (error) {
    return codeOf(error) === 'EBUSY' || codeOf(error) === 'EPERM';
  }
}

export function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return codeOf(error) === 'EPERM';
  }
}

export function isAlive({ pid, birth }: ProcessId): boolean {
  if (birth === null) return isRunning(pid);
  return process.platform === 'win32' ? isRunning(pid) && isTokenHeld(birth) : startTimeOf(pid) === birth;
}

let ownBirth: string | null = null;

export function thisProcess(): ProcessId {
  ownBirth ??= process.platform === 'win32' ? takeToken() : startTimeOf(process.pid);
  return { pid: process.pid, birth: ownBirth };
}
