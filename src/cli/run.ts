import type { CommandModule } from 'yargs';
import { gainsTable } from '../report/gains.js';
import { runWorkspace } from '../run/run.js';
import { plural } from '../text/format.js';
import { type Display, showProgress } from './display.js';
import {
  type GlobalFlags,
  type SearchFlags,
  searchFlags,
  searchOptionsOf,
  selectorsArgument,
} from './flags.js';
import { EXIT, print, tell } from './output.js';
import { catchSignals } from './signals.js';

export const runCommand: CommandModule<GlobalFlags, GlobalFlags & SearchFlags & { selectors?: string[] }> = {
  command: 'run [selectors..]',
  describe: 'Search for better answers, resuming from outputs/',
  builder: (yargs) =>
    yargs
      .positional('selectors', selectorsArgument)
      .options(searchFlags)
      .example('$0 run --time 8h', 'Everything, overnight')
      .example('$0 run katamari/K1#2', 'One test, until Ctrl-C')
      .example('$0 run --steps 5e7 --seed 1', 'A run that can be repeated exactly'),

  async handler(flags) {
    const { workspace, selectors } = flags;
    const interruption = catchSignals();
    let display: Display | undefined;
    const onWarning = (message: string): void => {
      if (display) display.warn(message);
      else tell(message);
    };
    const options = {
      ...searchOptionsOf(flags),
      workspace,
      selectors,
      signal: interruption.signal,
      onWarning,
    };
    const summary = await runWorkspace(options, (live) => {
      tell(
        `running ${plural(live.tests.length, 'test')} on ${plural(live.threads, 'thread')} with seed ${live.seed}`,
      );
      display = showProgress(live, flags.time);
    }).finally(() => display?.close());

    const { badInputs, failures } = summary;
    print(gainsTable(summary));
    if (badInputs.length > 0) tell(`${plural(badInputs.length, 'input')} could not be used; see above`);
    for (const failure of failures) tell(failure);
    // 130 and 143 promise that all was saved.
    if (failures.length > 0) process.exitCode = EXIT.invalid;
    else process.exitCode = interruption.exitCode() ?? (badInputs.length > 0 ? EXIT.badInput : EXIT.done);
  },
};
