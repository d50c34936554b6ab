import { type ChildProcess, spawn } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { existsSync, readdirSync, rmSync } from 'node:fs';
import type { Socket } from 'node:net';
import { constants, tmpdir } from 'node:os';
import { join } from 'node:path';
import { isMainThread } from 'node:worker_threads';
import { makeTemporaryFolder } from '../scratch.js';
import { Fifo } from './fifo.js';
import { runScript, setUpScript } from './launcher-script.js';
import { type Ending, KILL_GRACE_MS, type Launch, type Running } from './running.js';

/** A launcher takes programs for this long. Closing one reads the process table, and so finds what they left running. */
const SERVICE_MS = 5000;
/** The watcher has this long to do its work. */
const SWEEP_MS = 2000;
/** A shell gives a signal's number plus this as the status. */
const SIGNAL_BASE = 128;
const FOLDER_PREFIX = `ratchet-pipes-${process.pid}-`;

const idle = new Set<Launcher>();

/** The watchers would do this too, but only after Ratchet has gone. */
function removeFolders(): void {
  try {
    for (const name of readdirSync(tmpdir()).filter((one) => one.startsWith(FOLDER_PREFIX)))
      rmSync(join(tmpdir(), name), { recursive: true, force: true });
  } catch {
    // It is left to them.
  }
}
if (isMainThread) process.on('exit', removeFolders);

/** A status above 128 may be the program's own exit code. The shell remarks only on a signal. */
function endingOf(status: number, remark: string): Ending {
  const signal = Object.entries(constants.signals).find(([, number]) => number === status - SIGNAL_BASE);
  return signal && remark ? { code: null, signal: signal[0] } : { code: status, signal: null };
}

/**
 * A small `sh` in a session of its own, which starts one program after another. Node cannot set a child's stack limit,
 * and takes several times as long to start one, since it must first fork its own large process.
 */
class Launcher {
  private readonly folder = makeTemporaryFolder(FOLDER_PREFIX);
  private readonly shell: ChildProcess = spawn('/bin/sh', ['-s'], {
    cwd: '/',
    detached: true,
    stdio: ['pipe', 'pipe', 'ignore', 'pipe'],
  });
  private readonly watcher = this.shell.stdio[3] as Socket;
  private readonly swept = new Promise((resolve) => this.watcher.resume().on('close', resolve));
  private readonly retirement = setTimeout(() => this.retire(), SERVICE_MS).unref();
  private pipes: Fifo[] = [];
  private isRetired = false;
  /** What the shell has printed since it was last given a script. */
  private said = '';
  private onEnd: (ending: Ending) => void = () => undefined;

  constructor() {
    const { shell } = this;
    for (const pipe of shell.stdio) (pipe as Socket | null)?.on('error', () => undefined).unref();
    shell.stdout?.setEncoding('utf8').on('data', (text: string) => {
      const report = /status (\d+)\n$/.exec((this.said += text));
      if (report) this.onEnd(endingOf(Number(report[1]), this.said.slice(0, report.index)));
    });
    const onGone = (): void => {
      this.retire();
      this.onEnd({ code: null, signal: 'SIGKILL' });
    };
    shell.on('exit', onGone).on('error', onGone).unref();
  }

  async setUp(): Promise<this> {
    const { code } = await this.execute(setUpScript(process.platform, randomUUID(), this.folder));
    if (code !== 0) {
      await this.close();
      throw new Error(`/bin/sh could not make a pipe in ${tmpdir()}: ${this.said.split('\n')[0]}`);
    }
    this.pipes = ['out', 'err'].map((name) => new Fifo(join(this.folder, name)));
    return this;
  }

  start(launch: Launch): Running {
    const [out, err] = this.pipes;
    out.listen(launch.onOutput);
    err.listen(launch.onErrors);
    let killing: NodeJS.Timeout | undefined;
    let hasEnded = false;
    const ended = this.execute(runScript(launch, out.path, err.path)).then(async (ending) => {
      hasEnded = true;
      clearTimeout(killing);
      const isClean = [out.drain(), err.drain()].every(Boolean);
      // Something may have cleared the temporary folder.
      if (isClean && !this.isRetired && existsSync(out.path)) idle.add(this);
      else await this.close();
      return ending;
    });
    const end = (): boolean => {
      if (hasEnded) return false;
      this.retire();
      this.watcher.write('\n');
      killing = setTimeout(() => void this.sweep(), KILL_GRACE_MS);
      return true;
    };
    return { ended, end };
  }

  private execute(script: string): Promise<Ending> {
    this.said = '';
    this.shell.stdin?.write(script);
    this.shell.ref();
    return new Promise<Ending>((resolve) => (this.onEnd = resolve)).finally(() => this.shell.unref());
  }

  private retire(): void {
    this.isRetired = true;
    clearTimeout(this.retirement);
    if (idle.delete(this)) void this.close();
  }

  /** Kills the launcher with all that it started. */
  private async sweep(): Promise<void> {
    this.watcher.end();
    let timer: NodeJS.Timeout | undefined;
    await Promise.race([this.swept, new Promise((resolve) => (timer = setTimeout(resolve, SWEEP_MS)))]);
    clearTimeout(timer);
    try {
      if (this.shell.pid) process.kill(-this.shell.pid, 'SIGKILL');
    } catch {
      // The group has gone, as it should have.
    }
  }

  private async close(): Promise<void> {
    this.retire();
    for (const pipe of this.pipes.splice(0)) pipe.close();
    await this.sweep();
    for (const pipe of this.shell.stdio) pipe?.destroy();
    rmSync(this.folder, { recursive: true, force: true });
  }
}

export async function startByLauncher(launch: Launch): Promise<Running> {
  const launcher = [...idle].pop() ?? (await new Launcher().setUp());
  idle.delete(launcher);
  return launcher.start(launch);
}
