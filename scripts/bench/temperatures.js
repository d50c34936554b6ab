// A C++ annealer whose temperatures Ratchet tunes, beside the same with those tuned by hand. It needs ../shared.
import { cpSync, writeFileSync } from 'node:fs';
import { join, parse } from 'node:path';
import { compare, report, run } from '../../dist/index.js';
import { ROOT } from '../paths.js';
import { inScratchFolder, median, printHeader, printRow } from './measure.js';
import { addCase, casesNamed } from './search.js';

/** @import { Parameter } from '../../dist/index.js' */
/** @import { Bench } from '../bench.js' */
/** @import { Case } from './search.js' */

/**
 * The folder that gives each task's rules, and the range of both temperatures.
 * @type {Record<string, { rules: string, range: Parameter }>}
 */
const TASKS = {
  maxcut: { rules: 'test/fixtures/maxcut-by-hand', range: { from: 0.001, to: 1000, log: true } },
  qap: { rules: 'examples/qap', range: { from: 0.1, to: 1e8, log: true } },
};
const COMPARISON = { seeds: 20, secondsEach: 2 };

/**
 * @param {string} workspace
 * @param {string} task
 * @param {{ minSeconds?: number }} settings
 */
export function addAnnealer(workspace, task, settings = {}) {
  const { rules, range } = TASKS[task];
  const folder = join(workspace, 'tasks', task);
  cpSync(join(ROOT, rules, 'task.ts'), join(folder, 'task.ts'));
  cpSync(join(import.meta.dirname, 'annealer.cpp'), join(folder, 'annealer.cpp'));
  const anneal = {
    command: ['./build/annealer', task, '{seed}', '{seconds}', '{hot}', '{cold}'],
    parameters: { hot: range, cold: range },
    ...settings,
  };
  const build = ['g++', '-O2', '-o', 'build/annealer', 'annealer.cpp'];
  writeFileSync(join(folder, 'task.json'), JSON.stringify({ build, solvers: { anneal } }));
}

/**
 * @param {string} workspace
 * @param {Case} input
 * @param {number} seconds
 * @param {number} seed
 */
async function rowOf(workspace, input, seconds, seed) {
  const { task, file, hot, cold } = input;
  addAnnealer(workspace, task);
  addCase(workspace, input);
  const options = { workspace, seed, threads: 1, onWarning: console.error };
  await run({ ...options, seconds, solvers: ['anneal'] });
  const [{ objective, bestKnown }] = (await report({ workspace })).tests;
  /** @param {number} value */
  const gapOf = (value) => ((100 * Math.abs(value - Number(bestKnown))) / Number(bestKnown)).toFixed(3);
  /** @type {[string, string]} */
  const sides = ['anneal', `anneal:hot=${hot},cold=${cold}`];
  const { tests, pValue } = await compare(task, sides, { ...options, ...COMPARISON });
  const gaps = [0, 1].map((side) => gapOf(median(tests[0].pairs.map((pair) => Number(pair[side])))));
  const tuned = Object.values(tests[0].parameters[0]).join(', ');
  return [
    parse(file).name,
    seed,
    tuned,
    `${hot}, ${cold}`,
    gapOf(Number(objective)),
    ...gaps,
    pValue.toFixed(3),
  ];
}

/**
 * Each input is tuned by itself, on one thread. `inputs` may name some of the cases.
 * @type {Bench}
 */
export async function benchAll(_, inputs, { seconds: [seconds], seeds }) {
  const wanted = casesNamed(inputs).filter(({ task }) => task in TASKS);
  printHeader('input', 'seed', 'tuned', 'by hand', "the run's gap", 'gap, tuned', 'gap, by hand', 'p');
  for (const input of wanted)
    for (const seed of seeds)
      printRow(...(await inScratchFolder((workspace) => rowOf(workspace, input, seconds, seed))));
}
