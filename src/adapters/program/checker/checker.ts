import { createReadStream, existsSync, mkdirSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { InvalidAnswer } from '../../../model/task.js';
import { CHECKER_PLACEHOLDERS, type Config } from '../config.js';
import { fillIn, placeholdersIn } from '../placeholders.js';
import { describeEnd, runProgram } from '../process.js';
import { inScratchFolder, neededOf } from '../scratch.js';
import { type CheckedScore, scoreOf } from './checked-score.js';
import { NoVerdict, type Refusal } from './checker-result.js';
import { type Convention, CONVENTIONS, NO_CONVENTION } from './conventions.js';
import { LINE_LENGTH, Transcript } from './transcript.js';
import { wordsIn } from './words.js';

/** The texts that a checker compares. `answer` is the jury's, or empty. */
export interface CheckerFiles {
  /** The input's. */
  name: string;
  input: string;
  output: string;
  answer: string;
}

const MOST_FEEDBACK_FILES = 6;
/** A line that is only a score says nothing of why. */
const BARE_SCORE = /^(Score = )?[-+]?[\d.]+$/i;

/** Kattis's own files come first, and judgemessage.txt first of all. */
async function readFeedback(folder: string, pattern?: string): Promise<Map<string, Transcript>> {
  const entries = existsSync(folder) ? readdirSync(folder, { withFileTypes: true }) : [];
  const names = entries.filter((entry) => entry.isFile()).map(({ name }) => name);
  const known = ['judgemessage.txt', 'score.txt', 'score_multiplier.txt', 'teammessage.txt'];
  const inOrder = new Set([...known.filter((name) => names.includes(name)), ...names.sort()]);
  const files = new Map<string, Transcript>();
  for (const name of [...inOrder].slice(0, MOST_FEEDBACK_FILES)) {
    const transcript = new Transcript(undefined, pattern);
    for await (const piece of createReadStream(join(folder, name), 'utf8')) transcript.write(piece as string);
    transcript.end();
    files.set(name, transcript);
  }
  return files;
}

/** What the pattern's group matches in the verdict's own line, which counts first since a debug line may match too. */
function foundInLine(pattern: string | undefined, line: string | undefined): string | undefined {
  const isWhole = line !== undefined && line.length < LINE_LENGTH;
  return pattern && isWhole ? new RegExp(pattern).exec(line)?.[1] : undefined;
}

function reasonFor({ line = '', fallback = 'the checker refused it' }: Refusal, said: string[][]): string {
  const others = said.map((lines) => lines.filter((one) => one !== line && !BARE_SCORE.test(one)));
  return wordsIn([[line], ...others]) || fallback;
}

/** Judges by the user's checker. Throws InvalidAnswer only if the checker itself worked. */
export function runChecker(config: Config, files: CheckerFiles, signal?: AbortSignal): Promise<CheckedScore> {
  const { command, pattern, seconds, convention: name } = config.checker;
  const convention: Convention = name ? CONVENTIONS[name] : NO_CONVENTION;
  const hasPlaceholders = placeholdersIn(command).some((one) => CHECKER_PLACEHOLDERS.includes(one));
  const words = hasPlaceholders ? command : [...command, ...convention.arguments];
  const given = placeholdersIn(words);
  const { name: inputName, ...texts } = files;
  return inScratchFolder(neededOf(texts, ['output', ...given]), async (folder, paths) => {
    const feedbackFolder = join(folder, 'feedback/');
    if (given.includes('feedback')) mkdirSync(feedbackFolder);
    const stdout = new Transcript(convention.parseLine, pattern);
    const stderr = new Transcript(convention.parseLine, pattern);
    const exit = await runProgram({
      command: fillIn(words, { ...paths, name: inputName, feedback: feedbackFolder }),
      folder,
      stdin: paths.output,
      seconds,
      stdout,
      stderr,
      isStopped: () => signal?.aborted ?? false,
    });
    stdout.end();
    stderr.end();

    const feedback = await readFeedback(feedbackFolder, pattern);
    const streams = [stdout, stderr, ...feedback.values()];
    const said = streams.map(({ keptLines }) => keptLines);
    const found = streams.find((stream) => stream.found !== undefined)?.found;
    try {
      if (exit.cutShortBy || exit.code === null) throw new NoVerdict();
      const standIn = config.hasSeparatePoints ? undefined : found;
      const result = convention.read({ code: exit.code, stdout, stderr, feedback, found: standIn });
      if ('verdict' in result) throw new InvalidAnswer(result.verdict, reasonFor(result, said));
      return scoreOf(config, result, foundInLine(pattern, result.line) ?? found);
    } catch (error) {
      if (!(error instanceof NoVerdict)) throw error;
      const words = wordsIn(said);
      const reasons = [
        error.message,
        describeEnd('checker', { ...exit, errors: '' }) + (words && `, saying: ${words}`),
        found !== undefined && exit.code && !error.message
          ? 'checker.pattern does not count after that exit'
          : '',
      ];
      throw new Error(`no verdict: ${reasons.filter(Boolean).join('; ')}`, { cause: error });
    }
  });
}
