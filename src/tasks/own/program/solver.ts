import { readFile, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { UserError } from '../../../text/errors.js';
import type { Findings, SearchContext } from '../../task.js';
import type { Config } from './config.js';
import { fillIn, placeholdersIn } from './placeholders.js';
import { describeEnd, type Ended, inScratchFolder, runProgram } from './process.js';

export interface Notes {
  /** The end of the solver's standard error. */
  errors: string;
}

/** A program cannot count Ratchet's steps, so they are turned into time. */
const STEPS_PER_SECOND = 1_000_000;
/** The rest of a slice is for starting up and writing the answer. */
const TOLD_SHARE = 0.9;

async function readOutput(path: string, mostBytes: number): Promise<Buffer> {
  const { size } = await stat(path);
  if (size > mostBytes) throw new Error(`the solver wrote more than ${mostBytes / 1e6} MB`);
  return readFile(path);
}

function troubleOf(ended: Ended): string | undefined {
  return ended.code === 0 && !ended.cutShortBy ? undefined : describeEnd('solver', ended);
}

/** One slice: the user's solver runs once, and whatever it wrote is offered, however it ended. */
export function runSolver(
  { solver }: Config,
  input: string,
  { best, limit, random, budget, offer }: SearchContext<string | undefined, Notes>,
): Promise<Findings<Notes>> {
  if (!solver) throw new UserError('the task has no solver: add "solver" to its task.json');
  const allowed = 'seconds' in limit ? limit.seconds : limit.steps / STEPS_PER_SECOND;
  const seconds = Math.max(TOLD_SHARE * allowed, solver.minSeconds);
  const outputBytes = solver.outputMegabytes * 1e6;
  return inScratchFolder({ input, best: best ?? '', output: '' }, async (folder) => {
    const values: Record<string, string> = {
      input: join(folder, 'input'),
      output: join(folder, 'output'),
      best: join(folder, 'best'),
      seed: String(random.below(2 ** 31 - 1)),
      seconds: seconds.toFixed(3),
    };
    const isStopped = (): boolean => {
      budget.spend(0);
      return budget.isStopped;
    };
    const ended = await runProgram({
      command: fillIn(solver.command, values),
      folder,
      stdin: values.input,
      seconds: seconds + solver.graceSeconds,
      outputBytes,
      isStopped,
    });
    budget.spend(Math.round(allowed * STEPS_PER_SECOND));

    const writesFile = placeholdersIn(solver.command).includes('output');
    if (!writesFile && ended.cutShortBy === 'output') throw new Error(describeEnd('solver', ended));
    const text = (writesFile ? await readOutput(values.output, outputBytes) : ended.stdout).toString(
      'latin1',
    );
    if (text === '') throw new Error(`no answer: ${describeEnd('solver', ended)}`);
    offer(() => text);
    const { errors } = ended;
    return { notes: { errors }, errors, isRepeat: text === best, trouble: troubleOf(ended) };
  });
}
