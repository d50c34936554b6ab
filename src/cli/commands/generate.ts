import type { Argv, CommandModule, Options } from 'yargs';
import { Parser } from 'yargs/helpers';
import { UserError } from '../../base/errors.js';
import { Random } from '../../base/random.js';
import { randomSeed } from '../../commands/options.js';
import type { GeneratorOption, Task } from '../../model/task.js';
import { BUILT_IN, Registry } from '../../tasks/registry.js';
import { unescaped } from '../arguments.js';
import { countFlag, type GlobalFlags, seedFlag, textFlag } from '../flags.js';
import { print, tell } from '../output.js';

function flagFor(name: string, option: GeneratorOption): Options {
  const flag =
    'choices' in option
      ? { ...textFlag(name, option.describe, option.choices.join(', ')), choices: option.choices }
      : countFlag(name, option.describe, option.min, option.max, option.default);
  return { ...flag, default: String(option.default), defaultDescription: String(option.default) };
}

function commandFor({ name, generator }: Task): CommandModule<GlobalFlags, { seed?: string }> {
  if (!generator) throw new UserError(`the task ${name} has no generator`);
  const flags = Object.entries(generator.options).map(
    ([flag, option]) => [flag, flagFor(flag, option)] as const,
  );
  return {
    command: name,
    describe: `An input of ${name}`,
    builder: (yargs) =>
      yargs
        .options(Object.fromEntries(flags))
        .option('seed', seedFlag)
        .example(`$0 generate ${name} --seed 1`, 'The same every time'),
    handler(given) {
      const seed = given.seed ?? randomSeed();
      print(generator.generate(given, new Random(seed)));
      if (given.seed === undefined) tell(`generated with seed ${seed}`);
    },
  };
}

/** A task's flags must be known before the arguments are parsed, so they are skimmed first for the task. */
export function generateCommand(args: string[]): CommandModule<GlobalFlags, GlobalFlags> {
  return {
    command: 'generate',
    describe: 'Print a seeded random input of a task',
    async builder(yargs): Promise<Argv<GlobalFlags>> {
      const skimmed = Parser(args, {
        string: ['workspace'],
        boolean: ['help', 'h'],
        configuration: { 'duplicate-arguments-array': false },
      });
      const registry = new Registry(skimmed.workspace as string | undefined);
      const named = skimmed._.at(skimmed._.indexOf('generate') + 1);
      const isGenerating = skimmed._[0] === 'generate' && named !== undefined;
      for (const name of isGenerating ? [String(unescaped(named))] : BUILT_IN.keys())
        yargs.command(commandFor(await registry.load(name)));
      return yargs
        .demandCommand(1, `name a task: ${registry.names.join(', ')}`)
        .example('$0 generate assembly --rows 50', 'A matrix of 50 rows')
        .example('$0 generate katamari --help', "One task's flags");
    },
    // Each task's own command does the work.
    handler: () => undefined,
  };
}
