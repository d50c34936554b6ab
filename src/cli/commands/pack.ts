import type { CommandModule } from 'yargs';
import { plural, printable } from '../../base/text/format.js';
import { DEFAULT_NAME, pack } from '../../commands/pack.js';
import { FIELDS } from '../../store/exchange/name-template.js';
import { type GlobalFlags, selectorsArgument, textFlag } from '../flags.js';
import { EXIT, print, tell } from '../output.js';

export const packCommand: CommandModule<
  GlobalFlags,
  GlobalFlags & { selectors?: string[]; out: string; name?: string; partial?: boolean }
> = {
  command: 'pack [selectors..]',
  describe: 'Judge the answers again and zip them for submission',
  builder: (yargs) =>
    yargs
      .positional('selectors', selectorsArgument)
      .option('out', {
        ...textFlag('out', 'The zip to write', 'a file, as in --out answers.zip'),
        demandOption: true,
      })
      .option(
        'name',
        textFlag('name', `Each file's name, with ${FIELDS}; ${DEFAULT_NAME} by default`, 'a template'),
      )
      .option('partial', {
        describe: 'Pack what is valid, even if the rest is missing or invalid',
        type: 'boolean',
      })
      .example('$0 pack assembly --out answers.zip', 'assembly1.out, assembly2.out, ...')
      .example('$0 pack assembly --out a.zip --name "output{unpadded}.txt"', 'output1.txt, output2.txt, ...'),

  async handler({ workspace, selectors, out, name, partial }) {
    const { files, problems, badInputs } = await pack({
      workspace,
      selectors,
      out,
      name,
      partial,
      onWarning: tell,
    });
    for (const problem of problems) tell(problem);
    if (files.length === 0) {
      tell(`${out} is not written${partial ? ': no answer is valid' : '; --partial packs what is valid'}`);
      process.exitCode = badInputs.length > 0 ? EXIT.badInput : EXIT.invalid;
      return;
    }
    const lines = [
      ...files.map((file) => `${file.input} as ${file.name}`),
      `Packed ${plural(files.length, 'file')} in ${out}.`,
    ];
    print(`${lines.map(printable).join('\n')}\n`);
  },
};
