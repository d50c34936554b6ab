import type { CommandModule } from 'yargs';
import { compare } from '../../commands/compare.js';
import { comparisonTable } from '../../report/terminal/comparison.js';
import {
  countFlag,
  durationFlag,
  type GlobalFlags,
  jsonFlag,
  type SearchFlags,
  searchFlags,
  searchOptionsOf,
  sleepFlag,
} from '../flags.js';
import { print, printJson } from '../output.js';
import { clusterFlags, redisUrlOf, RunWatcher } from '../run-watcher.js';
import { screen } from '../screen.js';

interface CompareFlags extends GlobalFlags, SearchFlags {
  task: string;
  a?: string;
  b?: string;
  seeds?: number;
  each?: number;
  redis?: string;
  allowSleep?: boolean;
  json?: boolean;
}

export const compareCommand: CommandModule<GlobalFlags, CompareFlags> = {
  command: 'compare <task> [a] [b]',
  describe: 'Run two solvers, settings or versions from scratch, and say which is better',
  builder: (yargs) =>
    yargs
      .positional('task', { describe: 'TASK or TASK/NAME', type: 'string', demandOption: true })
      .positional('a', { describe: 'SOLVER, SOLVER@3, SOLVER:heat=3, or only the values', type: 'string' })
      .positional('b', { describe: 'The other one; the present version by default', type: 'string' })
      .options({ ...searchFlags, ...clusterFlags })
      .option('steps', { ...searchFlags.steps, describe: 'A repeatable budget of moves for each slice' })
      .option('each', durationFlag('each', "Each slice's time; 1s by default, or what fits in --time"))
      .option(
        'seeds',
        countFlag('seeds', 'Slices for each side and test; enough for 20 pairs by default', 1, 10_000, 10),
      )
      .option('json', jsonFlag)
      .option('allow-sleep', sleepFlag)
      .example('$0 compare placement', 'The version before against the present one')
      .example('$0 compare placement anneal moves', 'Two solvers, a second at a time')
      .example('$0 compare placement anneal:hot=3 anneal:hot=30 --time 5m', 'Two settings of one'),

  async handler(flags) {
    const { workspace, task, a, b, seeds, each: secondsEach, allowSleep } = flags;
    const watcher = new RunWatcher(flags);
    const options = {
      ...searchOptionsOf(flags),
      ...watcher.options,
      workspace,
      seeds,
      secondsEach,
      allowSleep,
      redis: redisUrlOf(flags),
    };
    const comparison = await compare(task, [a, b], options, watcher.events).finally(() => watcher.hide());
    if (flags.json) printJson(comparison);
    else print(comparisonTable(comparison, screen()));
    process.exitCode = await watcher.close(comparison.run);
  },
};
