import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtemp, open, rm, writeFile } from 'node:fs/promises';
import { tmpdir, totalmem } from 'node:os';
import { join } from 'node:path';
import { setImmediate as nextTurn, setTimeout as sleep } from 'node:timers/promises';

/** Takes a stream's text as it comes. */
interface Sink {
  write(piece: string): void;
}

export interface ProgramOptions {
  command: string[];
  /** The working folder. */
  folder: string;
  /** The file for standard input. */
  stdin: string;
  seconds: number;
  /** The most that may be kept of standard output. */
  outputBytes?: number;
  /** Gets standard output, of which nothing is then kept. */
  stdout?: Sink;
  stderr?: Sink;
  /** Asked many times a second. */
  isStopped?: () => boolean;
}

export interface ProgramExit {
  /** Null if a signal ended it. */
  code: number | null;
  signal: string | null;
  /** Says how it ended, to follow "the solver" or "the checker". */
  how: string;
  cutShortBy: 'time' | 'output' | 'stop' | null;
  /** What may mend a command that could not be started. */
  hint?: string;
  stdout: Buffer;
  /** The end of standard error. */
  errors: string;
}

const POLL_MS = 25;
/** The time between SIGTERM and SIGKILL. More lets a slow program write its answer, and delays a stop. */
const KILL_GRACE_MS = 300;
const KEPT_ERROR_LENGTH = 2000;
/**
 * A program's stack limit in KiB: a quarter of the memory, from 256 MiB to 1 GiB. More allows deeper recursion, but
 * each thread reserves as much, which fails if the machine lacks it. "Unlimited" would leave threads just 2 MiB,
 * and let an endless recursion fill the memory.
 */
const STACK_SIZE = 1024 * Math.min(Math.max(Math.floor(totalmem() / 2 ** 22), 256), 1024);
/** How a shell reports that its child died of SIGSEGV. */
const SHELL_SEGV_CODE = 139;

/**
 * A fixed script: the command reaches it as arguments, and is never parsed. It leaves behind a watcher that
 * kills the whole process group once pipe 3 closes, which happens however Ratchet ends, even by kill -9.
 * No file may pass 256 MiB. The stack is raised unless address space is limited, which threads would then use up.
 */
const SUPERVISOR = `( (trap '' TERM; read _ <&3; kill -KILL 0) & ) >/dev/null 2>&1
ulimit -f 524288 2>/dev/null
if [ "$(ulimit -v)" = unlimited ] && [ "$(ulimit -s)" -lt ${STACK_SIZE} ]; then
  ulimit -S -s ${STACK_SIZE} || ulimit -S -s "$(ulimit -H -s)"
fi 2>/dev/null
exec "$@" 3<&-`;

/** Gives `use` a new folder and the paths of the given files in it, a byte for each character, and removes it after. */
export async function inScratchFolder<Result>(
  files: Record<string, string>,
  use: (folder: string, paths: Record<string, string>) => Promise<Result>,
): Promise<Result> {
  const folder = await mkdtemp(join(tmpdir(), 'ratchet-scratch-'));
  const paths = Object.fromEntries(Object.keys(files).map((name) => [name, join(folder, name)]));
  try {
    await Promise.all(Object.entries(files).map(([name, text]) => writeFile(paths[name], text, 'latin1')));
    return await use(folder, paths);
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

/** The supervisor's shell signs its own complaints, which tells them from a program's. */
function hintAtStart([program, ...words]: string[], code: number | null, errors: string): string | undefined {
  const addDot = (name: string): string => `if ${name} is in the task's folder, write ./${name}`;
  if (errors.startsWith('ratchet: ') && code === 126)
    return `it must be a program that you may execute: chmod +x ${program}`;
  if (errors.startsWith('ratchet: ') && code === 127) {
    return program.includes('/')
      ? 'that file is missing, or so is the interpreter in its #! line, which must not end in CR LF'
      : `${addDot(program)}; or else install it`;
  }
  const complaint = /.*(?:No such file|cannot open|can't open|Cannot find module).*/i.exec(errors)?.[0];
  const file = words.find((word) => /^\w[\w/-]*\.[a-z]\w*$/i.test(word) && complaint?.includes(word));
  return code === 0 || file === undefined ? undefined : addDot(file);
}

/** Runs a command in a process group of its own, none of which outlives the call. */
export async function runProgram(options: ProgramOptions): Promise<ProgramExit> {
  const { command, folder, stdin, seconds, outputBytes = Infinity, stdout, stderr, isStopped } = options;
  const input = await open(stdin);
  const child = spawn('/bin/sh', ['-c', SUPERVISOR, 'ratchet', ...command], {
    cwd: folder,
    detached: true,
    stdio: [input.fd, 'pipe', 'pipe', 'pipe'],
  });
  const exited = once(child, 'exit') as Promise<[number | null, string | null]>;
  const closed = new Promise((resolve) => child.on('close', resolve));
  const chunks: Buffer[] = [];
  let errors = '';
  let written = 0;
  if (stdout) child.stdout?.setEncoding('utf8').on('data', (text: string) => stdout.write(text));
  else {
    child.stdout?.on('data', (chunk: Buffer) => {
      if ((written += chunk.length) <= outputBytes) chunks.push(chunk);
    });
  }
  child.stderr?.setEncoding('utf8').on('data', (text: string) => {
    stderr?.write(text);
    errors = (errors + text).slice(-KEPT_ERROR_LENGTH);
  });

  const deadline = performance.now() + 1000 * seconds;
  let cutShortBy = null as ProgramExit['cutShortBy'];
  let killAt = Infinity;
  const watch = setInterval(() => {
    const now = performance.now();
    const cause = isStopped?.() ? 'stop' : written > outputBytes ? 'output' : now > deadline ? 'time' : null;
    if (cause && !cutShortBy) {
      cutShortBy = cause;
      killAt = now + KILL_GRACE_MS;
      signalGroup(child.pid, 'SIGTERM');
    }
    if (now > killAt) signalGroup(child.pid, 'SIGKILL');
  }, POLL_MS);

  try {
    const [code, signal] = await exited;
    clearInterval(watch);
    signalGroup(child.pid, 'SIGKILL');
    // A descendant that has left the group could hold the pipes open for ever.
    await Promise.race([closed, sleep(KILL_GRACE_MS, undefined, { ref: false })]);
    // On a busy thread the timer can fire before the pipes have been read.
    await nextTurn();
    if (written > outputBytes) cutShortBy = 'output';
    const how = {
      time: `was ended after ${seconds.toFixed(1)} s`,
      output: `wrote more than ${outputBytes / 1e6} MB`,
      stop: 'was stopped',
      itself: signal ? `died of ${signal}` : `exited with code ${String(code)}`,
    }[cutShortBy ?? 'itself'];
    const hint = hintAtStart(command, code, errors);
    return { code, signal, how, hint, cutShortBy, stdout: Buffer.concat(chunks), errors };
  } finally {
    clearInterval(watch);
    for (const pipe of child.stdio) pipe?.destroy();
    await input.close();
  }
}

/** One line: how a program ended, and the last that it said. */
export function describeEnd(who: string, { code, signal, how, hint, errors }: ProgramExit): string {
  const lastLines = errors.trim().split('\n').slice(-3).join(' | ').slice(-300);
  const isSegfault = signal === 'SIGSEGV' || code === SHELL_SEGV_CODE;
  const advice = isSegfault
    ? 'a bad memory access, or a stack overflow: `ulimit -H -s` caps the stack'
    : hint;
  return `the ${who} ${how}${lastLines ? `, saying: ${lastLines}` : ''}${advice ? ` (${advice})` : ''}`;
}
