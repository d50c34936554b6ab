import { existsSync, mkdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { InvalidAnswer } from '../../task.js';
import type { Config } from './config.js';
import { CONVENTIONS, numberIn } from './conventions.js';
import { describeEnd, inScratchFolder, runProgram } from './process.js';

const MOST_OUTPUT_BYTES = 1e6;

/** The texts that a checker compares. `answer` is the jury's, or empty. */
export interface Evidence {
  input: string;
  output: string;
  answer: string;
}

/** The objective by the user's checker. Throws InvalidAnswer only if the checker itself worked. */
export function runChecker(
  { checker, goal, maxScore }: Config,
  evidence: Evidence,
  signal?: AbortSignal,
): Promise<number> {
  const convention = CONVENTIONS[checker.convention];
  return inScratchFolder({ ...evidence }, async (folder) => {
    mkdirSync(join(folder, 'feedback'));
    const feedback = (name: string): string | undefined => {
      const path = join(folder, 'feedback', name);
      return existsSync(path) ? readFileSync(path, 'utf8') : undefined;
    };
    const command = [...checker.command, ...convention.arguments.map((name) => join(folder, name))];
    const ended = await runProgram({
      command,
      folder,
      stdin: join(folder, 'output'),
      seconds: checker.seconds,
      outputBytes: MOST_OUTPUT_BYTES,
      isStopped: () => signal?.aborted ?? false,
    });
    const reading = ended.cutShortBy || ended.code === null ? null : convention.read(ended, feedback);
    if (!reading) throw new Error(`no verdict: ${describeEnd('checker', ended)}`);
    if ('verdict' in reading)
      throw new InvalidAnswer(reading.verdict, reading.message || 'the checker refused it');

    if (checker.pattern !== undefined) {
      const said = [ended.stdout.toString(), ended.errors.first, feedback('judgemessage.txt')].join('\n');
      const objective = numberIn(new RegExp(checker.pattern, 'm').exec(said)?.[1]);
      if (objective === undefined)
        throw new Error(`checker.pattern finds no number: ${describeEnd('checker', ended)}`);
      return objective;
    }
    if ('points' in reading) return reading.points;
    // Without maxScore, full marks cannot be ranked against a number of points.
    if (maxScore !== undefined) return reading.share * maxScore;
    throw new Error(
      `the checker accepted an answer but gave no number to ${goal}: set checker.pattern or maxScore`,
    );
  });
}
