import { join } from 'node:path';
import type { CommandModule } from 'yargs';
import { listed, plural, printable } from '../../base/text/format.js';
import { initTask, type Template, TEMPLATES } from '../../commands/init.js';
import type { Download } from '../../store/exchange/download.js';
import { type GlobalFlags, textFlag } from '../flags.js';
import { print, tell } from '../output.js';

const WHAT_TO_EDIT: Record<Template, string[]> = {
  module: [
    'task.ts is still the template, which solves max-cut and knows nothing of these inputs. Rewrite in it:',
    "  1. goal, readInput, readAnswer and writeAnswer, by the contest's rules",
    '  2. shape and model, which state the answer, its objective and its rules; delete bound unless you know one',
    "The package's docs/own-tasks.md does this for a real contest.",
  ],
  program: [
    'The solver and the checker are still the template, which knows nothing of these inputs. Next:',
    "  1. in task.json, set the goal, and name the contest's checker or rewrite checker.mjs",
    '  2. name your own solver there, or rewrite solver.mjs',
  ],
};

function describe({ inputs, companions, leftOut }: Download, folder: string): string[] {
  const namesOf = (files: Download['inputs']): string => listed(files.map(({ name }) => name));
  return [
    `copied ${plural(inputs.length, 'input')} to ${folder}: ${namesOf(inputs)}`,
    ...(companions.length > 0 ? [`copied beside them: ${namesOf(companions)}`] : []),
    ...[...leftOut].map(([reason, paths]) => `left out, ${reason}: ${listed(paths)}`),
  ];
}

export const initCommand: CommandModule<
  GlobalFlags,
  GlobalFlags & { name: string; kind: Template; inputs?: string }
> = {
  command: 'init [name]',
  describe: 'Make a workspace with a task of your own, or add one',
  builder: (yargs) =>
    yargs
      .positional('name', { describe: "The task's name", type: 'string', default: 'mytask' })
      .option('kind', {
        describe: 'A TypeScript module, or a solver and a checker in any language',
        choices: TEMPLATES,
        requiresArg: true,
        default: 'module' as const,
      })
      .option(
        'inputs',
        textFlag('inputs', "A contest's download, to copy the inputs from", 'a folder or a zip'),
      )
      .example('$0 init', 'tasks/mytask/task.ts, and a sample input')
      .example('$0 init books --inputs qualification.zip', "tasks/books/task.ts, and the contest's inputs")
      .example('$0 init tiles --kind program', 'tasks/tiles/task.json, with a solver and a checker'),

  async handler({ workspace = '.', name, kind, inputs }) {
    const { made, download } = await initTask(workspace, name, { template: kind, inputs, onWarning: tell });
    const suggestion = `try ratchet run ${name} --time 5s in that workspace`;
    const rest = download
      ? [
          ...describe(download, join(workspace, 'inputs', name)),
          '',
          ...WHAT_TO_EDIT[kind],
          `Then ${suggestion}.`,
        ]
      : ['', `It works as it is: ${suggestion}, then edit it.`];
    print(`${[...made.map((path) => `made ${path}`), ...rest].map(printable).join('\n')}\n`);
  },
};
