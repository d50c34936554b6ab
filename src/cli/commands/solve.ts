import type { CommandModule } from 'yargs';
import { DEFAULT_SOLVE_SECONDS, searchInput } from '../../commands/solve.js';
import { explain, solveExactly } from '../../commands/solve-exactly.js';
import type { Task } from '../../model/task.js';
import { Registry } from '../../tasks/registry.js';
import {
  type GlobalFlags,
  jsonFlag,
  type PinFlags,
  pinFlags,
  pinsOf,
  type SearchFlags,
  searchFlags,
  searchOptionsOf,
  taskArgument,
} from '../flags.js';
import { print, printJson, tell } from '../output.js';
import { Interruption } from '../signals.js';

async function searchAndPrint(
  registry: Registry,
  task: Task,
  flags: GlobalFlags & SearchFlags & PinFlags & { input?: string },
): Promise<void> {
  const interruption = new Interruption();
  const options = { ...searchOptionsOf(flags), ...pinsOf(flags), onWarning: tell };
  // Until the input is read, Ctrl-C simply ends the process.
  const onRead = (): void => void interruption.listen();
  print(await searchInput(registry, task, flags.input, { ...options, signal: interruption.signal }, onRead));
  process.exitCode = interruption.exitCode();
}

export const solveCommand: CommandModule<
  GlobalFlags,
  GlobalFlags & SearchFlags & PinFlags & { task: string; input?: string; plan?: boolean; json?: boolean }
> = {
  command: 'solve <task> [input]',
  describe: 'Answer one input on standard output, with no workspace',
  builder: (yargs) =>
    yargs
      .positional('task', taskArgument)
      .positional('input', { describe: 'The input file; standard input by default', type: 'string' })
      .options({ ...searchFlags, ...pinFlags })
      .option('plan', {
        describe: 'For an exact task, also print how the number is achieved',
        type: 'boolean',
      })
      .option('json', jsonFlag)
      .example('$0 solve track < track.in', 'Just the number, as a judge expects')
      .example('$0 solve sales sales.in --plan', "With each quarter's production")
      .example('$0 solve katamari K1.in --time 1m > K1.out', 'Search for a minute')
      .example(
        '$0 solve assembly < matrix.in',
        `Search for ${DEFAULT_SOLVE_SECONDS} s, or until proved optimal`,
      ),

  async handler(flags) {
    const registry = new Registry(flags.workspace, { isForSolvers: true, warn: tell });
    const task = await registry.load(flags.task);
    if (flags.plan || flags.json) {
      const { answer, plan, lines } = explain(task, flags.input);
      if (flags.json) printJson({ task: task.name, answer, plan: flags.plan ? plan : undefined });
      else print(`${[answer, ...lines].join('\n')}\n`);
    } else if (!task.isExact) await searchAndPrint(registry, task, flags);
    else print(solveExactly(task, flags.input));
  },
};
