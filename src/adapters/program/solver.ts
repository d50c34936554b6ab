import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { decode } from '../../base/text/source.js';
import {
  type Findings,
  secondsOf,
  type Solver,
  type SolverContext,
  STEPS_PER_SECOND,
} from '../../model/solver.js';
import { statusOf } from '../code/files.js';
import { fillIn, placeholdersIn, resolvedIn } from './placeholders.js';
import { describeEnd, runProgram } from './process.js';
import { inScratchFolder, neededOf } from './scratch.js';
import type { Settings, SolverSettings } from './settings.js';

interface Program extends SolverSettings {
  /** True under a checker, where texts hold a byte in each character. Under task.ts they are decoded. */
  hasRawTexts: boolean;
  /** Beside other solvers, a clean exit with no output says "not this input". Alone, it is a failure. */
  mayDecline: boolean;
}

/**
 * The share of a slice that a program is told it has. More searches longer, and leaves less for starting up and
 * writing the answer.
 */
const SOLVER_TIME_SHARE = 0.9;

/** Empty if the solver has deleted it. */
function readOutput(path: string, mostBytes: number): Buffer {
  const size = statusOf(path)?.size ?? 0;
  if (size > mostBytes) throw new Error(`the solver wrote more than ${mostBytes / 1e6} MB`);
  return size > 0 ? readFileSync(path) : Buffer.alloc(0);
}

/** One slice: the program runs once, and whatever it wrote is offered, however it ended. */
function runSolver(program: Program, context: SolverContext): Promise<Findings<unknown>> {
  const { input, name, best, limit, seed, parameters, budget, offer } = context;
  const { command, hasRawTexts } = program;
  const allowed = secondsOf(limit);
  const seconds = Math.max(SOLVER_TIME_SHARE * allowed, program.minSeconds);
  const outputBytes = program.outputMegabytes * 1e6;
  const raw = (text: string): string => (hasRawTexts ? text : Buffer.from(text).toString('latin1'));
  const files = { input: raw(input.text), best: raw(best ?? ''), output: '' };
  const given = placeholdersIn(command);
  return inScratchFolder(neededOf(files, ['input', ...given]), async (folder, paths) => {
    const isStopped = (): boolean => {
      budget.poll();
      return budget.isStopped;
    };
    // The program creates this file to declare its answer optimal.
    const optimal = join(folder, 'declared-optimal');
    const exit = await runProgram({
      command: fillIn(command, { name, optimal, ...parameters, ...paths, seed, seconds: seconds.toFixed(3) }),
      folder,
      stdin: paths.input,
      seconds: seconds + program.graceSeconds,
      outputBytes,
      outputFile: paths.output,
      isStopped,
    });
    budget.spend(Math.round(allowed * STEPS_PER_SECOND));

    const writesFile = given.includes('output');
    if (!writesFile && exit.cutShortBy === 'output') throw new Error(describeEnd('solver', exit));
    const bytes = writesFile ? readOutput(paths.output, outputBytes) : exit.stdout;
    const text = hasRawTexts ? bytes.toString('latin1') : decode('its answer', bytes).text;
    const trouble = exit.code === 0 && !exit.cutShortBy ? undefined : describeEnd('solver', exit);
    if (text !== '') offer(() => text);
    else if (trouble !== undefined || !program.mayDecline)
      throw new Error(`no answer: ${describeEnd('solver', exit)}`);
    const { errors } = exit;
    return {
      // Only a lone program under a checker keeps its errors in the notes. Others have them in their solver's record.
      notes: program.mayDecline || !hasRawTexts ? null : { errors },
      errors,
      isRepeat: text === best || text === '',
      uses: { seed: given.includes('seed'), best: given.includes('best') },
      isOptimal: trouble === undefined && given.includes('optimal') && existsSync(optimal),
      isOutOfTime: exit.cutShortBy === 'time',
      trouble,
    };
  });
}

/** The programs in task.json, as solvers. `otherSolvers` counts those of the task's module. */
export function programSolversOf(
  folder: string,
  { solvers, config }: Settings,
  otherSolvers: number,
): Solver[] {
  const traits = { hasRawTexts: config !== undefined, mayDecline: solvers.length + otherSolvers > 1 };
  return solvers.map((settings) => {
    const { name, command, inputs, once, parameters } = settings;
    const program = { ...settings, ...traits, command: resolvedIn(folder, command) };
    return {
      name,
      kind: 'program',
      parameters,
      isOnce: once,
      leastSeconds: settings.minSeconds / SOLVER_TIME_SHARE,
      inputs,
      solve: (_, context) => runSolver(program, context),
    };
  });
}
