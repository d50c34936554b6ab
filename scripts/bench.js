// `npm run bench`. docs/benchmarks.md explains the flags and holds the current figures.
import { resolve } from 'node:path';
import './setup.js';

const { default: yargs } = await import('yargs');
const { BUILT_IN } = await import('../dist/tasks/registry.js');
const TASK_NAMES = [...BUILT_IN.keys()];
/** Each has a file in bench/. The other tasks share exact.js. */
const SUBJECTS = [
  'katamari',
  'assembly',
  'workspace',
  'inputs',
  'module',
  'search',
  'example',
  'cluster',
  'limits',
  'tuning',
  'solvers',
  'temperatures',
  'terms',
  'scaling',
];
const MODES = /** @type {const} */ (['deadline', 'terms', 'resumed', 'threads']);
/** @param {string} text */
const numbers = (text) => (text ? text.split(',').map(Number) : []);

const flags = yargs(process.argv.slice(2))
  .scriptName('npm run bench --')
  .command('$0 [task] [inputs..]', 'Measure one task on the given inputs, or on generated ones')
  .positional('task', { choices: [...new Set([...TASK_NAMES, ...SUBJECTS])] })
  .options({
    seconds: { describe: "Ratchet's wall-time limits", type: 'string', default: '3', coerce: numbers },
    seeds: { type: 'string', default: '1,2,3', coerce: numbers },
    threads: { type: 'number', default: 2 },
    baseline: {
      describe: 'A command with {input}, {seconds} or {secondsPerTest}, and {seed}',
      type: 'string',
    },
    'baseline-seconds': {
      describe: "The baseline's limits; by default, equal CPU time",
      type: 'string',
      coerce: numbers,
    },
    mode: {
      describe: 'For search: what to compare',
      choices: MODES,
      default: MODES[0],
    },
    set: {
      describe: "For search: annealing's settings to compare, as in waits=false,fade.hotter=0.5",
      type: 'string',
    },
    steps: {
      describe: 'With --set: limits in steps, in place of --seconds. For terms: the changes to make',
      type: 'string',
      coerce: numbers,
    },
    'slow-move': { describe: 'With --set: add a slow move that earns nothing', type: 'boolean' },
    example: { describe: 'For example and scaling: a folder of examples/', type: 'string' },
    workers: {
      describe: 'For scaling: how many to simulate',
      type: 'string',
      default: '1,16,64',
      coerce: numbers,
    },
    sizes: { describe: 'For inputs: how many', type: 'string', default: '1000,10000', coerce: numbers },
    plot: { describe: 'Write an SVG plot here', type: 'string' },
    keep: { describe: "Keep each run's workspace in this folder", type: 'string' },
  })
  .strict()
  .version(false)
  .parseSync();

const baselineSeconds = flags.baseline
  ? (flags.baselineSeconds ?? flags.seconds.map((limit) => limit * flags.threads))
  : [];
const settings = { ...flags, baselineSeconds };
/** @typedef {typeof settings} Settings */
/** @typedef {(task: string, inputs: string[], settings: Settings) => Promise<void>} Bench */

const inputs = /** @type {string[]} */ (flags.inputs ?? []).map((input) => resolve(input));
for (const task of flags.task ? [flags.task] : TASK_NAMES) {
  /** @type {{ benchAll: Bench }} */
  const { benchAll } = await import(`./bench/${SUBJECTS.includes(task) ? task : 'exact'}.js`);
  await benchAll(task, inputs, settings);
  console.log();
}
