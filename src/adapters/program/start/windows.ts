import { type ChildProcess, spawn } from 'node:child_process';
import { once } from 'node:events';
import { closeSync, openSync } from 'node:fs';
import { setImmediate as nextTurn, setTimeout as sleep } from 'node:timers/promises';
import { spawn as spawnThroughCmd } from 'cross-spawn';
import { type Ending, KILL_GRACE_MS, type Launch, type Running } from './running.js';
import { killOrphans, killTree } from './windows-tree.js';

/** A program that dies of an exception exits with its code. All from this one on are such, but for -1, -2 and so on. */
const EXCEPTION_CODES = { from: 0x8000_0000, to: 0xf000_0000 };
const EXCEPTIONS = new Map([
  [0xc000_0005, 'an access violation'],
  [0xc000_001d, 'an illegal instruction'],
  [0xc000_0094, 'a division by zero'],
  [0xc000_00fd, 'a stack overflow'],
  [0xc000_0135, 'a missing DLL'],
  [0xc000_0139, 'a wrong version of a DLL'],
  [0xc000_013a, 'Ctrl-C'],
  [0xc000_0374, 'a corrupted heap'],
  [0xc000_0409, 'an abort'],
]);

function endingOf(code: number | null, signal: string | null): Ending {
  if (code === null || code < EXCEPTION_CODES.from || code >= EXCEPTION_CODES.to) return { code, signal };
  return { code: null, signal: EXCEPTIONS.get(code) ?? `exception 0x${code.toString(16).toUpperCase()}` };
}

/** The program must be given by its full path. */
export async function startOnWindows(launch: Launch): Promise<Running> {
  const [program, ...words] = launch.command;
  const input = openSync(launch.stdin, 'r');
  const began = Date.now();
  let child: ChildProcess;
  try {
    // Only cmd.exe can run a batch file. cross-spawn quotes the arguments so that it leaves them alone.
    child = (/\.(cmd|bat)$/i.test(program) ? spawnThroughCmd : spawn)(program, words, {
      cwd: launch.folder,
      env: launch.env && { ...process.env, ...launch.env },
      stdio: [input, 'pipe', 'pipe'],
    });
  } finally {
    closeSync(input);
  }
  child.stdout?.on('data', launch.onOutput);
  child.stderr?.on('data', launch.onErrors);
  const closed = new Promise((resolve) => child.on('close', resolve));
  await once(child, 'spawn');
  const pid = Number(child.pid);
  let killing: Promise<unknown> | undefined;
  const ended = once(child, 'exit').then(async ([code, signal]) => {
    const exitedAt = Date.now();
    await killing;
    // A descendant could hold the pipes open for ever.
    await Promise.race([closed, sleep(KILL_GRACE_MS, undefined, { ref: false })]);
    // On a busy thread the timer can fire before the pipes have been read.
    await nextTurn();
    if (!child.stdout?.closed || !child.stderr?.closed) await killOrphans(pid, began, exitedAt);
    for (const pipe of child.stdio) pipe?.destroy();
    return endingOf(code as number | null, signal as string | null);
  });
  const end = (): boolean => {
    if (child.exitCode !== null) return false;
    killing = killTree(pid).then(() => child.kill());
    return true;
  };
  return { ended, end };
}
