// Ratchet's search beside a hand-tuned annealer, on the same task files. It needs ../shared.
import { execFile } from 'node:child_process';
import { cpSync } from 'node:fs';
import { basename, dirname, join, parse } from 'node:path';
import { promisify } from 'node:util';
import { report } from '../../dist/index.js';
import { CLI, ROOT } from '../paths.js';
import { inScratchFolder, median, printHeader, printRow } from './measure.js';

/** @import { ExecFileException, ExecFileOptions } from 'node:child_process' */
/** @import { TestRow } from '../../dist/index.js' */
/** @import { Bench, Settings } from '../bench.js' */
/** @import { Argument } from './measure.js' */

/** @typedef {{ task: string, file: string, hot: number, cold: number }} Case */
/** @typedef {(run: (flags: Argument[], options?: ExecFileOptions) => Promise<unknown>) => Promise<unknown>} Search */
/** @typedef {Pick<TestRow, 'objective'> & Partial<TestRow>} Result */
/** @typedef {{ titles: string[], measure: (one: Case, seconds: number, seed: number) => Promise<Result[]> }} Mode */

const SHARED = join(ROOT, '..', 'shared');
/** The baseline's temperatures were tuned by hand for each input. */
const CASES = [
  { task: 'maxcut', file: 'gset/G14.txt', hot: 0.8, cold: 0.12 },
  { task: 'maxcut', file: 'gset/G22.txt', hot: 1.6, cold: 0.2 },
  { task: 'maxcut', file: 'gset/G55.txt', hot: 0.9, cold: 0.15 },
  { task: 'maxcut', file: 'gset/G81.txt', hot: 0.9, cold: 0.15 },
  { task: 'qap', file: 'qaplib/tai50a.dat', hot: 6000, cold: 2000 },
  { task: 'qap', file: 'qaplib/sko100a.dat', hot: 160, cold: 4 },
  { task: 'qap', file: 'qaplib/tai100b.dat', hot: 4e6, cold: 1e4 },
  { task: 'videos', file: 'contests/videos/videos_worth_spreading.in', hot: 0.3, cold: 0.02 },
];
/** In percent. Smaller gaps are mostly luck, and count as this. */
const LEAST_GAP = 0.1;
const SIGINT_EXIT = 130;

/**
 * With no inputs, all the cases.
 * @param {string[]} inputs
 */
export function casesNamed(inputs) {
  const names = inputs.map((input) => parse(input).name);
  return CASES.filter(({ file }) => names.length === 0 || names.includes(parse(file).name));
}

/**
 * Puts a case's input, and the best known figures beside it, into a workspace.
 * @param {string} workspace
 * @param {Case} one
 */
export function addCase(workspace, { task, file }) {
  for (const path of [file, join(dirname(file), 'best-known.csv')])
    cpSync(join(SHARED, 'data', path), join(workspace, 'inputs', task, basename(path)));
}

/**
 * @param {Argument[]} args
 * @param {ExecFileOptions} [options]
 */
function node(args, options) {
  return promisify(execFile)(process.execPath, args.map(String), { cwd: ROOT, ...options, encoding: 'utf8' });
}

/**
 * @param {Case} one
 * @param {number} seconds
 * @param {number} seed
 * @returns {Promise<Result>}
 */
async function baseline({ task, file, hot, cold }, seconds, seed) {
  const [program, taskFile] = ['anneal.mjs', `tasks/${task}/task.ts`].map((one) =>
    join(SHARED, 'baseline', one),
  );
  const { stdout } = await node([program, taskFile, join(SHARED, 'data', file), seconds, hot, cold, seed]);
  return JSON.parse(stdout);
}

/**
 * Makes a workspace for one case, lets `search` run Ratchet in it, and gives the test's row of the report.
 * @param {Case} one
 * @param {number} seed
 * @param {Search} search
 */
function ratchet(one, seed, search) {
  const { task } = one;
  return inScratchFolder(async (workspace) => {
    cpSync(join(SHARED, 'baseline', 'tasks', task), join(workspace, 'tasks', task), { recursive: true });
    addCase(workspace, one);
    await search((flags, options) =>
      node([CLI, 'run', '--workspace', workspace, '--seed', seed, ...flags], options),
    );
    return (await report({ workspace })).tests[0];
  });
}

/**
 * @param {number} seconds
 * @returns {Search}
 */
function timed(seconds, { threads = 1, runs = 1 } = {}) {
  return async (run) => {
    for (let done = 0; done < runs; done++) await run(['--time', `${seconds}s`, '--threads', threads]);
  };
}

/**
 * @param {number} seconds
 * @returns {Search}
 */
function interrupted(seconds) {
  return (run) =>
    run(['--threads', 1], { timeout: 1000 * seconds, killSignal: 'SIGINT' }).catch(
      (/** @type {ExecFileException} */ error) => {
        if (error.code !== SIGINT_EXIT) throw error;
      },
    );
}

/**
 * Each gives the results to compare, the yardstick first. At most two threads search at a time.
 * @type {Record<Settings['mode'], Mode>}
 */
const MODES = {
  deadline: {
    titles: ['baseline', 'Ratchet'],
    measure: (one, seconds, seed) =>
      Promise.all([baseline(one, seconds, seed), ratchet(one, seed, timed(seconds))]),
  },
  resumed: {
    titles: ['baseline', 'no deadline', 'four runs'],
    measure: async (one, seconds, seed) => [
      await baseline(one, seconds, seed),
      ...(await Promise.all([
        ratchet(one, seed, interrupted(4 * seconds)),
        ratchet(one, seed, timed(seconds, { runs: 4 })),
      ])),
    ],
  },
  threads: {
    titles: ['one thread', 'two threads'],
    measure: async (one, seconds, seed) => [
      await ratchet(one, seed, timed(seconds)),
      await ratchet(one, seed, timed(seconds, { threads: 2 })),
    ],
  },
};

/** @param {number[]} values */
function geometricMean(values) {
  return Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length);
}

/**
 * The median gap to the best known figure, in percent, for each of a mode's titles.
 * @param {Case} one
 * @param {Mode} mode
 * @param {number} seconds
 * @param {number[]} seeds
 */
async function gapsOf(one, { titles, measure }, seconds, seeds) {
  /** @type {number[][]} */
  const gaps = titles.map(() => []);
  for (const seed of seeds) {
    const results = await measure(one, seconds, seed);
    const { bestKnown, goal } = results[results.length - 1];
    const best = Number(bestKnown);
    const sign = goal === 'maximize' ? -1 : 1;
    results.forEach(({ objective }, at) => gaps[at].push((100 * sign * (Number(objective) - best)) / best));
  }
  return gaps.map(median);
}

/** @type {Bench} */
export async function benchAll(_, inputs, { seconds: limits, seeds, mode }) {
  const cases = casesNamed(inputs);
  const { titles } = MODES[mode];
  for (const seconds of limits) {
    printHeader(`input, ${seconds} s`, ...titles, ...titles.slice(1).map(() => 'ratio'));
    /** @type {number[][]} */
    const table = [];
    for (const one of cases) {
      const gaps = await gapsOf(one, MODES[mode], seconds, seeds);
      const ratios = gaps.slice(1).map((gap) => Math.max(gap, LEAST_GAP) / Math.max(gaps[0], LEAST_GAP));
      table.push(ratios);
      printRow(parse(one.file).name, ...[...gaps, ...ratios].map((figure) => figure.toFixed(2)));
    }
    const means = table[0].map((_, at) => geometricMean(table.map((ratios) => ratios[at])).toFixed(2));
    printRow('geometric mean', ...titles.map(() => ''), ...means);
  }
}
