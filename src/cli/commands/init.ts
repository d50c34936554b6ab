import { basename, join } from 'node:path';
import type { CommandModule } from 'yargs';
import { UserError } from '../../base/errors.js';
import { listed, plural, printable } from '../../base/text/format.js';
import { exampleNames, type InitOptions, initTask, type Language, LANGUAGES } from '../../commands/init.js';
import { CHECKER_FOLDER, type ContestChecker } from '../../store/exchange/checkers/checker.js';
import type { Download } from '../../store/exchange/download.js';
import { type GlobalFlags, textFlag } from '../flags.js';
import { print, tell } from '../output.js';

const EXAMPLE_OF_KIND = { module: 'maxcut', program: 'program' };

interface InitFlags {
  name?: string;
  kind?: keyof typeof EXAMPLE_OF_KIND;
  language?: Language;
  example?: string;
  inputs?: string;
}

function startOf({ kind, language, example }: InitFlags): InitOptions['from'] {
  if (language && kind === 'module')
    throw new UserError('a module is in TypeScript: give --kind or --language');
  return language ? { language } : { example: example ?? EXAMPLE_OF_KIND[kind ?? 'module'] };
}

function whatWasCopied(download: Download, workspace: string, task: string): string[] {
  const { inputs, companions, checker, leftOut } = download;
  const namesOf = (files: Download['inputs']): string => listed(files.map(({ name }) => name));
  const renamed = [...inputs, ...companions].filter(({ name, place }) => name !== place.split('/').at(-1));
  const checkerFolder = join(workspace, 'tasks', task, CHECKER_FOLDER);
  return [
    `copied ${plural(inputs.length, 'input')} to ${join(workspace, 'inputs', task)}: ${namesOf(inputs)}`,
    companions.length > 0 ? `copied beside them: ${namesOf(companions)}` : [],
    renamed.length > 0 ? `renamed: ${listed(renamed.map(({ name, place }) => `${place} to ${name}`))}` : [],
    checker ? `copied the checker to ${checkerFolder}: ${namesOf(checker.files)}` : [],
    [...leftOut].map(([reason, paths]) => `left out, ${reason}: ${listed(paths)}`),
  ].flat();
}

function whatWasGuessed({ main, convention, build, goal, doubts }: ContestChecker): string[] {
  const other = goal.value === 'maximize' ? 'lower' : 'higher';
  return [
    'Guessed, and written in task.json:',
    `  checker: ${main.place}, in the ${convention} convention${build.length > 0 ? `, built by ${build[0][0]}` : ''}`,
    ...doubts.map((doubt) => `    but ${doubt}`),
    `  goal: ${goal.value}, ${goal.reason}; change it if a ${other} score is better`,
    'Nothing from the download has been run. The first command that judges an answer builds and runs the checker.',
  ];
}

function whatToEdit({ checker, otherCheckers }: Download, flags: InitFlags, made: string[]): string[] {
  const [solver, ownChecker] = ['solver.', 'checker.'].map(
    (start) => made.map((path) => basename(path)).find((file) => file.startsWith(start)) ?? '',
  );
  const advice = flags.language ? 'is not set up' : 'is set up only with --language';
  const passedOver = otherCheckers.length > 0 ? [`The checker in ${listed(otherCheckers)} ${advice}.`] : [];
  if (checker)
    return [
      ...whatWasGuessed(checker),
      ...passedOver,
      '',
      `${solver} is still the template, which knows nothing of these inputs: rewrite it.`,
    ];
  if (flags.example) return [...passedOver, "The example's rules must fit these inputs."];
  if (solver)
    return [
      ...passedOver,
      'The solver and the checker are still the template, which knows nothing of these inputs. Next:',
      `  1. in task.json, set the goal, and name the contest's checker or rewrite ${ownChecker}`,
      `  2. name your own solver there, or rewrite ${solver}`,
    ];
  return [
    ...passedOver,
    'task.ts is still the template, which solves max-cut and knows nothing of these inputs. Rewrite in it:',
    "  1. goal, readInput, readAnswer and writeAnswer, by the contest's rules",
    '  2. shape and model, which state the answer, its objective and its rules; delete bound unless you know one',
    "The package's docs/own-tasks.md does this for a real contest.",
  ];
}

export const initCommand: CommandModule<GlobalFlags, GlobalFlags & InitFlags> = {
  command: 'init [name]',
  describe: 'Make a workspace with a task of your own, or add one',
  builder: (yargs) =>
    yargs
      .positional('name', { describe: "The task's name; mytask or the example's by default", type: 'string' })
      .option('kind', {
        describe: 'A TypeScript module, by default, or a solver and a checker as programs',
        choices: ['module', 'program'] as const,
        requiresArg: true,
      })
      .option('language', {
        describe: "A solver in this language, with the download's checker if it has one",
        choices: LANGUAGES,
        requiresArg: true,
      })
      .option('example', {
        describe: 'A copy of this example',
        choices: exampleNames(),
        type: 'string',
        requiresArg: true,
        conflicts: ['kind', 'language'],
      })
      .option(
        'inputs',
        textFlag('inputs', "A contest's download, to copy the inputs from", 'a folder or a zip'),
      )
      .example('$0 init', 'tasks/mytask/task.ts, and a sample input')
      .example('$0 init books --inputs qualification.zip', "tasks/books/task.ts, and the contest's inputs")
      .example('$0 init tiles --inputs tools.zip --language cpp', "solver.cpp, and the contest's checker")
      .example('$0 init --example cvrp', 'tasks/cvrp/task.ts, and a sample input'),

  async handler(flags) {
    const { workspace = '.', example, name = example ?? 'mytask', inputs } = flags;
    const { made, download } = await initTask(workspace, name, {
      from: startOf(flags),
      inputs,
      onWarning: tell,
    });
    // The first build counts towards the time, and a contest's tools are slow to compile.
    const time = download?.checker ? '2m' : made.some((path) => /\.(cpp|rs)$/.test(path)) ? '20s' : '5s';
    const suggestion = `try ratchet run ${name} --time ${time} in that workspace`;
    const rest = download
      ? [
          ...whatWasCopied(download, workspace, name),
          '',
          ...whatToEdit(download, flags, made),
          `Then ${suggestion}.`,
        ]
      : ['', `It works as it is: ${suggestion}, then edit it.`];
    print(`${[...made.map((path) => `made ${path}`), ...rest].map(printable).join('\n')}\n`);
  },
};
