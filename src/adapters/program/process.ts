import { StringDecoder } from 'node:string_decoder';
import { awakeTime } from '../../base/clock.js';
import { reasonOf } from '../../base/errors.js';
import { statusOf } from '../code/files.js';
import { faultInScript, findCommand, hintAtDot, thisSystem } from './start/find.js';
import { startByLauncher } from './start/launcher.js';
import type { Ending, Launch, Running } from './start/running.js';
import { startOnWindows } from './start/windows.js';

/** Takes a stream's text as it comes. */
interface Sink {
  write(piece: string): void;
}

export interface ProgramOptions extends Omit<Launch, 'onOutput' | 'onErrors'> {
  seconds: number;
  /** The most that may be kept of standard output, or written to `outputFile`. */
  outputBytes?: number;
  outputFile?: string;
  /** Gets standard output, of which nothing is then kept. */
  stdout?: Sink;
  stderr?: Sink;
  /** Asked many times a second. */
  isStopped?: () => boolean;
}

export interface ProgramExit extends Ending {
  /** Says how it ended, to follow "the solver" or "the checker". */
  how: string;
  cutShortBy: 'time' | 'output' | 'stop' | null;
  /** What may mend it. */
  hint?: string;
  stdout: Buffer;
  /** The end of standard error. */
  errors: string;
}

const POLL_MS = 25;
const KEPT_ERROR_LENGTH = 2000;
/** How a shell reports that its child died of SIGSEGV. */
const SHELL_SEGV_CODE = 139;
/** How a shell reports that it could not start a program. */
const SHELL_START_CODES = [126, 127];

function hintAt(command: string[], { code, signal }: Ending, errors: string): string | undefined {
  if (signal === 'SIGSEGV' || code === SHELL_SEGV_CODE)
    return 'a bad memory access, or a stack overflow: `ulimit -H -s` caps the stack';
  if (signal === 'a stack overflow') return 'the linker sets its size, as by -Wl,--stack,268435456';
  const complaint = /.*(?:No such file|cannot open|can't open|Cannot find module).*/i.exec(errors)?.[0];
  const file = command
    .slice(1)
    .find((word) => /^\w[\w/-]*\.[a-z]\w*$/i.test(word) && complaint?.includes(word));
  return code === 0 || file === undefined ? undefined : hintAtDot(file);
}

function notStarted(reason: string): ProgramExit {
  const how = `could not be started: ${reason}`;
  return { code: null, signal: null, how, cutShortBy: null, stdout: Buffer.alloc(0), errors: '' };
}

async function start(launch: Launch): Promise<Running> {
  if (launch.command.some((word) => word.includes('\0')))
    throw new Error('an argument holds a NUL character');
  const found = { ...launch, command: findCommand(launch.command, launch.folder, thisSystem()) };
  return process.platform === 'win32' ? startOnWindows(found) : startByLauncher(found);
}

/** Waits for a program, and ends it as soon as there is a cause. */
async function supervise(
  running: Running,
  { seconds, isStopped }: ProgramOptions,
  isTooMuch: () => boolean,
): Promise<Ending & Pick<ProgramExit, 'cutShortBy'>> {
  let cutShortBy = null as ProgramExit['cutShortBy'];
  const deadline = awakeTime() + 1000 * seconds;
  const watch = setInterval(() => {
    const cause = isStopped?.() ? 'stop' : isTooMuch() ? 'output' : awakeTime() > deadline ? 'time' : null;
    if (cause && !cutShortBy && running.end()) cutShortBy = cause;
  }, POLL_MS);
  const ending = await running.ended.finally(() => clearInterval(watch));
  // On Windows, Ctrl-C reaches all the programs in a console.
  if (ending.signal === 'Ctrl-C') cutShortBy = 'stop';
  return { ...ending, cutShortBy: isTooMuch() ? 'output' : cutShortBy };
}

/** Runs a command. One that is cut short is ended with its children. */
export async function runProgram(options: ProgramOptions): Promise<ProgramExit> {
  const { command, folder, seconds, outputBytes = Infinity, outputFile, stdout, stderr } = options;
  const chunks: Buffer[] = [];
  const decoders = { stdout: new StringDecoder(), stderr: new StringDecoder() };
  let [errors, written] = ['', 0];
  function onOutput(bytes: Buffer): void {
    if (stdout) stdout.write(decoders.stdout.write(bytes));
    else if ((written += bytes.length) <= outputBytes) chunks.push(bytes);
  }
  function onErrors(bytes: Buffer): void {
    const text = decoders.stderr.write(bytes);
    stderr?.write(text);
    errors = (errors + text).slice(-KEPT_ERROR_LENGTH);
  }
  const isTooMuch = (): boolean =>
    Math.max(written, outputFile ? (statusOf(outputFile)?.size ?? 0) : 0) > outputBytes;

  let running: Running;
  try {
    running = await start({ ...options, onOutput, onErrors });
  } catch (error) {
    return notStarted(reasonOf(error));
  }
  const ending = await supervise(running, options, isTooMuch);
  const { code, signal, cutShortBy } = ending;
  const fault = SHELL_START_CODES.includes(code ?? 0) && faultInScript(command[0], folder, thisSystem());
  if (fault) return notStarted(fault);
  const how = {
    time: `was ended after ${seconds.toFixed(1)} s`,
    output: `wrote more than ${outputBytes / 1e6} MB`,
    stop: 'was stopped',
    itself: signal ? `died of ${signal}` : `exited with code ${String(code)}`,
  }[cutShortBy ?? 'itself'];
  return { ...ending, how, hint: hintAt(command, ending, errors), stdout: Buffer.concat(chunks), errors };
}

/** One line: how a program ended, and the last that it said. */
export function describeEnd(who: string, { how, hint, errors }: ProgramExit): string {
  const lastLines = errors.trim().split(/\r?\n/).slice(-3).join(' | ').slice(-300);
  return `the ${who} ${how}${lastLines ? `, saying: ${lastLines}` : ''}${hint ? ` (${hint})` : ''}`;
}
