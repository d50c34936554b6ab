import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtemp, open, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';

export interface Launch {
  command: string[];
  /** The working folder. */
  folder: string;
  /** The file for standard input. */
  stdin: string;
  seconds: number;
  outputBytes: number;
  /** Asked many times a second. */
  isStopped?: () => boolean;
}

export interface Ended {
  /** Null if a signal ended it. */
  code: number | null;
  /** Says how it ended, to follow "the solver" or "the checker". */
  how: string;
  cutShortBy: 'time' | 'output' | 'stop' | null;
  stdout: Buffer;
  /** The start and the end of standard error. */
  errors: { first: string; last: string };
}

const POLL_MS = 25;
/** Between SIGTERM and SIGKILL, a program can still write its answer. */
const LAST_WORDS_MS = 300;
const KEPT_ERROR_LENGTH = 2000;

/**
 * A fixed script: the command reaches it as arguments, and is never parsed. It leaves behind a watcher that
 * kills the whole process group once pipe 3 closes, which happens however Ratchet ends, even by kill -9.
 * No file may pass 256 MiB.
 */
const SUPERVISOR = `( (trap '' TERM; read _ <&3; kill -KILL 0) & ) >/dev/null 2>&1
ulimit -f 524288 2>/dev/null
exec "$@" 3<&-`;

/** Gives `use` a new folder that holds the given files, a byte for each character, and removes it after. */
export async function inScratchFolder<Result>(
  files: Record<string, string>,
  use: (folder: string) => Promise<Result>,
): Promise<Result> {
  const folder = await mkdtemp(join(tmpdir(), 'ratchet-scratch-'));
  try {
    await Promise.all(
      Object.entries(files).map(([name, text]) => writeFile(join(folder, name), text, 'latin1')),
    );
    return await use(folder);
  } finally {
    await rm(folder, { recursive: true, force: true, maxRetries: 3 });
  }
}

function signalGroup(leader: number | undefined, signal: NodeJS.Signals): void {
  try {
    if (leader) process.kill(-leader, signal);
  } catch {
    // The group has already gone.
  }
}

/** Runs a command in a process group of its own, none of which outlives the call. */
export async function runProgram({
  command,
  folder,
  stdin,
  seconds,
  outputBytes,
  isStopped,
}: Launch): Promise<Ended> {
  const input = await open(stdin);
  const child = spawn('/bin/sh', ['-c', SUPERVISOR, 'ratchet', ...command], {
    cwd: folder,
    detached: true,
    stdio: [input.fd, 'pipe', 'pipe', 'pipe'],
  });
  const exited = once(child, 'exit') as Promise<[number | null, string | null]>;
  const closed = new Promise((resolve) => child.on('close', resolve));
  const chunks: Buffer[] = [];
  const errors = { first: '', last: '' };
  let written = 0;
  child.stdout?.on('data', (chunk: Buffer) => {
    if ((written += chunk.length) <= outputBytes) chunks.push(chunk);
  });
  child.stderr?.setEncoding('utf8').on('data', (text: string) => {
    errors.first = (errors.first + text).slice(0, KEPT_ERROR_LENGTH);
    errors.last = (errors.last + text).slice(-KEPT_ERROR_LENGTH);
  });

  const deadline = performance.now() + 1000 * seconds;
  let cutShortBy = null as Ended['cutShortBy'];
  let killAt = Infinity;
  const watch = setInterval(() => {
    const now = performance.now();
    const cause = isStopped?.() ? 'stop' : written > outputBytes ? 'output' : now > deadline ? 'time' : null;
    if (cause && !cutShortBy) {
      cutShortBy = cause;
      killAt = now + LAST_WORDS_MS;
      signalGroup(child.pid, 'SIGTERM');
    }
    if (now > killAt) signalGroup(child.pid, 'SIGKILL');
  }, POLL_MS);

  try {
    const [code, signal] = await exited;
    clearInterval(watch);
    signalGroup(child.pid, 'SIGKILL');
    // A descendant that has left the group could hold the pipes open for ever.
    await Promise.race([closed, sleep(LAST_WORDS_MS, undefined, { ref: false })]);
    if (written > outputBytes) cutShortBy = 'output';
    const how = {
      time: `was ended after ${seconds.toFixed(1)} s`,
      output: `wrote more than ${outputBytes / 1e6} MB`,
      stop: 'was stopped',
      itself: signal ? `died of ${signal}` : `exited with code ${String(code)}`,
    }[cutShortBy ?? 'itself'];
    return { code, how, cutShortBy, stdout: Buffer.concat(chunks), errors };
  } finally {
    clearInterval(watch);
    for (const pipe of child.stdio) pipe?.destroy();
    await input.close();
  }
}

/** One line: how a program ended, and the last that it said. */
export function describeEnd(who: string, { how, errors }: Ended): string {
  const lastLines = errors.last.trim().split('\n').slice(-3).join(' | ').slice(-300);
  return `the ${who} ${how}${lastLines ? `, saying: ${lastLines}` : ''}`;
}
