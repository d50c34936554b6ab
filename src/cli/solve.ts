import type { CommandModule } from 'yargs';
import { DEFAULT_SOLVE_SECONDS, solveInput } from '../run/solve.js';
import { loadTask } from '../tasks/registry.js';
import { readLooseInput } from '../workspace/inputs.js';
import { type GlobalFlags, type SearchFlags, searchFlags, searchOptionsOf, taskArgument } from './flags.js';
import { print, tell } from './output.js';
import { catchSignals } from './signals.js';

export const solveCommand: CommandModule<GlobalFlags, SearchFlags & { task: string; input?: string }> = {
  command: 'solve <task> [input]',
  describe: 'Answer one input on standard output, with no workspace',
  builder: (yargs) =>
    yargs
      .positional('task', taskArgument)
      .positional('input', { describe: 'The input file; standard input by default', type: 'string' })
      .options(searchFlags)
      .example('$0 solve katamari K1.in --time 1m > K1.out', 'Search for a minute')
      .example(
        '$0 solve assembly < matrix.in',
        `Search for ${DEFAULT_SOLVE_SECONDS} s, or until proved optimal`,
      ),

  async handler(flags) {
    const ledger = readLooseInput(await loadTask(flags.task), flags.input);
    // Only now, so that Ctrl-C still ends a wait for standard input.
    const interruption = catchSignals();
    print(
      await solveInput(ledger, { ...searchOptionsOf(flags), signal: interruption.signal, onWarning: tell }),
    );
    process.exitCode = interruption.exitCode();
  },
};
