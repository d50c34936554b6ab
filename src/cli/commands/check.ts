import type { CommandModule } from 'yargs';
import { check } from '../../commands/report.js';
import { checkTable } from '../../report/terminal/table.js';
import { type GlobalFlags, jsonFlag, taskArgument } from '../flags.js';
import { print, printJson, tell } from '../output.js';
import { screen } from '../screen.js';
import { exitCodeOf } from './report.js';

export const checkCommand: CommandModule<
  GlobalFlags,
  GlobalFlags & { task: string; input: string; output: string; json?: boolean }
> = {
  command: 'check <task> <input> <output>',
  describe: 'Judge any answer file',
  builder: (yargs) =>
    yargs
      .positional('task', taskArgument)
      .positional('input', { describe: 'The input file', type: 'string', demandOption: true })
      .positional('output', { describe: 'The answer file', type: 'string', demandOption: true })
      .option('json', jsonFlag)
      .example('$0 check katamari K1.in mine.out', 'Uses K1.tsp if it lies beside K1.in'),

  async handler({ task, input, output, json, workspace }) {
    const result = await check(task, input, output, { workspace, onWarning: tell });
    if (json) printJson(result);
    else print(checkTable(result, screen()));
    process.exitCode = exitCodeOf(result);
  },
};
