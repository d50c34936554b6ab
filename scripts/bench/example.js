// One of the examples, run once on all the given inputs, beside the best-known.csv in their folder.
import { cpSync, existsSync } from 'node:fs';
import { basename, dirname, join, parse } from 'node:path';
import { report } from '../../dist/index.js';
import { ROOT } from '../paths.js';
import { inScratchFolder, measureRun, printHeader, printRow } from './measure.js';

/** @import { TestRow } from '../../dist/index.js' */
/** @import { Bench } from '../bench.js' */

/**
 * @param {TestRow[]} tests
 * @param {'objective' | 'bestKnown' | 'score'} field
 */
function sumOf(tests, field) {
  return tests.reduce((sum, test) => sum + Number(test[field]), 0);
}

/** @type {Bench} */
export async function benchAll(_, inputs, { seconds: [seconds], seeds, threads, example }) {
  if (example === undefined) throw new Error('name a folder of examples/ with --example');
  for (const seed of seeds) {
    await inScratchFolder(async (workspace) => {
      cpSync(join(ROOT, 'examples', example), join(workspace, 'tasks', example), { recursive: true });
      const references = inputs.map((input) => join(dirname(input), `${parse(input).name}.ans`));
      for (const file of [...inputs, ...references, join(dirname(inputs[0]), 'best-known.csv')].filter(
        existsSync,
      ))
        cpSync(file, join(workspace, 'inputs', example, basename(file)));
      const { megabytes, wall } = measureRun(workspace, seconds, threads, seed);
      const { tests } = await report({ workspace });
      printHeader(`${example}, seed ${seed}`, 'objective', 'best known', 'gap, %', 'points', 'found by');
      for (const { label, objective, bestKnown, score, goal, foundBy } of tests) {
        const sign = goal === 'maximize' ? -1 : 1;
        const gap = bestKnown ? ((100 * sign * (Number(objective) - bestKnown)) / bestKnown).toFixed(2) : '';
        printRow(label, objective, bestKnown, gap, score?.toFixed(2), foundBy?.solver);
      }
      printRow(
        'total',
        sumOf(tests, 'objective'),
        sumOf(tests, 'bestKnown'),
        '',
        sumOf(tests, 'score').toFixed(2),
      );
      console.log(`${wall.toFixed(1)} s; peak memory: ${megabytes.toFixed(0)} MB`);
    });
  }
}
