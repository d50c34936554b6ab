import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { codeOf } from './errors.js';

/** Enough to tell whether a process still lives. */
export interface ProcessId {
  pid: number;
  /** Its start time, to tell it from a later one with the same pid; null if the system does not say. */
  birth: string | null;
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

export function isAlive({ pid, birth }: ProcessId): boolean {
  return birth === null ? isRunning(pid) : startTimeOf(pid) === birth;
}

export function thisProcess(): ProcessId {
  return { pid: process.pid, birth: startTimeOf(process.pid) };
}
