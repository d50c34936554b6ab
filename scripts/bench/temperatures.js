// A C++ annealer whose temperatures Ratchet tunes, beside the same with those tuned by hand. It needs ../shared.
import { cpSync, writeFileSync } from 'node:fs';
import { basename, dirname, join, parse } from 'node:path';
import { compare, report, run } from '../../dist/index.js';
import { ROOT } from '../paths.js';
import { inScratchFolder, median, printHeader, printRow } from './measure.js';
import { CASES, SHARED } from './search.js';

/** @import { Parameter } from '../../dist/index.js' */
/** @import { Bench } from '../bench.js' */
/** @import { Case } from './search.js' */

/**
 * The example that gives each task's rules, and the range of both temperatures.
 * @type {Record<string, { example: string, range: Parameter }>}
 */
const TASKS = {
  maxcut: { example: 'module', range: { from: 0.001, to: 1000, log: true } },
  qap: { example: 'qap', range: { from: 0.1, to: 1e8, log: true } },
};
const COMPARISON = { seeds: 7, secondsEach: 2 };

/**
 * @param {string} workspace
 * @param {string} task
 * @param {{ minSeconds?: number }} settings
 */
export function addAnnealer(workspace, task, settings = {}) {
  const { example, range } = TASKS[task];
  const folder = join(workspace, 'tasks', task);
  cpSync(join(ROOT, 'examples', example, 'task.ts'), join(folder, 'task.ts'));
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
 * @param {string} task
 * @param {Case[]} cases
 */
function addInputs(workspace, task, cases) {
  for (const file of [...cases.map((one) => one.file), join(dirname(cases[0].file), 'best-known.csv')])
    cpSync(join(SHARED, 'data', file), join(workspace, 'inputs', task, basename(file)));
}

/**
 * @param {string} workspace
 * @param {string} task
 * @param {Case[]} cases
 * @param {number} seconds
 * @param {number} seed
 */
async function rowsOf(workspace, task, cases, seconds, seed) {
  addAnnealer(workspace, task);
  addInputs(workspace, task, cases);
  const options = { workspace, seed, threads: 1, onWarning: console.error };
  await run({ ...options, seconds, solvers: ['anneal'] });
  const rows = [];
  for (const { file, hot, cold } of cases) {
    const label = `${task}/${parse(file).name}`;
    const [{ objective, bestKnown, solvers }] = (await report({ workspace, selectors: [label] })).tests;
    /** @param {number} value */
    const gapOf = (value) => ((100 * Math.abs(value - Number(bestKnown))) / Number(bestKnown)).toFixed(2);
    /** @type {[string, string]} */
    const sides = ['anneal', `anneal:hot=${hot},cold=${cold}`];
    const { tests, pValue } = await compare(label, sides, { ...options, ...COMPARISON });
    const gaps = [0, 1].map((side) => gapOf(median(tests[0].pairs.map((pair) => Number(pair[side])))));
    const tuned = Object.values(tests[0].parameters[0]).join(', ');
    rows.push([
      label,
      solvers[0].trials,
      tuned,
      `${hot}, ${cold}`,
      gapOf(Number(objective)),
      ...gaps,
      pValue.toFixed(2),
    ]);
  }
  return rows;
}

/**
 * The two tasks run side by side, on a thread each. `inputs` may name some of the cases.
 * @type {Bench}
 */
export async function benchAll(_, inputs, { seconds: [seconds], seeds }) {
  const names = inputs.map((input) => parse(input).name);
  const wanted = CASES.filter(({ file }) => names.length === 0 || names.includes(parse(file).name));
  /** @param {string} task */
  const casesOf = (task) => wanted.filter((one) => one.task === task);
  const tasks = Object.keys(TASKS).filter((task) => casesOf(task).length > 0);
  for (const seed of seeds) {
    const rows = await Promise.all(
      tasks.map((task) =>
        inScratchFolder((workspace) => rowsOf(workspace, task, casesOf(task), seconds, seed)),
      ),
    );
    printHeader(
      `seed ${seed}`,
      'trials',
      'tuned',
      'by hand',
      "the run's gap",
      'gap, tuned',
      'gap, by hand',
      'p',
    );
    for (const row of rows.flat()) printRow(...row);
  }
}
