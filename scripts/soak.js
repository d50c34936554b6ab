// `node scripts/soak.js MINUTES [KATAMARI_INPUT...]`: one long run on the samples, watched through Linux's /proc.
// With `--from WORKSPACE`, it runs on a copy of that instead of the samples. `--threads` is the run's.
import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { parseArgs } from 'node:util';
import { addInput, inScratchFolder, measureRatchet, printHeader, printRow } from './bench/measure.js';
import { CLI, ROOT } from './paths.js';

/** @import { ChildProcess } from 'node:child_process' */

const LOOKS = 10;
const TICKS_PER_SECOND = 100;

const { values: flags, positionals } = parseArgs({
  options: { from: { type: 'string' }, threads: { type: 'string', default: `${availableParallelism()}` } },
  allowPositionals: true,
});
const [minutes = '30', ...inputs] = positionals;

/** @param {ChildProcess} run */
function cpuSecondsOf({ pid }) {
  const [user, system] = readFileSync(`/proc/${pid}/stat`, 'utf8').split(' ').slice(13, 15);
  return (Number(user) + Number(system)) / TICKS_PER_SECOND;
}

/** @param {ChildProcess} run */
function megabytesOf({ pid }) {
  const match = /VmRSS:\s+(\d+)/.exec(readFileSync(`/proc/${pid}/status`, 'utf8'));
  assert.ok(match, 'the run ended by itself');
  return Number(match[1]) / 1024;
}

/** @param {string} folder */
function kilobytesIn(folder) {
  /** @param {string} name */
  const sizeOf = (name) => statSync(join(folder, name), { throwIfNoEntry: false })?.size ?? 0;
  return (
    readdirSync(folder, { recursive: true, encoding: 'utf8' })
      .filter((name) => name.includes('.'))
      .reduce((sum, name) => sum + sizeOf(name), 0) / 1000
  );
}

await inScratchFolder(async (workspace) => {
  if (flags.from) cpSync(flags.from, workspace, { recursive: true });
  else cpSync(join(ROOT, 'inputs'), join(workspace, 'inputs'), { recursive: true });
  for (const input of inputs) await addInput(workspace, 'katamari', input);
  const run = spawn(process.execPath, [CLI, 'run', '--workspace', workspace, '--threads', flags.threads], {
    stdio: ['ignore', 'inherit', 'ignore'],
  });
  const interval = (60 * Number(minutes)) / LOOKS;
  printHeader('minute', 'MB', 'threads busy', 'scores/ kB');
  for (let look = 1, cpuBefore = 0; look <= LOOKS; look++) {
    await sleep(1000 * interval);
    const cpu = cpuSecondsOf(run);
    const busy = (100 * (cpu - cpuBefore)) / interval / Number(flags.threads);
    cpuBefore = cpu;
    printRow(
      (look * interval) / 60,
      megabytesOf(run).toFixed(0),
      `${busy.toFixed(1)}%`,
      kilobytesIn(join(workspace, 'scores')).toFixed(0),
    );
  }
  const interrupted = performance.now();
  run.kill('SIGINT');
  assert.equal((await once(run, 'exit'))[0], 130);
  console.log(`Ctrl-C took ${((performance.now() - interrupted) / 1000).toFixed(2)} s`);
  console.log(`report took ${measureRatchet('report', '--workspace', workspace).wall.toFixed(2)} s`);
});
