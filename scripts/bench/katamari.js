import { cpSync, writeFileSync } from 'node:fs';
import { join, parse } from 'node:path';
import { check, report } from '../../dist/index.js';
import { readInput, timeOf } from '../../dist/tasks/katamari/instance.js';
import { pointsFor } from '../../dist/tasks/katamari/score.js';
import { Field } from '../../dist/tasks/katamari/search/field.js';
import { nearestEdibleOrder } from '../../dist/tasks/katamari/search/greedy.js';
import { readSource } from '../../dist/workspace/reading.js';
import { ROOT } from '../paths.js';
import { addInput, inScratchFolder, measure, measureRun, median, printHeader, printRow } from './measure.js';

const SAMPLES = [join(ROOT, 'inputs', 'katamari', 'sample.in')];

function runRatchet(input, seconds, seed, { threads, keep }) {
  return inScratchFolder(async (workspace) => {
    await addInput(workspace, 'katamari', input);
    const cost = measureRun(workspace, seconds, threads, seed);
    if (keep)
      cpSync(workspace, join(keep, `${parse(input).name}-${seconds}s-seed${seed}`), { recursive: true });
    return { solver: 'ratchet', limit: seconds, ...cost, tests: (await report({ workspace })).tests };
  });
}

function runBaseline(input, seconds, seed, testCount, { baseline }) {
  return inScratchFolder(async (folder) => {
    const values = { input, seed, seconds, secondsPerTest: seconds / testCount };
    const cost = measure(
      baseline.split(' ').map((word) => word.replace(/\{(\w+)\}/g, (_, name) => values[name])),
    );
    writeFileSync(join(folder, 'answer'), cost.stdout);
    const { tests } = await check('katamari', input, join(folder, 'answer'));
    return { solver: 'baseline', limit: seconds, ...cost, tests };
  });
}

/** Where t_opt is estimated, every run is scored by the best estimate of any. */
function scoreAlike(runs) {
  const tOpts = runs[0].tests.map((_, index) =>
    Math.min(...runs.map(({ tests }) => tests[index].reference?.tOpt ?? Infinity)),
  );
  for (const run of runs) {
    run.times = run.tests.map(({ objective }) => objective ?? Infinity);
    run.points = run.times.reduce((sum, time, index) => sum + pointsFor(time, tOpts[index]), 0);
  }
}

function summarise(group, mark) {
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

/** Points and times against CPU-seconds, each run from an empty workspace. */
async function bench(input, settings) {
  const instances = readInput(readSource(input));
  const groups = new Map();
  const add = (run) => {
    const key = `${run.solver} ${run.limit}`;
    groups.set(key, [...(groups.get(key) ?? []), run]);
  };
  // The solvers alternate, so that a noisy spell of the machine falls on both.
  for (const seed of settings.seeds) {
    for (const seconds of settings.seconds) add(await runRatchet(input, seconds, seed, settings));
    for (const seconds of settings.baselineSeconds)
      add(await runBaseline(input, seconds, seed, instances.length, settings));
  }

  const runs = [...groups.values()].flat();
  scoreAlike(runs);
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
    const field = new Field(instance, true);
    return timeOf(instance, field.routeOf(nearestEdibleOrder(field))).toFixed(0);
  });
  printRow('greedy', '', '', '', '', '', greedy.join(' '));
  if (settings.plot) (await import('./plot.js')).writePlot(settings.plot, runs, medians);
}

export async function benchAll(_, inputs, settings) {
  for (const input of inputs.length > 0 ? inputs : SAMPLES) await bench(input, settings);
}
