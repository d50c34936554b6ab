import { randomUUID } from 'node:crypto';
import { mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { hostname } from 'node:os';
import { join } from 'node:path';
import { codeOf, reasonOf, UserError } from '../text/errors.js';
import { listFolder } from './reading.js';
import { FORMAT, parseStored } from './format.js';

interface Claim {
  format: number;
  pid: number;
  host: string;
  /** Tells the process from a later one with the same pid; null where the system does not say. */
  birth: string | null;
  since: string;
}

/** On Linux, the boot and the clock tick at which a living process began. */
function birthOf(pid: number): string | null {
  try {
    const status = readFileSync(`/proc/${pid}/stat`, 'utf8');
    const [state, ...fields] = status.slice(status.lastIndexOf(')') + 2).split(' ');
    const boot = readFileSync('/proc/sys/kernel/random/boot_id', 'utf8').trim();
    return state === 'Z' ? null : `${boot}/${fields[18]}`;
  } catch {
    return null;
  }
}

function isAlive({ pid, birth }: Claim): boolean {
  if (birth !== null) return birthOf(pid) === birth;
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return codeOf(error) === 'EPERM';
  }
}

function readClaim(path: string): Claim | null {
  try {
    return parseStored(path, readFileSync(path, 'utf8')) as Claim | null;
  } catch {
    return null;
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
  const release = (): void => {
    rmSync(join(folder, ownName), { force: true });
  };
  const { pid } = process;
  const claim: Claim = {
    format: FORMAT,
    pid,
    host: hostname(),
    birth: birthOf(pid),
    since: new Date().toISOString(),
  };
  try {
    mkdirSync(folder, { recursive: true });
    writeFileSync(join(folder, ownName), JSON.stringify(claim));
  } catch (error) {
    throw new UserError(`cannot write in ${folder}: ${reasonOf(error)}`);
  }
  for (const name of listFolder(folder).filter((entry) => entry.endsWith('.lock') && entry !== ownName)) {
    const rival = readClaim(join(folder, name));
    if (rival && isAlive(rival)) {
      release();
      throw new UserError(
        `another run is using this workspace: process ${rival.pid} on ${rival.host}, since ${rival.since}`,
      );
    }
    // A claim that cannot be read may be half written; its owner will find ours.
    if (rival) rmSync(join(folder, name), { force: true });
  }
  return release;
}
