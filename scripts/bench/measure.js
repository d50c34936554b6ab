import { spawnSync } from 'node:child_process';
import { copyFileSync, existsSync, mkdirSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, parse } from 'node:path';
import { Registry } from '../../dist/tasks/registry.js';
import { CLI } from '../paths.js';

/** @typedef {string | number} Argument */
/** @typedef {string | number | boolean | null | undefined} Cell */

const REPORT_PEAK = `data:text/javascript,process.on('exit',()=>console.error('peak',process.resourceUsage().maxRSS))`;

/**
 * Runs a command to its end. The shell's `times` gives the CPU time of the whole process, all threads included.
 * @param {string[]} command
 */
export function measure(command) {
  const began = performance.now();
  const { status, stdout, stderr } = spawnSync(
    'sh',
    ['-c', '"$@"; code=$?; times >&2; exit $code', 'sh', ...command],
    {
      encoding: 'utf8',
      maxBuffer: Infinity,
    },
  );
  const wall = (performance.now() - began) / 1000;
  if (status !== 0) throw new Error(`${command.join(' ')} ended with ${status}:\n${stderr}`);
  const times = [...stderr.matchAll(/(\d+)m([\d.]+)s/g)].slice(-2);
  const cpu = times.reduce((sum, [, minutes, seconds]) => sum + 60 * Number(minutes) + Number(seconds), 0);
  return { stdout, wall, cpu, megabytes: Number(/^peak (\d+)$/m.exec(stderr)?.[1]) / 1024 };
}

/** @param {Argument[]} args */
export function measureRatchet(...args) {
  return measure([process.execPath, '--import', REPORT_PEAK, CLI, ...args.map(String)]);
}

/**
 * @param {string} workspace
 * @param {number} seconds
 * @param {number} threads
 * @param {number} seed
 */
export function measureRun(workspace, seconds, threads, seed) {
  return measureRatchet(
    'run',
    '--workspace',
    workspace,
    '--time',
    `${seconds}s`,
    '--threads',
    threads,
    '--seed',
    seed,
  );
}

/**
 * @template Result
 * @param {(folder: string) => Result | Promise<Result>} use
 */
export async function inScratchFolder(use) {
  const folder = mkdtempSync(join(tmpdir(), 'ratchet-bench-'));
  try {
    return await use(folder);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

/**
 * Puts an input, and its reference file if it has one, into a workspace.
 * @param {string} workspace
 * @param {string} task
 * @param {string} input
 */
export async function addInput(workspace, task, input, newName = parse(input).name) {
  const { dir, name } = parse(input);
  const folder = join(workspace, 'inputs', task);
  const { referenceExtension } = await new Registry().load(task);
  const reference = join(dir, name + referenceExtension);
  mkdirSync(folder, { recursive: true });
  copyFileSync(input, join(folder, `${newName}.in`));
  if (existsSync(reference)) copyFileSync(reference, join(folder, newName + referenceExtension));
}

/** @param {number[]} values */
export function median(values) {
  const sorted = values.toSorted((left, right) => left - right);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

/**
 * A Markdown row, ready for docs/.
 * @param {Cell[]} cells
 */
export function printRow(...cells) {
  console.log(`| ${cells.join(' | ')} |`);
}

/** @param {Cell[]} titles */
export function printHeader(...titles) {
  printRow(...titles);
  printRow(...titles.map(() => '---'));
}
