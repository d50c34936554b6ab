import { readFile, stat } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import { decode } from '../../../text/source.js';
import { secondsOf, STEPS_PER_SECOND } from '../../solver.js';
import type { Findings, Solver, SolverContext } from '../../task.js';
import { fillIn, placeholdersIn } from './placeholders.js';
import { describeEnd, type Ended, inScratchFolder, runProgram } from './process.js';
import type { SolverSettings, Solving } from './solver-settings.js';

/** What a program's task is like. */
interface Surroundings {
  folder: string;
  /** Its texts hold a byte in each character, as under a checker. Otherwise they are decoded, as under task.ts. */
  hasRawTexts: boolean;
  /** How many solvers it has that are not programs. */
  otherSolvers: number;
}

interface Program extends SolverSettings {
  hasRawTexts: boolean;
  /** Beside other solvers, a clean exit with no output says "not this input". Alone, it is a failure. */
  mayDecline: boolean;
}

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

/** One slice: the program runs once, and whatever it wrote is offered, however it ended. */
function runSolver(program: Program, context: SolverContext): Promise<Findings<unknown>> {
  const { input, best, limit, seed, parameters, budget, offer } = context;
  const { command, hasRawTexts } = program;
  const allowed = secondsOf(limit);
  const seconds = Math.max(TOLD_SHARE * allowed, program.minSeconds);
  const outputBytes = program.outputMegabytes * 1e6;
  const raw = (text: string): string => (hasRawTexts ? text : Buffer.from(text).toString('latin1'));
  return inScratchFolder({ input: raw(input.text), best: raw(best ?? ''), output: '' }, async (folder) => {
    const paths = {
      input: join(folder, 'input'),
      output: join(folder, 'output'),
      best: join(folder, 'best'),
    };
    const isStopped = (): boolean => {
      budget.poll();
      return budget.isStopped;
    };
    const ended = await runProgram({
      command: fillIn(command, { ...parameters, ...paths, seed, seconds: seconds.toFixed(3) }),
      folder,
      stdin: paths.input,
      seconds: seconds + program.graceSeconds,
      outputBytes,
      isStopped,
    });
    budget.spend(Math.round(allowed * STEPS_PER_SECOND));

    const given = placeholdersIn(command);
    const writesFile = given.includes('output');
    if (!writesFile && ended.cutShortBy === 'output') throw new Error(describeEnd('solver', ended));
    const bytes = writesFile ? await readOutput(paths.output, outputBytes) : ended.stdout;
    const text = hasRawTexts ? bytes.toString('latin1') : decode('its answer', bytes).text;
    const trouble = troubleOf(ended);
    if (text !== '') offer(() => text);
    else if (trouble !== undefined || !program.mayDecline)
      throw new Error(`no answer: ${describeEnd('solver', ended)}`);
    const { errors } = ended;
    return {
      // Under task.ts the notes belong to the moves, and several programs each have a record for their errors.
      notes: program.mayDecline || !hasRawTexts ? null : { errors },
      errors,
      isRepeat: text === best || text === '',
      isIndependent: given.includes('seed') && !given.includes('best'),
      isOutOfTime: ended.cutShortBy === 'time',
      trouble,
    };
  });
}

/** Programs run in scratch folders, so `./` is made to mean the task's. */
export function resolvedIn(folder: string, command: string[]): string[] {
  return command.map((word) => (word.startsWith('./') ? resolve(folder, word) : word));
}

/** A lone `solver` goes by that name. */
export function programSolversOf(
  { solver, solvers = {} }: Solving,
  { folder, hasRawTexts, otherSolvers }: Surroundings,
): Solver[] {
  const named = [...Object.entries(solver ? { solver } : {}), ...Object.entries(solvers)];
  const mayDecline = named.length + otherSolvers > 1;
  return named.map(([name, settings]) => {
    const { command, inputs, once, parameters } = settings;
    const program = { ...settings, command: resolvedIn(folder, command), hasRawTexts, mayDecline };
    return {
      name,
      kind: 'program',
      parameters,
      isOnce: once,
      inputs,
      code: JSON.stringify(command),
      solve: (_, context) => runSolver(program, context),
    };
  });
}
