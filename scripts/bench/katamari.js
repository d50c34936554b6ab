import { cpSync, writeFileSync } from 'node:fs';
import { join, parse } from 'node:path';
import { check, report } from '../../dist/index.js';
import { readInput, timeOf } from '../../dist/tasks/katamari/instance.js';
import { pointsFor } from '../../dist/tasks/katamari/score.js';
import { Graph } from '../../dist/tasks/katamari/search/graph.js';
import { nearestEdibleOrder } from '../../dist/tasks/katamari/search/greedy.js';
import { readSource } from '../../dist/store/files/reading.js';
import { ROOT } from '../paths.js';
import { addInput, inScratchFolder, measure, measureRun, median, printHeader, printRow } from './measure.js';

/** @import { TestRow } from '../../dist/index.js' */
/** @import { Bench, Settings } from '../bench.js' */

/** @typedef {{ solver: string, limit: number, cpu: number, megabytes: number, tests: TestRow[] }} Run */
/** @typedef {Run & { times: number[], points: number }} ScoredRun */

const SAMPLES = [join(ROOT, 'inputs', 'katamari', 'sample.in')];

/**
 * @param {string} input
 * @param {number} seconds
 * @param {number} seed
 * @param {Settings} settings
 */
function runRatchet(input, seconds, seed, { threads, keep }) {
  return inScratchFolder(async (workspace) => {
    await addInput(workspace, 'katamari', input);
    const cost = measureRun(workspace, seconds, threads, seed);
    if (keep)
      cpSync(workspace, join(keep, `${parse(input).name}-${seconds}s-seed${seed}`), { recursive: true });
    return { solver: 'ratchet', limit: seconds, ...cost, tests: (await report({ workspace })).tests };
  });
}

/**
 * @param {string} input
 * @param {number} seconds
 * @param {number} seed
 * @param {number} testCount
 * @param {string} baseline
 */
function runBaseline(input, seconds, seed, testCount, baseline) {
  return inScratchFolder(async (folder) => {
    /** @type {Record<string, string | number>} */
    const values = { input, seed, seconds, secondsPerTest: seconds / testCount };
    const cost = measure(
      baseline
        .split(' ')
        .map((word) => word.replace(/\{(\w+)\}/g, (_, /** @type {string} */ name) => String(values[name]))),
    );
    writeFileSync(join(folder, 'answer'), cost.stdout);
    const { tests } = await check('katamari', input, join(folder, 'answer'));
    return { solver: 'baseline', limit: seconds, ...cost, tests };
  });
}

/**
 * Where t_opt is estimated, every run is scored by the best estimate of any.
 * @param {Run[]} runs
 * @returns {ScoredRun[]}
 */
function scoreAlike(runs) {
  const tOpts = runs[0].tests.map((_, index) =>
    Math.min(...runs.map(({ tests }) => Number(tests[index].reference?.tOpt ?? Infinity))),
  );
  return runs.map((run) => {
    const times = run.tests.map(({ objective }) => Number(objective ?? Infinity));
    const points = times.reduce((sum, time, index) => sum + pointsFor(time, tOpts[index]), 0);
    return { ...run, times, points };
  });
}

/**
 * @param {ScoredRun[]} group
 * @param {string} mark
 */
function summarise(group, mark) {
  /** @param {(run: ScoredRun) => number} pick */
  const of = (pick) => median(group.map(pick));
  const { solver, limit } = group[0];
  const summary = { solver, cpu: of((run) => run.cpu), points: of((run) => run.points) };
  const megabytes = of((run) => run.megabytes);
  printRow(
    solver,
    `${limit} s`,
    summary.cpu.toFixed(1),
    Number.isNaN(megabytes) ? '' : megabytes.toFixed(0),
    mark + summary.points.toFixed(3),
    group.map((run) => run.points.toFixed(3)).join(' '),
    group[0].times.map((_, test) => of((run) => run.times[test]).toFixed(0)).join(' '),
  );
  return summary;
}

/**
 * Points and times against CPU-seconds, each run from an empty workspace.
 * @param {string} input
 * @param {Settings} settings
 */
async function bench(input, settings) {
  const instances = readInput(readSource(input));
  /** @type {Run[]} */
  const unscored = [];
  // The solvers alternate, so that a noisy spell of the machine falls on both.
  for (const seed of settings.seeds) {
    for (const seconds of settings.seconds) unscored.push(await runRatchet(input, seconds, seed, settings));
    if (!settings.baseline) continue;
    for (const seconds of settings.baselineSeconds)
      unscored.push(await runBaseline(input, seconds, seed, instances.length, settings.baseline));
  }

  /** @type {Map<string, ScoredRun[]>} */
  const groups = new Map();
  for (const run of scoreAlike(unscored)) {
    const key = `${run.solver} ${run.limit}`;
    groups.set(key, [...(groups.get(key) ?? []), run]);
  }
  const runs = [...groups.values()].flat();
  const mark = runs.some(({ tests }) => tests.some(({ reference }) => reference?.kind === 'estimated'))
    ? '~'
    : '';
  console.log(`\n${parse(input).base}\n`);
  printHeader(
    'solver',
    'limit',
    'CPU-s',
    'MB',
    'median points',
    'points by seed',
    'median time of each test',
  );
  const medians = [...groups.values()].map((group) => summarise(group, mark));
  const greedy = instances.map((instance) => {
    const graph = new Graph(instance, true);
    return timeOf(instance, graph.routeOf(nearestEdibleOrder(graph))).toFixed(0);
  });
  printRow('greedy', '', '', '', '', '', greedy.join(' '));
  if (settings.plot) (await import('./plot.js')).writePlot(settings.plot, runs, medians);
}

/** @type {Bench} */
export async function benchAll(_, inputs, settings) {
  for (const input of inputs.length > 0 ? inputs : SAMPLES) await bench(input, settings);
}
