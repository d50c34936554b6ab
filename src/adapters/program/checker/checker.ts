import { createReadStream, existsSync, mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { InvalidAnswer } from '../../../model/task.js';
import { CHECKER_PLACEHOLDERS, type Config } from '../config.js';
import { fillIn, placeholdersIn } from '../placeholders.js';
import { describeEnd, inScratchFolder, runProgram } from '../process.js';
import { type CheckedScore, scoreOf } from './checked-score.js';
import { type CheckerOutput, NoVerdict } from './checker-result.js';
import { type Convention, CONVENTIONS, NO_CONVENTION } from './conventions.js';
import { LINE_LENGTH, Transcript } from './transcript.js';

/** The texts that a checker compares. `answer` is the jury's, or empty. */
export interface CheckerFiles {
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

/** What the pattern's group matches. The verdict's own line is searched first, since a debug line may match as well. */
function foundBy(
  pattern: string,
  { stdout, stderr, feedback }: CheckerOutput,
  line?: string,
): string | undefined {
  const isWhole = line !== undefined && line.length < LINE_LENGTH;
  const inLine = isWhole ? new RegExp(pattern).exec(line)?.[1] : undefined;
  return inLine ?? stdout.found ?? stderr.found ?? feedback.message?.found;
}

/** Judges by the user's checker. Throws InvalidAnswer only if the checker itself worked. */
export function runChecker(config: Config, files: CheckerFiles, signal?: AbortSignal): Promise<CheckedScore> {
  const { command, pattern, seconds, convention: name } = config.checker;
  const convention: Convention = name ? CONVENTIONS[name] : NO_CONVENTION;
  const hasPlaceholders = placeholdersIn(command).some((one) => CHECKER_PLACEHOLDERS.includes(one));
  const words = hasPlaceholders ? command : [...command, ...convention.arguments];
  return inScratchFolder({ ...files }, async (folder, paths) => {
    const feedbackFolder = join(folder, 'feedback/');
    mkdirSync(feedbackFolder);
    const stdout = new Transcript(convention.parseLine, pattern);
    const stderr = new Transcript(convention.parseLine, pattern);
    const exit = await runProgram({
      command: fillIn(words, { ...paths, feedback: feedbackFolder }),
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
      if (exit.cutShortBy || exit.code === null) throw new NoVerdict();
      const feedback = {
        message: await readFeedback(join(feedbackFolder, 'judgemessage.txt'), pattern),
        score: await readFeedback(join(feedbackFolder, 'score.txt')),
        multiplier: await readFeedback(join(feedbackFolder, 'score_multiplier.txt')),
      };
      const output = { code: exit.code, stdout, stderr, feedback };
      const result = convention.read(output);
      if ('verdict' in result)
        throw new InvalidAnswer(result.verdict, result.message || 'the checker refused it');
      return scoreOf(config, result, pattern && foundBy(pattern, output, result.line));
    } catch (error) {
      if (!(error instanceof NoVerdict)) throw error;
      const reasons = [error.message, describeEnd('checker', exit)].filter(Boolean);
      throw new Error(`no verdict: ${reasons.join('; ')}`, { cause: error });
    }
  });
}
