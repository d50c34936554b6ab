import type { CommandModule } from 'yargs';
import { gainsTable } from '../report/gains.js';
import { MOST_THREADS } from '../run/options.js';
import { type LiveRun, runWorkspace } from '../run/run.js';
import { UserError } from '../text/errors.js';
import { plural } from '../text/format.js';
import { type Display, showProgress } from './display.js';
import {
  countFlag,
  durationFlag,
  type GlobalFlags,
  pointsFlag,
  type SearchFlags,
  searchFlags,
  searchOptionsOf,
  selectorsArgument,
  textFlag,
} from './flags.js';
import { LivePage } from './live-page.js';
import { EXIT, print, tell } from './output.js';
import { redisFlag, takeRedisUrl } from './redis.js';
import { screen } from './screen.js';
import { Interruption } from './signals.js';

interface RunFlags extends GlobalFlags, SearchFlags {
  selectors?: string[];
  target?: number;
  patience?: number;
  html?: string;
  checkMoves?: boolean;
  redis?: string;
}

async function runAndShow(flags: RunFlags): Promise<number> {
  const { workspace, selectors, target, patience, html, checkMoves } = flags;
  const redis = takeRedisUrl(flags.redis);
  if (flags.threads === 0 && redis === undefined) {
    throw new UserError('--threads takes 1 or more, as in --threads 2; 0 is for a run with --redis');
  }
  const interruption = new Interruption();
  let display: Display | undefined;
  let page: LivePage | undefined;
  const onWarning = (message: string): void => (display ? display.warn(message) : tell(message));
  const onStart = (live: LiveRun): void => {
    tell(
      `running ${plural(live.tests.length, 'test')} on ${plural(live.threads, 'thread')} with seed ${live.seed}`,
    );
    display = showProgress(live, flags.time);
    if (html !== undefined) page = new LivePage(html, live, onWarning);
  };
  const options = {
    ...searchOptionsOf(flags),
    workspace,
    selectors,
    target,
    patience,
    checkMoves,
    redis,
    onWarning,
  };
  const onRead = (): void => void interruption.listen();
  const summary = await runWorkspace(
    { ...options, signal: interruption.signal },
    { onRead, onStart },
  ).finally(() => {
    display?.close();
    display = undefined;
  });

  const { badInputs, failures, checkedMoves = [] } = summary;
  print(gainsTable(summary, screen()));
  for (const { task, move, count } of checkedMoves)
    if (count > 0) tell(`checked the move "${move}" of ${task} ${plural(count, 'time')}`);
  if (badInputs.length > 0) tell(`${plural(badInputs.length, 'input')} could not be used; see above`);
  for (const failure of failures) tell(failure);
  const isPageWritten = (await page?.close()) ?? true;
  // 130 and 143 promise that all was saved.
  if (failures.length > 0) return EXIT.invalid;
  return interruption.exitCode() ?? (badInputs.length > 0 || !isPageWritten ? EXIT.badInput : EXIT.done);
}

export const runCommand: CommandModule<GlobalFlags, RunFlags> = {
  command: 'run [selectors..]',
  describe: 'Search for better answers, resuming from outputs/',
  builder: (yargs) =>
    yargs
      .positional('selectors', selectorsArgument)
      .options({
        ...searchFlags,
        threads: countFlag(
          'threads',
          'One for each core by default; 0 leaves all to workers',
          0,
          MOST_THREADS,
          2,
        ),
      })
      .option('target', pointsFlag('target', 'Stop once the selected tests have this many points in all'))
      .option('patience', durationFlag('patience', 'Stop after this long with no gain'))
      .option(
        'html',
        textFlag('html', 'Keep a report page fresh in this file', 'a file, as in --html report.html'),
      )
      .option('redis', redisFlag('Let workers join through this Redis'))
      .option('check-moves', {
        describe: "Compare your own task's moves with its judge; slow",
        type: 'boolean',
      })
      .example('$0 run --time 8h --html report.html', 'Everything, overnight')
      .example('$0 run katamari/K1#2', 'One test, until Ctrl-C')
      .example('$0 run katamari --target 86.4 --patience 1h', 'Until it is good enough, or stuck')
      .example('$0 run --steps 5e7 --seed 1', 'A run that can be repeated exactly')
      .example('$0 run --redis redis://desk:6379', 'With the help of other machines'),

  async handler(flags) {
    process.exitCode = await runAndShow(flags);
  },
};
