// How well time finds the right solver, and how often `compare` is right.
import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { compare, Random, report, run } from '../../dist/index.js';
import { inScratchFolder, printHeader, printRow } from './measure.js';
import { addAnnealer } from './temperatures.js';

/** @import { RunOptions } from '../../dist/index.js' */
/** @import { Bench } from '../bench.js' */

const NAMES = ['a', 'b', 'c', 'd'];
const COMPARISONS = { count: 10, secondsEach: 0.1 };

/** What a solver gains on its own input. On the others it gives a poor answer. Either way it takes all its time. */
const GAINS = {
  'in every slice': '1',
  'in one slice of three': '$(($3 % 3 == 0))',
  'only at first': '$((${best:-0} < 10))',
};

/**
 * @param {string} workspace
 * @param {string} path
 * @param {string} text
 */
function write(workspace, path, text) {
  mkdirSync(dirname(join(workspace, path)), { recursive: true });
  writeFileSync(join(workspace, path), text);
}

/**
 * @param {string} workspace
 * @param {string} gain
 * @param {RunOptions} options
 */
async function rightShare(workspace, gain, options) {
  const solver = `read input; read best < "$4"; sleep "$2"
[ "$input" = "$1" ] && echo $((\${best:-1} > 9 ? best + ${gain} : 10)) || echo 1`;
  /** @param {string} name */
  const command = (name) => ['sh', './solver.sh', name, '{seconds}', '{seed}', '{best}'];
  const solvers = Object.fromEntries(NAMES.map((name) => [name, { command: command(name) }]));
  const checker = { command: ['cat', '{output}'], pattern: '(\\d+)' };
  write(workspace, 'tasks/four/solver.sh', solver);
  write(workspace, 'tasks/four/task.json', JSON.stringify({ goal: 'maximize', solvers, checker }));
  for (const name of NAMES) write(workspace, `inputs/four/${name}.in`, `${name}\n`);
  await run({ workspace, ...options });
  const { tests, totals } = await report({ workspace });
  /** @param {{ seconds: number }[]} rows */
  const timeOf = (rows) => rows.reduce((sum, { seconds }) => sum + seconds, 0);
  const right = tests.flatMap(({ input, solvers }) => solvers.filter(({ solver }) => solver === input));
  return `${Math.round((100 * timeOf(right)) / timeOf(totals[0].solvers))}%`;
}

/**
 * A real annealer on a random max-cut graph, limited in time, so that equal seeds still give unequal results.
 * @param {string} workspace
 * @param {[string, string]} sides
 * @param {number} threads
 */
async function claims(workspace, sides, threads) {
  const random = new Random('graph');
  const edges = Array.from({ length: 10_000 }, () => {
    const from = random.between(1, 1999);
    return `${from} ${random.between(from + 1, 2000)} 1`;
  });
  write(workspace, 'inputs/maxcut/random.in', `2000 ${edges.length}\n${edges.join('\n')}\n`);
  addAnnealer(workspace, 'maxcut', { minSeconds: 0.05 });
  const { count, secondsEach } = COMPARISONS;
  let claimed = 0;
  for (let seed = 1; seed <= count; seed++) {
    const { better } = await compare('maxcut', sides, { workspace, seed, threads, secondsEach });
    if (better !== null) claimed++;
  }
  return claimed;
}

/** @type {Bench} */
export async function benchAll(_, __, { seconds: [seconds], seeds, threads }) {
  printHeader('the right solver gains', ...seeds.map((seed) => `its share, seed ${seed}`));
  for (const [name, gain] of Object.entries(GAINS)) {
    // The solvers only sleep, so the seeds can share the machine.
    const shares = seeds.map((seed) =>
      inScratchFolder((one) => rightShare(one, gain, { seconds, seed, threads })),
    );
    printRow(name, ...(await Promise.all(shares)));
  }

  console.log();
  printHeader('compared', `claims, of ${COMPARISONS.count}`);
  for (const hot of [1.5, 0.6]) {
    /** @type {[string, string]} */
    const sides = ['hot=1.5,cold=0.2', `hot=${hot},cold=0.2`];
    printRow(sides.join(' and '), await inScratchFolder((workspace) => claims(workspace, sides, threads)));
  }
}
