import type { CommandModule } from 'yargs';
import { importTable } from '../report/imported.js';
import { importAnswers } from '../workspace/import.js';
import { type GlobalFlags, jsonFlag } from './flags.js';
import { EXIT, print, printJson, tell } from './output.js';
import { screen } from './screen.js';

export const importCommand: CommandModule<
  GlobalFlags,
  GlobalFlags & { selector: string; from?: string; json?: boolean }
> = {
  command: 'import <selector> [from]',
  describe: "Take each answer that is better from a teammate's file or folder",
  builder: (yargs) =>
    yargs
      .positional('selector', {
        describe: 'What is answered; leave it out to go by the names of the files',
        type: 'string',
        demandOption: true,
      })
      .positional('from', { describe: 'An answer file, or a folder of them', type: 'string' })
      .option('json', jsonFlag)
      .example('$0 import katamari/K1 theirs.out', 'One file, test by test')
      .example('$0 import ../teammate/outputs', 'A whole folder'),

  async handler({ workspace, selector, from, json }) {
    const source = from === undefined ? { from: selector } : { from, selectors: [selector] };
    const summary = await importAnswers({ workspace, ...source, onWarning: tell });
    if (json) printJson(summary);
    else print(importTable(summary, screen()));
    if (summary.badInputs.length > 0) process.exitCode = EXIT.badInput;
    else if (summary.tests.some(({ outcome }) => outcome === 'invalid')) process.exitCode = EXIT.invalid;
  },
};
