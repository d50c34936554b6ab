import type { CommandModule } from 'yargs';
import { plural } from '../../base/text/format.js';
import { runWorkspace } from '../../commands/run/run.js';
import { gainsTable } from '../../report/terminal/gains.js';
import {
  durationFlag,
  type GlobalFlags,
  type PinFlags,
  pinFlags,
  pinsOf,
  pointsFlag,
  type SearchFlags,
  searchFlags,
  searchOptionsOf,
  selectorsArgument,
  sleepFlag,
  textFlag,
  weightsOf,
} from '../flags.js';
import { print, tell } from '../output.js';
import { clusterFlags, redisUrlOf, RunWatcher } from '../run-watcher.js';
import { screen } from '../screen.js';

interface RunFlags extends GlobalFlags, SearchFlags, PinFlags {
  selectors?: string[];
  target?: number;
  patience?: number;
  weight?: string[];
  html?: string;
  checkMoves?: boolean;
  redis?: string;
  allowSleep?: boolean;
}

async function runAndShow(flags: RunFlags): Promise<number> {
  const { workspace, selectors, target, patience, checkMoves, allowSleep } = flags;
  const watcher = new RunWatcher(flags);
  const options = {
    ...searchOptionsOf(flags),
    ...pinsOf(flags),
    ...watcher.options,
    workspace,
    selectors,
    target,
    patience,
    weights: weightsOf(flags.weight),
    checkMoves,
    allowSleep,
    redis: redisUrlOf(flags),
  };
  const summary = await runWorkspace(options, watcher.events).finally(() => watcher.hide());
  print(gainsTable(summary, screen()));
  for (const { task, move, count } of summary.checkedMoves ?? [])
    if (count > 0) tell(`checked the move "${move}" of ${task} ${plural(count, 'time')}`);
  return watcher.close(summary);
}

export const runCommand: CommandModule<GlobalFlags, RunFlags> = {
  command: 'run [selectors..]',
  describe: 'Search for better answers, resuming from outputs/',
  builder: (yargs) =>
    yargs
      .positional('selectors', selectorsArgument)
      .options({ ...searchFlags, ...clusterFlags, ...pinFlags })
      .option('target', pointsFlag('target', 'Stop once the selected tests have this many points in all'))
      .option('patience', durationFlag('patience', 'Stop after this long with no gain'))
      .option('weight', {
        describe: "A task's share of the time, as in --weight books=3; may be repeated",
        type: 'string',
        array: true,
        nargs: 1,
      })
      .option(
        'html',
        textFlag('html', 'Keep a report page fresh in this file', 'a file, as in --html report.html'),
      )
      .option('check-moves', {
        describe: "Compare your own task's moves with its judge; slow",
        type: 'boolean',
      })
      .option('allow-sleep', sleepFlag)
      .example('$0 run --time 8h --html report.html', 'Everything, overnight')
      .example('$0 run katamari/K1#2', 'One test, until Ctrl-C')
      .example('$0 run katamari --target 86.4 --patience 1h', 'Until it is good enough, or stuck')
      .example('$0 run --steps 5e7 --seed 1', 'A run that can be repeated exactly')
      .example('$0 run mytask --solver anneal --set heat=3', 'One solver, with one value pinned')
      .example('$0 run --redis redis://desk:6379', 'With the help of other machines'),

  async handler(flags) {
    process.exitCode = await runAndShow(flags);
  },
};
