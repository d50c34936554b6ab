import type { Config } from './config.js';
import { isCrashLine } from './crash.js';
import type { Ended } from './process.js';

/** What a checker said. `share` is of full marks. Null stands for a checker that failed. */
export type Reading = { points: number } | { share: number } | { verdict: string; message: string } | null;

/** How one family of judges calls its checkers and understands them. */
interface Convention {
  /** The files to pass, in order. Standard input is always the output to be judged. */
  arguments: ('input' | 'output' | 'answer' | 'feedback/')[];
  read(ended: Ended, feedback: (file: string) => string | undefined): Reading;
}

function firstLine(text: string): string {
  return text.trim().split('\n')[0].trim();
}

export function numberIn(text: string | undefined): number | undefined {
  const value = text?.trim() ? Number(text) : NaN;
  return Number.isFinite(value) ? value : undefined;
}

function pointsIn(text: string | undefined): Reading {
  const points = numberIn(text);
  return points === undefined ? null : { points };
}

/** Where 0 is all that an invalid answer gets, it must not pass for a minimiser's record. */
function zeroIsWrong(reading: Reading, message: string): Reading {
  const isZero = reading !== null && 'points' in reading && reading.points === 0;
  return isZero ? { verdict: 'wrong', message: firstLine(message) || 'the checker gave it 0' } : reading;
}

const TESTLIB_VERDICTS = new Map([
  [1, 'wrong'],
  [2, 'format'],
  [4, 'format'],
  [8, 'format'],
]);

/** How testlib's line starts when it does not accept an answer. FAIL is the checker's own failure. */
const TESTLIB_REFUSALS = [
  { words: /^wrong answer\b/, verdict: 'wrong' },
  { words: /^(wrong output format|unexpected eof)\b/, verdict: 'format' },
  { words: /^FAIL\b/, verdict: null },
];
const TESTLIB_ACCEPTANCE = /^(ok|points|partially correct)\b/;
/** A runtime that cannot start may say so on standard output, and then says it first. */
const SEARCHED_OUTPUT_BYTES = 2000;

function linesOf(text: string): string[] {
  return text.split(/\r?\n/);
}

function readTestlib({ code, stdout, errors }: Ended): Reading {
  const message = firstLine(errors.first);
  // The text comes first, since builds differ in the codes that they give to points.
  const partial = /^partially correct \((\d+)\)/.exec(message);
  if (partial) return { share: Number(partial[1]) / 100 };
  if (message.startsWith('points ')) return pointsIn(message.split(/\s+/)[1]);

  // The kept end of standard error may start in the middle of a line.
  const lines = [...linesOf(errors.first.trimStart()), ...linesOf(errors.last).slice(1)];
  if (code === 0 && lines.some((line) => TESTLIB_ACCEPTANCE.test(line))) return { share: 1 };
  for (const line of lines) {
    const refusal = TESTLIB_REFUSALS.find(({ words }) => words.test(line));
    if (refusal) return refusal.verdict === null ? null : { verdict: refusal.verdict, message: line.trim() };
  }
  if (code === 0) return { share: 1 };

  // An interpreter exits with the same codes when its program crashes.
  const printed = linesOf(stdout.toString('utf8', 0, SEARCHED_OUTPUT_BYTES));
  const verdict = TESTLIB_VERDICTS.get(code ?? -1);
  return verdict && ![...lines, ...printed].some(isCrashLine) ? { verdict, message } : null;
}

export const CONVENTIONS: Record<Config['checker']['convention'], Convention> = {
  testlib: {
    arguments: ['input', 'output', 'answer'],
    read: readTestlib,
  },
  cms: {
    arguments: ['input', 'answer', 'output'],
    read: ({ code, stdout, errors }) =>
      code === 0 ? zeroIsWrong(pointsIn(firstLine(stdout.toString())), errors.first) : null,
  },
  kattis: {
    arguments: ['input', 'answer', 'feedback/'],
    read({ code, errors }, feedback) {
      if (code === 43)
        return { verdict: 'wrong', message: firstLine(feedback('judgemessage.txt') ?? errors.first) };
      if (code !== 42) return null;
      const score = feedback('score.txt');
      if (score !== undefined) return pointsIn(score);
      const share = numberIn(feedback('score_multiplier.txt') ?? '1');
      return share === undefined ? null : { share };
    },
  },
  atcoder: {
    arguments: ['input', 'output'],
    read({ code, stdout, errors }) {
      const said = `${stdout.toString()}\n${errors.last}`;
      const score = /^Score = (\S+)/m.exec(said);
      return code === 0 && score ? zeroIsWrong(pointsIn(score[1]), said.replace(score[0], '')) : null;
    },
  },
};
