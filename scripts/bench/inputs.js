import { mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { inScratchFolder, measure, measureRatchet, printHeader, printRow } from './measure.js';

/** @import { Bench } from '../bench.js' */
/** @import { Argument } from './measure.js' */

/** It works for 20 ms of CPU time, so that whatever else runs takes its time from the solver. */
const SOLVER = `#include <cstdio>
#include <ctime>
int main() {
  long sum = 0;
  for (long number; scanf("%ld", &number) == 1;) sum += number;
  while (clock() < CLOCKS_PER_SEC / 50)
    for (volatile int spin = 0; spin < 10000; spin = spin + 1);
  printf("%ld\\n", sum);
}
`;
const CHECKER = `#include <cstdio>
int main(int, char** paths) {
  FILE *input = fopen(paths[1], "r"), *output = fopen(paths[2], "r");
  long sum = 0, answer = 0;
  for (long number; fscanf(input, "%ld", &number) == 1;) sum += number;
  printf("Score = %ld\\n", fscanf(output, "%ld", &answer) == 1 && answer == sum ? sum : 0);
}
`;
const TASK = {
  goal: 'maximize',
  solver: { command: ['./solver'], once: true },
  checker: { command: ['./checker'], convention: 'atcoder' },
};
const XARGS = `cd "$1" && ls inputs/sum | xargs -P"$2" -I{} sh -c \\
  'tasks/sum/solver < inputs/sum/{} > plain/{} && tasks/sum/checker inputs/sum/{} plain/{}' > plain.log`;

/**
 * @param {string} workspace
 * @param {number} size
 */
function fill(workspace, size) {
  const [task, inputs] = ['tasks', 'inputs'].map((folder) => join(workspace, folder, 'sum'));
  for (const folder of [task, inputs, join(workspace, 'plain')]) mkdirSync(folder, { recursive: true });
  writeFileSync(join(task, 'task.json'), JSON.stringify(TASK));
  for (const [name, code] of Object.entries({ solver: SOLVER, checker: CHECKER })) {
    const source = join(workspace, `${name}.cpp`);
    writeFileSync(source, code);
    measure(['g++', '-O2', '-o', join(task, name), source]);
  }
  for (let number = 1; number <= size; number++) {
    const numbers = Array.from({ length: 200 }, (_, index) => (number * index) % 1000);
    writeFileSync(join(inputs, `${number}.in`), `${number} ${numbers.join(' ')}\n`);
  }
}

/**
 * Seconds, with CPU seconds in brackets, for many inputs of a quick `once` solver, beside xargs on the same programs.
 * The first report remembers no verdict.
 * @type {Bench}
 */
export async function benchAll(_, __, { threads, sizes }) {
  printHeader('inputs', 'xargs', 'run', 'run / xargs', 'report', 'second report', 'resumed run');
  for (const size of sizes) {
    await inScratchFolder((workspace) => {
      fill(workspace, size);
      /** @param {Argument[]} args */
      const ratchet = (...args) => measureRatchet(...args, '--workspace', workspace);
      const plain = measure(['sh', '-c', XARGS, 'sh', workspace, String(threads)]);
      const run = ratchet('run', '--threads', threads);
      rmSync(join(workspace, 'scores', 'sum', 'verdicts.cache'));
      const later = [ratchet('report'), ratchet('report'), ratchet('run', '--threads', threads)];

      const scores = readFileSync(join(workspace, 'plain.log'), 'utf8').match(/\d+/g) ?? [];
      const total = scores.reduce((sum, score) => sum + Number(score), 0);
      if (JSON.parse(ratchet('report', '--json').stdout).totals[0].objective !== total)
        throw new Error(`Ratchet's total is not that of xargs, ${total}`);
      const cells = [plain, run, ...later].map(({ wall, cpu }) => `${wall.toFixed(2)} (${cpu.toFixed(1)})`);
      printRow(size, ...cells.toSpliced(2, 0, (run.wall / plain.wall).toFixed(2)));
    });
  }
}
