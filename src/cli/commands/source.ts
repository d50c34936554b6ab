import type { CommandModule } from 'yargs';
import { source } from '../../commands/source.js';
import { versionsTable } from '../../report/terminal/versions.js';
import { type GlobalFlags, jsonFlag, textFlag } from '../flags.js';
import { print, printJson, tell } from '../output.js';
import { screen } from '../screen.js';

export const sourceCommand: CommandModule<
  GlobalFlags,
  GlobalFlags & { selector: string; out?: string; json?: boolean }
> = {
  command: 'source <selector>',
  describe: 'List the versions of your task, or get back the source that found an answer',
  builder: (yargs) =>
    yargs
      .positional('selector', {
        describe: 'TASK, TASK/NAME, or TASK@N for one version',
        type: 'string',
        demandOption: true,
      })
      .option('out', textFlag('out', 'A new folder or a zip to write the source to', 'a folder or a zip'))
      .option('json', jsonFlag)
      .example('$0 source tiles', 'The versions, and which answers each found')
      .example('$0 source tiles/big --out source.zip', "What found that input's answer")
      .example('$0 source tiles@3 --out old', 'Version 3'),
  async handler({ workspace, selector, out, json }) {
    const summary = await source(selector, { workspace, out, onWarning: tell });
    if (json) printJson(summary);
    else print(versionsTable(summary, screen()));
  },
};
