import {
  agreedLine,
  type CheckerOutput,
  type CheckerResult,
  NoVerdict,
  NUMBER_LIKE,
  quoted,
  refusalByCode,
} from './checker-result.js';
import type { VerdictLine } from './transcript.js';

/** How a verdict's line starts. `info` is from `quitpi`, and `failure` is the checker's own. */
const VERDICT_LINES = Object.entries({
  ok: /^(ok(?![\w=-])|(accepted|correct)[.!]?$)/i,
  points: new RegExp(`^points\\s+${NUMBER_LIKE}`, 'i'),
  info: /^points\s+points_info=/i,
  partial: /^partially correct \((?<number>\d+)\)/i,
  wrong: /^wrong answer\b/i,
  format: /^(wrong output format|unexpected eof)\b/i,
  failure: /^FAIL\b/,
});

const REFUSAL_CODES = new Map([
  [1, 'wrong'],
  [2, 'format'],
  [4, 'format'],
  [8, 'format'],
]);
const POINTS_CODE = 7;
/** `partially correct (N)` exits with N plus one of these, depending on the build. */
const PARTIAL_BASE_CODES = [0, 16, 50];

export function parseTestlibLine(line: string): VerdictLine | undefined {
  for (const [kind, words] of VERDICT_LINES) {
    const match = words.exec(line);
    if (match) return { kind, number: match.groups?.number, line };
  }
  return undefined;
}

function isRefusal({ kind }: VerdictLine): boolean {
  return kind === 'wrong' || kind === 'format';
}

function fitsCode({ kind, number }: VerdictLine, code: number): boolean {
  // UOJ reads only the verdict's line, so its checkers may exit with 0 whatever they say.
  if (code === 0) return true;
  if (kind === 'ok') return false;
  if (kind === 'points' || kind === 'info') return code === POINTS_CODE;
  if (kind === 'partial') return code === POINTS_CODE || PARTIAL_BASE_CODES.includes(code - Number(number));
  return REFUSAL_CODES.has(code);
}

export function readTestlib(output: CheckerOutput): CheckerResult {
  const { code, stdout, stderr } = output;
  const { verdictLines } = stderr.verdictLines.length > 0 ? stderr : stdout;
  const fitting = verdictLines.filter((verdictLine) => fitsCode(verdictLine, code));
  if (fitting.length > 0 && fitting.every(isRefusal))
    return { verdict: fitting[0].kind, line: fitting[0].line };

  // Beside a line with a number, `ok` only says that some step went well.
  const hasNumber = fitting.some(({ kind, number }) => number !== undefined || kind === 'info');
  const verdictLine = agreedLine(fitting.filter(({ kind }) => !(hasNumber && kind === 'ok')));
  const isAccepting = code === 0 || (code === POINTS_CODE && !stderr.crashLine);
  if (verdictLines.length === 0) return isAccepting ? {} : refusalByCode(REFUSAL_CODES.get(code), output);
  if (
    verdictLine?.kind === 'failure' ||
    (!verdictLine && verdictLines.some(({ kind }) => kind === 'failure'))
  )
    throw new NoVerdict();
  if (!verdictLine) throw new NoVerdict(`${quoted(verdictLines[0].line)} contradicts the exit code`);

  const { kind, number, line } = verdictLine;
  const contraryLine =
    verdictLines.find((other) => isRefusal(other) || other.kind === 'failure')?.line ?? stderr.crashLine;
  if (kind === 'points' || kind === 'info') return { number, line, contraryLine };
  return { share: kind === 'ok' ? 1 : Number(number) / 100, line, contraryLine };
}
