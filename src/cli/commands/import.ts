import type { CommandModule } from 'yargs';
import { importAnswers } from '../../commands/import.js';
import { importTable } from '../../report/terminal/imported.js';
import { FIELDS } from '../../store/exchange/name-template.js';
import { type GlobalFlags, jsonFlag, textFlag } from '../flags.js';
import { EXIT, print, printJson, tell } from '../output.js';
import { screen } from '../screen.js';

export const importCommand: CommandModule<
  GlobalFlags,
  GlobalFlags & { selector: string; from?: string; name?: string; json?: boolean }
> = {
  command: 'import <selector> [from]',
  describe: "Take each answer that is better from a teammate's file, folder or zip",
  builder: (yargs) =>
    yargs
      .positional('selector', {
        describe: 'What is answered; leave it out to go by the names of the files',
        type: 'string',
        demandOption: true,
      })
      .positional('from', { describe: 'An answer file, or a folder or zip of them', type: 'string' })
      .option('name', textFlag('name', `How the files are named, if unusually, with ${FIELDS}`, 'a template'))
      .option('json', jsonFlag)
      .example('$0 import katamari/K1 theirs.out', 'One file, test by test')
      .example('$0 import ../teammate/outputs', 'A whole folder')
      .example('$0 import books answers.zip', 'A zip, for one task'),

  async handler({ workspace, selector, from, name, json }) {
    const source = from === undefined ? { from: selector } : { from, selectors: [selector] };
    const summary = await importAnswers({ workspace, ...source, name, onWarning: tell });
    if (json) printJson(summary);
    else print(importTable(summary, screen()));
    if (summary.badInputs.length > 0) process.exitCode = EXIT.badInput;
    else if (summary.tests.some(({ outcome }) => outcome === 'invalid')) process.exitCode = EXIT.invalid;
  },
};
