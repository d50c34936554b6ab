import yargs from 'yargs';
import { UserError } from '../base/errors.js';
import { VERSION } from '../base/version.js';
import { escapePositionals, strictParser, withoutSingleQuotes } from './arguments.js';
import { checkCommand } from './commands/check.js';
import { compareCommand } from './commands/compare.js';
import { generateCommand } from './commands/generate.js';
import { importCommand } from './commands/import.js';
import { initCommand } from './commands/init.js';
import { packCommand } from './commands/pack.js';
import { reportCommand } from './commands/report.js';
import { runCommand } from './commands/run.js';
import { solveCommand } from './commands/solve.js';
import { sourceCommand } from './commands/source.js';
import { workerCommand } from './commands/worker.js';
import { complete } from './completion.js';
import { textFlag } from './flags.js';
import { refuseStrayUrls } from './redis.js';

export async function runCommandLine(given: string[]): Promise<void> {
  const args = escapePositionals(withoutSingleQuotes(given, process.platform));
  refuseStrayUrls(args);
  await strictParser(yargs(args), args)
    .scriptName('ratchet')
    .usage(
      '$0 <command>\n\nAn offline optimizer for submit-answer tasks: the answers on disk only ever get better.',
    )
    .locale('en')
    .parserConfiguration({
      'parse-positional-numbers': false,
      'dot-notation': false,
      'boolean-negation': false,
    })
    .option('workspace', textFlag('workspace', 'The workspace; the current folder by default', 'a folder'))
    .command(runCommand)
    .command(reportCommand)
    .command(compareCommand)
    .command(checkCommand)
    .command(solveCommand)
    .command(importCommand)
    .command(packCommand)
    .command(sourceCommand)
    .command(initCommand)
    .command(generateCommand(args))
    .command(workerCommand)
    .completion('completion', 'Print a script that completes commands in bash or zsh', complete)
    .example('$0 run --time 8h', 'In the evening')
    .example('$0 report', 'In the morning')
    .example('$0 completion >> ~/.bashrc', 'Complete commands, flags and selectors')
    .demandCommand(1, 'name a command')
    .recommendCommands()
    .version(VERSION)
    .alias('help', 'h')
    .wrap(Math.min(process.stdout.columns || 100, 100))
    .fail((message: string | null, error: Error | undefined) => {
      // yargs gives a message for bad usage, and only an error for what a command threw.
      throw message === null && error
        ? error
        : new UserError(`${message?.replace(/\s+/g, ' ') ?? ''} (see ratchet --help)`);
    })
    .parseAsync();
}
