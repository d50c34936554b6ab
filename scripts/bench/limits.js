import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { inScratchFolder, measureRatchet, printHeader, printRow } from './measure.js';

/** @import { Argument } from './measure.js' */

const BILLION = 1_000_000_000;

/**
 * A task, the generator's flags that set the size, each at the limit and at a tenth of it, and its other flags.
 * @type {[string, Record<string, number[]>, string][]}
 */
const CASES = [
  ['katamari', { objects: [50_000, 5000] }, '--tests 1 --kind log-uniform'],
  ['katamari', { tests: [20, 20], objects: [50_000, 5000] }, '--kind mixed'],
  ['katamari', { tests: [1000, 100], objects: [1000, 1000] }, '--kind mixed'],
  ['assembly', { rows: [1_000_000, 100_000], columns: [10, 10] }, '--largest 900000000'],
  ['assembly', { rows: [100, 100], columns: [100_000, 10_000] }, '--largest 900000000'],
  ['track', { junctions: [5_000_000, 500_000] }, `--longest ${BILLION} --tracks 100000 --kind deep`],
  ['festival', { dishes: [1000, 100], chefs: [2, 2], servings: [10_000, 1000] }, '--longest 10000000'],
  ['festival', { dishes: [1000, 100], chefs: [2000, 2000], servings: [10_000, 1000] }, '--longest 10000000'],
  ['jobs', { employees: [3000, 300], products: [3000, 3000] }, `--largest ${BILLION} --thresholds 1000`],
  ['sales', { quarters: [2_000_000, 200_000] }, `--largest ${BILLION} --fee 1000`],
];

/**
 * @param {string} task
 * @param {Argument[]} flags
 */
function measureFirstAnswer(task, flags) {
  return inScratchFolder((workspace) => {
    const folder = join(workspace, 'inputs', task);
    mkdirSync(folder, { recursive: true });
    writeFileSync(join(folder, 'a.in'), measureRatchet('generate', task, '--seed', 1, ...flags).stdout);
    const run = measureRatchet('run', '--workspace', workspace, '--steps', 0, '--threads', 1);
    if (!existsSync(join(workspace, 'outputs', task, 'a.out'))) throw new Error(`${task} got no answer`);
    return [run.wall.toFixed(1), run.cpu.toFixed(1), run.megabytes.toFixed(0)];
  });
}

/** Times a whole one-thread run that ends once every test has its first answer on disk. */
export async function benchAll() {
  printHeader('task', 'at the limit', 's', 'CPU-s', 'MB', 'a tenth: s', 'CPU-s', 'MB');
  for (const [task, sizes, otherFlags] of CASES) {
    /** @param {0 | 1} size */
    const measureAt = (size) =>
      measureFirstAnswer(task, [
        ...Object.entries(sizes).flatMap(([flag, values]) => [`--${flag}`, values[size]]),
        ...otherFlags.split(' '),
      ]);
    const limit = Object.entries(sizes).map(([flag, [value]]) => `${value.toLocaleString('en')} ${flag}`);
    printRow(task, limit.join(', '), ...(await measureAt(0)), ...(await measureAt(1)));
  }
}
