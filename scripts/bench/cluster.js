import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { join, parse } from 'node:path';
import { CLI, ROOT } from '../paths.js';
import { freePort, startRedis } from '../redis.js';
import { addInput, inScratchFolder, measureRatchet, median, printHeader, printRow } from './measure.js';

/** @import { TestRecord } from '../../dist/model/record.js' */
/** @import { Bench } from '../bench.js' */
/** @import { Argument } from './measure.js' */

/** @typedef {{ cpu: number, steps: number, slices: number }} Cost */

const SAMPLE = join(ROOT, 'inputs', 'katamari', 'sample.in');
/** Each test of each copy gets one very short slice, so that the coordinator's part stands out. */
const BURST = { copies: 40, steps: 1000 };

/**
 * @param {number} count
 * @param {(flags: Argument[]) => Promise<void>} use
 */
async function withWorkers(count, use) {
  const port = await freePort();
  const redis = await startRedis(port);
  const url = `redis://127.0.0.1:${port}`;
  const workers = Array.from({ length: count }, () =>
    spawn(process.execPath, [CLI, 'worker', '--redis', url, '--threads', '1'], {
      stdio: ['ignore', 'ignore', 'pipe'],
    }),
  );
  try {
    // A worker's first message says that it is waiting for a run.
    await Promise.all(workers.map(({ stderr }) => once(stderr, 'data')));
    await use(['--redis', url, '--threads', 0]);
  } finally {
    for (const worker of workers) worker.kill('SIGKILL');
    await redis.stop();
  }
}

/**
 * @param {string} workspace
 * @param {string} name
 * @param {'steps' | 'slices'} field
 */
function totalOf(workspace, name, field) {
  /** @type {{ tests: { record: TestRecord }[] }} */
  const { tests } = JSON.parse(readFileSync(join(workspace, 'scores', 'katamari', `${name}.json`), 'utf8'));
  return tests.reduce((sum, { record }) => sum + record[field], 0);
}

/**
 * A run on copies of an input, after first answers. Its CPU time is counted beyond that of starting and stopping.
 * @param {string} input
 * @param {number} copies
 * @param {Argument[]} executor
 * @param {Argument[]} limits
 */
function runOn(input, copies, executor, ...limits) {
  return inScratchFolder(async (workspace) => {
    const names = Array.from({ length: copies }, (_, copy) => `${parse(input).name}-${copy}`);
    for (const name of names) await addInput(workspace, 'katamari', input, name);
    /** @param {Argument[]} flags */
    const run = (...flags) => measureRatchet('run', '--workspace', workspace, ...executor, ...flags).cpu;
    run('--steps', 0);
    const idle = run('--steps', 0);
    const cpu = run(...limits) - idle;
    /** @param {'steps' | 'slices'} field */
    const total = (field) => names.reduce((sum, name) => sum + totalOf(workspace, name, field), 0);
    return { cpu, steps: total('steps'), slices: total('slices') };
  });
}

/**
 * @param {string} name
 * @param {Cost[]} runs
 */
function printCost(name, runs) {
  /** @param {(run: Cost) => number} pick */
  const of = (pick) => median(runs.map(pick));
  const msPerSlice = of(({ cpu, slices }) => (1000 * cpu) / slices);
  printRow(
    name,
    of(({ slices }) => slices),
    of(({ cpu }) => cpu).toFixed(2),
    msPerSlice.toFixed(1),
  );
}

/**
 * Search steps of one-thread workers beside those of as many local threads, and what the coordinator spends.
 * @type {Bench}
 */
export function benchAll(_, [input = SAMPLE], { seconds: [seconds], seeds, threads }) {
  return withWorkers(threads, async (remote) => {
    /** @type {Cost[][]} */
    const [timed, bursts] = [[], []];
    printHeader('seed', 'local M steps', 'workers M steps', 'share');
    for (const seed of seeds) {
      const limits = ['--time', `${seconds}s`, '--seed', seed];
      const here = await runOn(input, 1, ['--threads', threads], ...limits);
      const there = await runOn(input, 1, remote, ...limits);
      const share = `${((100 * there.steps) / here.steps).toFixed(1)}%`;
      printRow(seed, (here.steps / 1e6).toFixed(0), (there.steps / 1e6).toFixed(0), share);
      timed.push(there);
      bursts.push(await runOn(input, BURST.copies, remote, '--steps', BURST.steps, '--seed', seed));
    }
    console.log();
    printHeader('run', 'slices', 'coordinator CPU-s', 'ms a slice');
    printCost(`${seconds} s`, timed);
    printCost('burst', bursts);
  });
}
