import type { Config } from '../config.js';
import { type Acceptance, decimalIn, NoVerdict, quoted } from './checker-result.js';

export interface CheckedScore {
  objective: number;
  /** Present exactly if `Config.hasSeparatePoints`. */
  points?: number;
  /** The objective is 1 only because the checker gave full marks, and nothing says how much those are. */
  isAssumed?: true;
  /** The points, had `checker.gives` been set as the checker's output suggests. */
  otherReading?: number;
}

/** Enough digits to keep what a checker prints, and few enough to drop the error of one product. */
const PRODUCT_DIGITS = 15;

function exactNumberIn(text: string): number {
  const value = decimalIn(text);
  if (Math.abs(value) > Number.MAX_SAFE_INTEGER)
    throw new NoVerdict(`${quoted(text)} is 2^53 or more in size, and would lose precision`);
  return value;
}

/** The number that an accepted answer got: points if the checker gives those, and otherwise the objective. */
function figureOf(
  { goal, score, maxScore, checker }: Config,
  { number, share, contraryLine }: Acceptance,
): CheckedScore {
  const fullMarks = score === 'relative' ? undefined : maxScore;
  let figure = number === undefined ? share : exactNumberIn(number);
  if (figure === undefined) throw new NoVerdict('no line is a verdict, such as "ok" or "points 5"');

  if (number === undefined || checker.gives === 'share') {
    if (figure < 0 || figure > 1) throw new NoVerdict(`a share must be from 0 to 1, not ${figure}`);
    if (fullMarks === undefined) {
      if (goal === 'maximize' && checker.gives === undefined && score === undefined)
        return figure === 1 ? { objective: 1, isAssumed: true } : { objective: figure };
      throw new NoVerdict(
        `it accepted an answer but gave no number to ${goal}: set checker.pattern or maxScore`,
      );
    }
    figure = figure === 1 ? fullMarks : Number((figure * fullMarks).toPrecision(PRODUCT_DIGITS));
  }
  if (fullMarks !== undefined) {
    if (figure > fullMarks && checker.gives !== undefined)
      throw new NoVerdict(`${figure} points are more than maxScore, ${fullMarks}`);
    if (figure >= fullMarks && contraryLine !== undefined)
      throw new NoVerdict(`full marks contradict ${quoted(contraryLine)}`);
  }
  return { objective: figure };
}

/** Where `checker.gives` is not set, a small number may be a share, and the pattern's number may not be the points. */
function otherReadingOf(
  { score, maxScore, checker }: Config,
  objective: number,
  own: number,
): number | undefined {
  if (checker.gives !== undefined || score !== undefined || maxScore === undefined) return undefined;
  if (own > 1 && own !== objective) return own;
  return own === objective && own > 0 && own <= 1 && maxScore > 1 ? own * maxScore : undefined;
}

/** `found` is what `checker.pattern` found. Throws NoVerdict. */
export function scoreOf(config: Config, acceptance: Acceptance, found: string | undefined): CheckedScore {
  if (config.checker.pattern !== undefined && found === undefined)
    throw new NoVerdict('checker.pattern finds no number');
  if (found !== undefined && config.hasSeparatePoints)
    return { objective: exactNumberIn(found), points: figureOf(config, acceptance).objective };
  const score = figureOf(config, { ...acceptance, number: found ?? acceptance.number });
  return {
    ...score,
    otherReading: otherReadingOf(config, score.objective, Number(acceptance.number ?? found)),
  };
}
