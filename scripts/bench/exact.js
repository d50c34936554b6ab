import { existsSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join, parse } from 'node:path';
import { CLI } from '../paths.js';
import { inScratchFolder, measure, measureRatchet, median, printHeader, printRow } from './measure.js';

/** @import { Bench } from '../bench.js' */

const REPEATS = 7;

/**
 * Generator flags for the contest's largest input, and for ten times as much.
 * @type {Record<string, string[]>}
 */
const SIZES = {
  track: ['--junctions 50000 --tracks 5000', '--junctions 500000 --tracks 50000'],
  festival: ['--dishes 40 --chefs 100 --servings 800', '--dishes 126 --chefs 316 --servings 2530'],
  jobs: ['--employees 250 --products 250', '--employees 790 --products 790'],
  sales: ['--quarters 100000', '--quarters 1000000'],
};

/**
 * @param {string} task
 * @param {string} input
 * @param {string} name
 */
function timeSolving(task, input, name) {
  const runs = Array.from({ length: REPEATS }, () => measure([process.execPath, CLI, 'solve', task, input]));
  const expected = input.replace(/\.in$/, '.ans');
  const agrees = existsSync(expected) ? readFileSync(expected, 'utf8').trim() === runs[0].stdout.trim() : '';
  const kilobytes = (statSync(input).size / 1000).toFixed(0);
  const { megabytes } = measureRatchet('solve', task, input);
  printRow(
    `${task} ${name}`,
    kilobytes,
    (1000 * median(runs.map(({ wall }) => wall))).toFixed(0),
    megabytes.toFixed(0),
    agrees,
  );
}

/**
 * Times `ratchet solve` as a whole process, start-up included.
 * @type {Bench}
 */
export async function benchAll(task, inputs) {
  printHeader('input', 'kB', 'median ms', 'MB', 'agrees with .ans');
  for (const input of inputs) timeSolving(task, input, parse(input).name);
  if (inputs.length > 0) return;
  await inScratchFolder((folder) => {
    for (const flags of SIZES[task]) {
      writeFileSync(
        join(folder, 'a.in'),
        measureRatchet('generate', task, '--seed', 1, ...flags.split(' ')).stdout,
      );
      timeSolving(task, join(folder, 'a.in'), flags);
    }
  });
}
