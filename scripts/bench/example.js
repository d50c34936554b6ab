// One of the examples, run once on all the given inputs, beside the best-known.csv in their folder.
import { cpSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { report } from '../../dist/index.js';
import { ROOT } from '../paths.js';
import { inScratchFolder, measureRun, printHeader, printRow } from './measure.js';

function sumOf(tests, field) {
  return tests.reduce((sum, test) => sum + test[field], 0);
}

export async function benchAll(_, inputs, { seconds: [seconds], seeds, threads, example }) {
  for (const seed of seeds) {
    await inScratchFolder(async (workspace) => {
      cpSync(join(ROOT, 'examples', example), join(workspace, 'tasks', example), { recursive: true });
      for (const file of [...inputs, join(dirname(inputs[0]), 'best-known.csv')])
        cpSync(file, join(workspace, 'inputs', example, basename(file)));
      const { megabytes } = measureRun(workspace, seconds, threads, seed);
      const { tests } = await report({ workspace });
      printHeader(`${example}, seed ${seed}`, 'objective', 'best known', 'gap, %', 'points');
      for (const { label, objective, bestKnown, score, goal } of tests) {
        const sign = goal === 'maximize' ? -1 : 1;
        const gap = bestKnown ? ((100 * sign * (objective - bestKnown)) / bestKnown).toFixed(2) : '';
        printRow(label, objective, bestKnown, gap, score?.toFixed(2));
      }
      printRow(
        'total',
        sumOf(tests, 'objective'),
        sumOf(tests, 'bestKnown'),
        '',
        sumOf(tests, 'score').toFixed(2),
      );
      console.log(`peak memory: ${megabytes.toFixed(0)} MB`);
    });
  }
}
