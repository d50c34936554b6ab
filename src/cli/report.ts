import type { CommandModule } from 'yargs';
import { report } from '../report/report.js';
import type { Report } from '../report/rows.js';
import { tableOf } from '../report/table.js';
import { type GlobalFlags, jsonFlag, selectorsArgument } from './flags.js';
import { EXIT, print, printJson, tell } from './output.js';

export function exitCodeOf({ tests }: Report): number {
  return tests.some(({ status }) => status === 'invalid') ? EXIT.invalid : EXIT.done;
}

export const reportCommand: CommandModule<
  GlobalFlags,
  GlobalFlags & { selectors?: string[]; json?: boolean }
> = {
  command: 'report [selectors..]',
  describe: "Show each test's score; safe beside a run",
  builder: (yargs) =>
    yargs
      .positional('selectors', selectorsArgument)
      .option('json', jsonFlag)
      .example('$0 report', 'A table of all tests')
      .example('$0 report assembly --json', 'One task, for a program to read'),

  async handler({ workspace, selectors, json }) {
    const result = await report({ workspace, selectors, onWarning: tell });
    if (json) printJson(result);
    else print(tableOf(result));
    process.exitCode = result.badInputs.length > 0 ? EXIT.badInput : exitCodeOf(result);
  },
};
