import type { CommandModule } from 'yargs';
import { printable } from '../text/format.js';
import { initTask, type Template, TEMPLATES } from '../workspace/init.js';
import type { GlobalFlags } from './flags.js';
import { print } from './output.js';

export const initCommand: CommandModule<GlobalFlags, GlobalFlags & { name: string; kind: Template }> = {
  command: 'init [name]',
  describe: 'Make a workspace with a task of your own, or add one',
  builder: (yargs) =>
    yargs
      .positional('name', { describe: "The task's name", type: 'string', default: 'mytask' })
      .option('kind', {
        describe: 'A TypeScript module, or a solver and a checker in any language',
        choices: TEMPLATES,
        default: 'module' as const,
      })
      .example('$0 init', 'tasks/mytask/task.ts, and a sample input')
      .example('$0 init tiles --kind program', 'tasks/tiles/task.json, with a solver and a checker'),

  handler({ workspace = '.', name, kind }) {
    const made = initTask(workspace, name, kind).map((path) => `made ${printable(path)}\n`);
    print(
      `${made.join('')}\nIt works as it is: try ratchet run ${name} --time 5s in that workspace, then edit it.\n`,
    );
  },
};
