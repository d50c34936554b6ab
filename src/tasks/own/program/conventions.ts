import {
  decimalIn,
  NoVerdict,
  NUMBER_LIKE,
  type Reading,
  refusalByCode,
  type Said,
  soleClaim,
} from './reading.js';
import { readTestlib, testlibClaimIn } from './testlib.js';
import type { Claim } from './transcript.js';

/** How one family of judges calls its checkers and understands them. */
export interface Convention {
  /** Appended to a command that has no placeholder. Standard input is always the output to be judged. */
  arguments: string[];
  claimIn?: (line: string) => Claim | undefined;
  /** Throws NoVerdict. */
  read(said: Said): Reading;
}

function scoreLines(source: string): Convention['claimIn'] {
  const pattern = new RegExp(source, 'i');
  return (line) => {
    const number = pattern.exec(line)?.groups?.number;
    return number === undefined ? undefined : { kind: 'score', number, line };
  };
}

/** Where 0 is all that an invalid answer gets, it must not pass for a minimiser's record. */
function zeroIsWrong(claim: Claim | undefined, message: string): Reading {
  if (claim?.number === undefined) throw new NoVerdict('no line gives a score');
  return decimalIn(claim.number) === 0
    ? { verdict: 'wrong', message: message || 'the checker gave it 0' }
    : { number: claim.number };
}

export const CONVENTIONS = {
  testlib: {
    arguments: ['{input}', '{output}', '{answer}'],
    claimIn: testlibClaimIn,
    read: readTestlib,
  },
  cms: {
    arguments: ['{input}', '{answer}', '{output}'],
    claimIn: scoreLines(`^${NUMBER_LIKE}$`),
    read({ code, stdout: { claims, firstLine }, stderr }) {
      if (code !== 0) throw new NoVerdict();
      const startsWithScore = claims.length > 0 && Object.is(Number(firstLine), Number(claims[0].number));
      return zeroIsWrong(startsWithScore ? claims[0] : soleClaim(claims), stderr.firstLine);
    },
  },
  kattis: {
    arguments: ['{input}', '{answer}', '{feedback}'],
    read({ code, stderr, feedback: { message, score, multiplier } }) {
      if (code === 43) return { verdict: 'wrong', message: (message ?? stderr).firstLine };
      if (code !== 42) throw new NoVerdict();
      const file = score ?? multiplier;
      if (!file) return { share: 1 };
      const name = score ? 'score.txt' : 'score_multiplier.txt';
      if (file.lineCount !== 1) throw new NoVerdict(`${name} must hold one number`);
      return score ? { number: file.firstLine } : { share: decimalIn(file.firstLine) };
    },
  },
  atcoder: {
    arguments: ['{input}', '{output}'],
    claimIn: scoreLines(`^Score = ${NUMBER_LIKE}`),
    read({ code, stdout, stderr }) {
      if (code !== 0) throw new NoVerdict();
      const claim = soleClaim([...stdout.claims, ...stderr.claims]);
      return zeroIsWrong(claim, stdout.firstRemark || stderr.firstRemark);
    },
  },
} satisfies Record<string, Convention>;

/** For a checker that is read by `checker.pattern` alone. */
export const NO_CONVENTION: Convention = {
  arguments: CONVENTIONS.testlib.arguments,
  read: (said) => (said.code === 0 ? {} : refusalByCode(said.code === 1 ? 'wrong' : undefined, said)),
};
