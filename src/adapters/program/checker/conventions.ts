import {
  agreedLine,
  type CheckerOutput,
  type CheckerResult,
  decimalIn,
  NoVerdict,
  NUMBER_LIKE,
  refusalByCode,
} from './checker-result.js';
import { parseTestlibLine, readTestlib } from './testlib.js';
import type { VerdictLine } from './transcript.js';

/** How one family of judges calls its checkers and understands them. */
export interface Convention {
  /** Appended to a command that has no placeholder. Standard input is always the output to be judged. */
  arguments: string[];
  parseLine?: (line: string) => VerdictLine | undefined;
  /** Throws NoVerdict. */
  read(output: CheckerOutput): CheckerResult;
}

function scoreLines(source: string): Convention['parseLine'] {
  const pattern = new RegExp(source, 'i');
  return (line) => {
    const number = pattern.exec(line)?.groups?.number;
    return number === undefined ? undefined : { kind: 'score', number, line };
  };
}

/** Reads a score of 0 as an invalid answer, as these conventions mean it. Otherwise it would be a minimiser's best. */
function zeroIsWrong(number: string | undefined): CheckerResult {
  if (number === undefined) throw new NoVerdict('no line gives a score');
  return decimalIn(number) === 0 ? { verdict: 'wrong', fallback: 'the checker gave it 0' } : { number };
}

export const CONVENTIONS = {
  testlib: {
    arguments: ['{input}', '{output}', '{answer}'],
    parseLine: parseTestlibLine,
    read: readTestlib,
  },
  cms: {
    arguments: ['{input}', '{answer}', '{output}'],
    parseLine: scoreLines(`^${NUMBER_LIKE}$`),
    read({ code, stdout: { verdictLines, firstLine }, found }) {
      if (code !== 0) throw new NoVerdict();
      const startsWithScore =
        verdictLines.length > 0 && Object.is(Number(firstLine), Number(verdictLines[0].number));
      return zeroIsWrong((startsWithScore ? verdictLines[0] : agreedLine(verdictLines))?.number ?? found);
    },
  },
  kattis: {
    arguments: ['{input}', '{answer}', '{feedback}'],
    read({ code, feedback, found }) {
      if (code === 43) return { verdict: 'wrong' };
      if (code !== 42) throw new NoVerdict();
      const score = feedback.get('score.txt');
      const file = score ?? feedback.get('score_multiplier.txt');
      if (!file) return { share: 1 };
      const name = score ? 'score.txt' : 'score_multiplier.txt';
      if (file.lineCount !== 1 && found === undefined) throw new NoVerdict(`${name} must hold one number`);
      return score ? { number: file.firstLine } : { share: decimalIn(file.firstLine) };
    },
  },
  atcoder: {
    arguments: ['{input}', '{output}'],
    parseLine: scoreLines(`^Score = ${NUMBER_LIKE}`),
    read({ code, stdout, stderr, found }) {
      if (code !== 0) throw new NoVerdict();
      const verdictLine = agreedLine([...stdout.verdictLines, ...stderr.verdictLines]);
      return zeroIsWrong(verdictLine?.number ?? found);
    },
  },
} satisfies Record<string, Convention>;

/** For a checker that is read by `checker.pattern` alone. */
export const NO_CONVENTION: Convention = {
  arguments: CONVENTIONS.testlib.arguments,
  read: (output) => (output.code === 0 ? {} : refusalByCode(output.code === 1 ? 'wrong' : undefined, output)),
};
