import { execFileSync } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { readFileSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { hostname } from 'node:os';
import { join } from 'node:path';
import { codeOf, reasonOf, UserError } from '../text/errors.js';
import { makeFolder } from './folders.js';
import { FORMAT } from './format.js';
import { listFolder } from './reading.js';

interface Claim {
  format: number;
  pid: number;
  host: string;
  /** A claim that was copied along with its workspace holds nothing. */
  folder: string;
  /** Tells the process from a later one with the same pid; null where the system does not say. */
  birth: string | null;
  since: string;
}

/** When a living process began, in terms that setting the clock does not change. */
function birthOf(pid: number): string | null {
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

function isAlive({ pid, birth }: Claim): boolean {
  return birth === null ? isRunning(pid) : birthOf(pid) === birth;
}

function readClaim(path: string): Claim | null {
  try {
    return JSON.parse(readFileSync(path, 'utf8')) as Claim | null;
  } catch {
    return null;
  }
}

function removeClaim(path: string): void {
  try {
    rmSync(path, { force: true });
  } catch {
    // The claim is void anyway once its process has gone.
  }
}

function writeClaim(folder: string, name: string): Claim {
  const { pid } = process;
  try {
    makeFolder(folder);
    const since = new Date().toISOString();
    const claim = {
      format: FORMAT,
      pid,
      host: hostname(),
      folder: realpathSync(folder),
      birth: birthOf(pid),
      since,
    };
    writeFileSync(join(folder, name), JSON.stringify(claim));
    return claim;
  } catch (error) {
    removeClaim(join(folder, name));
    throw new UserError(`cannot write in ${folder}: ${reasonOf(error)}`);
  }
}

/**
 * Claims a workspace for this process, and returns the function that releases it. Each run writes its claim
 * first and reads the others' after, so two never both go ahead. No clock is involved: a dead run's claim is
 * void at once, and a suspended run keeps its own.
 */
export function lockWorkspace(root: string): () => void {
  const folder = join(root, 'scores');
  const ownName = `${randomUUID()}.lock`;
  const own = writeClaim(folder, ownName);
  const release = (): void => removeClaim(join(folder, ownName));
  for (const name of listFolder(folder).filter((entry) => entry.endsWith('.lock') && entry !== ownName)) {
    const rival = readClaim(join(folder, name));
    if (rival?.folder === own.folder && isAlive(rival)) {
      release();
      throw new UserError(
        `another run is using this workspace: process ${rival.pid} on ${rival.host}, since ${rival.since}`,
      );
    }
    // If the claim was only half written, its owner has yet to look, and will find ours.
    removeClaim(join(folder, name));
  }
  return release;
}
