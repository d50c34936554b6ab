// Ratchet's search beside a hand-tuned annealer, on the same task files, or beside itself with other settings.
// It needs ../shared.
import { execFile } from 'node:child_process';
import { cpSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, dirname, join, parse } from 'node:path';
import { promisify } from 'node:util';
import { report } from '../../dist/index.js';
import { SETTINGS } from '../../dist/search/strategies/annealing/settings.js';
import { CLI, ROOT } from '../paths.js';
import { inScratchFolder, median, printHeader, printRow } from './measure.js';

/** @import { ExecFileException, ExecFileOptions } from 'node:child_process' */
/** @import { TestRow } from '../../dist/index.js' */
/** @import { Bench, Settings } from '../bench.js' */
/** @import { Argument } from './measure.js' */

/** @typedef {{ task: string, file: string, hot: number, cold: number }} Case */
/** @typedef {(run: (flags: Argument[], options?: ExecFileOptions) => Promise<unknown>) => Promise<unknown>} Search */
/** @typedef {Pick<TestRow, 'objective'> & Partial<TestRow>} Result */
/** @typedef {{ titles: string[], measure: (one: Case, limit: number, seed: number) => Promise<Result[]> }} Mode */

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
 * @param {(source: string) => string} edit Changes the copy of task.ts.
 */
function ratchet(one, seed, search, edit = (source) => source) {
  const { task } = one;
  return inScratchFolder(async (workspace) => {
    const source = readFileSync(join(SHARED, 'baseline', 'tasks', task, 'task.ts'), 'utf8');
    mkdirSync(join(workspace, 'tasks', task), { recursive: true });
    writeFileSync(join(workspace, 'tasks', task, 'task.ts'), edit(source));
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
  terms: {
    titles: ['baseline', 'terms'],
    measure(one, seconds, seed) {
      const example = () => readFileSync(join(ROOT, 'examples', one.task, 'task.ts'), 'utf8');
      return Promise.all([baseline(one, seconds, seed), ratchet(one, seed, timed(seconds), example)]);
    },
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

/**
 * Annealing's settings, with those changed that a text like `waits=false,fade.hotter=0.5` names.
 * @param {string} text
 */
function settingsFrom(text) {
  /** @type {Record<string, any>} */
  const settings = structuredClone(SETTINGS);
  for (const [path, json] of text.split(',').map((one) => one.split('='))) {
    const [outer, inner] = path.split('.');
    const [owner, name] = inner ? [settings[outer], inner] : [settings, outer];
    const value = json === 'true' || (json !== 'false' && Number(json || NaN));
    if (typeof owner?.[name] !== typeof value || Number.isNaN(value))
      throw new Error(`cannot set ${path} to ${json}; the defaults are ${JSON.stringify(SETTINGS)}`);
    owner[name] = value;
  }
  return settings;
}

/**
 * Edits a task's source to give it these settings and, if asked, a move that judges in full and changes nothing.
 * @param {object} overrides
 * @param {boolean} [hasSlowMove]
 */
function overriding(overrides, hasSlowMove) {
  const slowMove = '{ slow: { delta: () => problem.judge(input, answer) * NaN, apply() {} } }';
  return (
    /** @type {string} */ source,
  ) => `${source.replace('export default defineTask', 'export default withOverrides')}
    function withOverrides(problem) {
      const moves = (input, answer, ...rest) =>
        ({ ...problem.moves(input, answer, ...rest), ...${hasSlowMove ? slowMove : '{}'} });
      return defineTask({ ...problem, moves, cooling: () => (${JSON.stringify({ overrides })}) });
    }`;
}

/**
 * The defaults beside the settings of --set. They run in turn, so that neither slows the other.
 * @param {string} set
 * @param {Settings} flags
 * @returns {Mode}
 */
function settingsMode(set, { steps, slowMove }) {
  const edits = [SETTINGS, settingsFrom(set)].map((settings) => overriding(settings, slowMove));
  return {
    titles: ['defaults', set],
    async measure(one, limit, seed) {
      /** @type {Search} */
      const search = steps ? (run) => run(['--steps', limit, '--threads', 1]) : timed(limit);
      return [await ratchet(one, seed, search, edits[0]), await ratchet(one, seed, search, edits[1])];
    },
  };
}

/** @param {number[]} values */
function geometricMean(values) {
  return Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length);
}

/**
 * For each of a mode's titles, each seed's gap to the best known figure, in percent, and its steps.
 * @param {Case} one
 * @param {Mode} mode
 * @param {number} limit
 * @param {number[]} seeds
 */
async function resultsOf(one, { titles, measure }, limit, seeds) {
  /** @type {number[][][]} */
  const [gaps, steps] = [titles.map(() => []), titles.map(() => [])];
  for (const seed of seeds) {
    const results = await measure(one, limit, seed);
    const { bestKnown, goal } = results[results.length - 1];
    const best = Number(bestKnown);
    const sign = goal === 'maximize' ? -1 : 1;
    results.forEach(({ objective }, at) => gaps[at].push((100 * sign * (Number(objective) - best)) / best));
    results.forEach((result, at) => steps[at].push(Number(result.steps)));
  }
  return { bySeed: gaps, steps };
}

/** @type {Bench} */
export async function benchAll(_, inputs, flags) {
  const { set, seeds } = flags;
  const cases = casesNamed(inputs);
  const mode = set ? settingsMode(set, flags) : MODES[flags.mode];
  const { titles } = mode;
  if (!set && (flags.steps || flags.slowMove)) throw new Error('--steps and --slow-move need --set');
  for (const limit of flags.steps ?? flags.seconds) {
    printHeader(
      `input, ${limit} ${flags.steps ? 'steps' : 's'}`,
      ...titles,
      ...titles.slice(1).map(() => 'ratio'),
      'million steps',
    );
    /** @type {number[][]} */
    const table = [];
    for (const one of cases) {
      const { bySeed, steps } = await resultsOf(one, mode, limit, seeds);
      const gaps = bySeed.map(median);
      const ratios = gaps.slice(1).map((gap) => Math.max(gap, LEAST_GAP) / Math.max(gaps[0], LEAST_GAP));
      table.push(ratios);
      const cells = [...gaps, ...ratios].map((figure) => figure.toFixed(2));
      // A setting's effect is often within the luck of a seed, which the range shows.
      if (set)
        bySeed.forEach(
          (all, at) => (cells[at] += ` (${Math.min(...all).toFixed(2)} to ${Math.max(...all).toFixed(2)})`),
        );
      printRow(
        parse(one.file).name,
        ...cells,
        steps.map((all) => (median(all) / 1e6).toFixed(0)).join(' / '),
      );
    }
    const means = table[0].map((_, at) => geometricMean(table.map((ratios) => ratios[at])).toFixed(2));
    printRow('geometric mean', ...titles.map(() => ''), ...means);
  }
}
