import { createReadStream, existsSync, mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { InvalidAnswer } from '../../task.js';
import { CHECKER_PLACEHOLDERS, type Config } from './config.js';
import { type Convention, CONVENTIONS, NO_CONVENTION } from './conventions.js';
import { type Outcome, outcomeOf } from './outcome.js';
import { fillIn, placeholdersIn } from './placeholders.js';
import { describeEnd, inScratchFolder, runProgram } from './process.js';
import { NoVerdict, type Said } from './reading.js';
import { LINE_LENGTH, Transcript } from './transcript.js';

/** The texts that a checker compares. `answer` is the jury's, or empty. */
export interface Evidence {
  input: string;
  output: string;
  answer: string;
}

async function readFeedback(path: string, pattern?: string): Promise<Transcript | undefined> {
  if (!existsSync(path)) return undefined;
  const transcript = new Transcript(undefined, pattern);
  for await (const piece of createReadStream(path, 'utf8')) transcript.write(piece as string);
  transcript.end();
  return transcript;
}

/** The verdict's own line is searched first, since a debug line may match as well. */
function foundBy(pattern: string, { stdout, stderr, feedback }: Said, line?: string): string | undefined {
  const isWhole = line !== undefined && line.length < LINE_LENGTH;
  const inLine = isWhole ? new RegExp(pattern).exec(line)?.[1] : undefined;
  return inLine ?? stdout.found ?? stderr.found ?? feedback.message?.found;
}

/** Judges by the user's checker. Throws InvalidAnswer only if the checker itself worked. */
export function runChecker(config: Config, evidence: Evidence, signal?: AbortSignal): Promise<Outcome> {
  const { command, pattern, seconds, convention: name } = config.checker;
  const convention: Convention = name ? CONVENTIONS[name] : NO_CONVENTION;
  const hasPlaceholders = placeholdersIn(command).some((one) => CHECKER_PLACEHOLDERS.includes(one));
  const words = hasPlaceholders ? command : [...command, ...convention.arguments];
  return inScratchFolder({ ...evidence }, async (folder) => {
    const paths = {
      input: join(folder, 'input'),
      output: join(folder, 'output'),
      answer: join(folder, 'answer'),
      feedback: join(folder, 'feedback/'),
    };
    mkdirSync(paths.feedback);
    const stdout = new Transcript(convention.claimIn, pattern);
    const stderr = new Transcript(convention.claimIn, pattern);
    const ended = await runProgram({
      command: fillIn(words, paths),
      folder,
      stdin: paths.output,
      seconds,
      stdout,
      stderr,
      isStopped: () => signal?.aborted ?? false,
    });
    stdout.end();
    stderr.end();

    try {
      if (ended.cutShortBy || ended.code === null) throw new NoVerdict();
      const feedback = {
        message: await readFeedback(join(paths.feedback, 'judgemessage.txt'), pattern),
        score: await readFeedback(join(paths.feedback, 'score.txt')),
        multiplier: await readFeedback(join(paths.feedback, 'score_multiplier.txt')),
      };
      const said = { code: ended.code, stdout, stderr, feedback };
      const reading = convention.read(said);
      if ('verdict' in reading)
        throw new InvalidAnswer(reading.verdict, reading.message || 'the checker refused it');
      return outcomeOf(config, reading, pattern && foundBy(pattern, said, reading.line));
    } catch (error) {
      if (!(error instanceof NoVerdict)) throw error;
      const reasons = [error.message, describeEnd('checker', ended)].filter(Boolean);
      throw new Error(`no verdict: ${reasons.join('; ')}`, { cause: error });
    }
  });
}
