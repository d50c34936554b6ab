import { randomUUID } from 'node:crypto';
import { readFileSync, realpathSync, writeFileSync } from 'node:fs';
import { hostname } from 'node:os';
import { join } from 'node:path';
import { reasonOf, UserError } from '../../base/errors.js';
import { isAlive, type ProcessId, thisProcess } from '../../base/processes.js';
import { FORMAT } from '../records/format.js';
import { makeFolder } from './folders.js';
import { isSameFile, listFolder } from './reading.js';
import { removeIfPossible } from './replace-file.js';

interface Lock extends ProcessId {
  format: number;
  /** Only for the message: a laptop's name may change with its network. */
  host: string;
  /** Where the lock was written, so that one copied along with its workspace locks nothing. */
  folder: string;
  since: string;
}

function readLock(path: string): Lock | null {
  try {
    return JSON.parse(readFileSync(path, 'utf8')) as Lock | null;
  } catch {
    return null;
  }
}

function writeLock(folder: string, name: string): void {
  try {
    makeFolder(folder);
    const since = new Date().toISOString();
    const lock = { format: FORMAT, ...thisProcess(), host: hostname(), folder: realpathSync(folder), since };
    writeFileSync(join(folder, name), JSON.stringify(lock));
  } catch (error) {
    removeIfPossible(join(folder, name));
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
  writeLock(folder, ownName);
  const release = (): void => removeIfPossible(join(folder, ownName));
  for (const name of listFolder(folder).filter((entry) => entry.endsWith('.lock') && entry !== ownName)) {
    const other = readLock(join(folder, name));
    if (other && isSameFile(other.folder, realpathSync(folder)) && isAlive(other)) {
      release();
      throw new UserError(
        `another run is using this workspace: process ${other.pid} on ${other.host}, since ${other.since}; its lock is ${join(folder, name)}`,
      );
    }
    // The lock is stale or half written. If half written, its owner has yet to read the others, and will find ours.
    removeIfPossible(join(folder, name));
  }
  return release;
}
