import { join, parse } from 'node:path';
import { report } from '../../dist/index.js';
import { Budget } from '../../dist/base/budget.js';
import { Random } from '../../dist/base/random.js';
import { lowerBound } from '../../dist/tasks/assembly/bound.js';
import { columnOf, readInput } from '../../dist/tasks/assembly/instance.js';
import { Arrangement } from '../../dist/tasks/assembly/search/arrangement.js';
import { rearrange } from '../../dist/tasks/assembly/search/rearrange.js';
import { NormalizedMatrix } from '../../dist/tasks/assembly/search/normalized-matrix.js';
import { readSource } from '../../dist/store/files/reading.js';
import { ROOT } from '../paths.js';
import { addInput, inScratchFolder, measureRun, median, printHeader, printRow } from './measure.js';

/** @import { Bench, Settings } from '../bench.js' */

const SAMPLES = Array.from({ length: 10 }, (_, index) =>
  join(ROOT, 'inputs', 'assembly', `assembly${index + 1}.in`),
);

/**
 * The Rearrangement Algorithm as published: from a shuffled matrix until no column moves.
 * @param {NormalizedMatrix} normalized
 * @param {number} seed
 */
function plainRearrangement(normalized, seed) {
  const { rows, columns, sorted } = normalized.instance;
  const random = new Random(String(seed));
  const matrix = sorted.slice();
  for (let column = 0; column < columns; column++) random.shuffle(columnOf(matrix, rows, column));
  const arrangement = Arrangement.of(normalized, matrix);
  rearrange(arrangement, Budget.of({ seconds: 10 }));
  return normalized.rowSumOf(arrangement.peak);
}

/**
 * @param {string} input
 * @param {number} seconds
 * @param {number} seed
 * @param {number} threads
 */
function runRatchet(input, seconds, seed, threads) {
  return inScratchFolder(async (workspace) => {
    await addInput(workspace, 'assembly', input);
    const cost = measureRun(workspace, seconds, threads, seed);
    return { ...cost, ...(await report({ workspace })).tests[0] };
  });
}

/**
 * Results are given as units above the bound: Ratchet's median, and the best of plain rearrangement.
 * @param {string} input
 * @param {Settings} settings
 */
async function bench(input, { seconds: limits, seeds, threads }) {
  const [instance] = readInput(readSource(input));
  const began = performance.now();
  const normalized = new NormalizedMatrix(instance);
  lowerBound(normalized);
  const boundMs = performance.now() - began;
  const rearranged = Math.min(...seeds.map((seed) => plainRearrangement(normalized, seed)));

  for (const seconds of limits) {
    const runs = [];
    for (const seed of seeds) runs.push(await runRatchet(input, seconds, seed, threads));
    const bound = Math.max(...runs.map((run) => Number(run.bound)));
    const gaps = runs.map((run) => Number(run.objective) - bound);
    printRow(
      parse(input).name,
      `${instance.rows} x ${instance.columns}`,
      `${seconds} s`,
      bound,
      boundMs.toFixed(0),
      `+${rearranged - bound}`,
      `+${median(gaps)}`,
      gaps.join(' '),
      `${runs.filter((run) => run.status === 'optimal').length} of ${runs.length}`,
      Math.max(...runs.map((run) => run.wall)).toFixed(1),
      Math.max(...runs.map((run) => run.megabytes)).toFixed(0),
    );
  }
}

/** @type {Bench} */
export async function benchAll(_, inputs, settings) {
  printHeader(
    'file',
    'n x m',
    'limit',
    'bound',
    'bound ms',
    'rearrangement',
    'ratchet',
    'by seed',
    'optimal',
    'longest s',
    'MB',
  );
  for (const input of inputs.length > 0 ? inputs : SAMPLES) await bench(input, settings);
}
