import { NumberReader } from '../../base/text/number-reader.js';
import type { Source } from '../../base/text/source.js';
import type { Problem } from './problem.js';

/** Writing fractions to a few decimals may change an objective by this share. */
const WRITING_PRECISION = 1e-6;

/** If `read` uses the reader at all, it must use up the text. */
export function readWhole<Value>(source: Source, read: (reader: NumberReader, text: string) => Value): Value {
  const reader = new NumberReader(source);
  const value = read(reader, source.text);
  if (reader.hasBegun) reader.end();
  return value;
}

export function objectiveOf<Input, Answer, Tables>(
  problem: Problem<Input, Answer, Tables>,
  input: Input,
  answer: Answer,
): number {
  const objective = problem.judge(input, answer);
  if (typeof objective === 'bigint')
    throw new Error('judge must return a number within 2^53, not a bigint, which would lose precision');
  if (!Number.isFinite(objective)) throw new Error(`judge must return a number, not ${objective}`);
  return objective;
}

function isSameWhenWritten(objective: number, after: number): boolean {
  // From about 1e15, a sum of fractions may look whole.
  const areWhole = Number.isInteger(after) && Number.isInteger(objective) && Math.abs(after) < 1e14;
  return Math.abs(after - objective) <= (areWhole ? 0 : WRITING_PRECISION * Math.abs(objective));
}

/** A warning, if an answer's text does not have the answer's objective. It is the same for every such answer. */
export function roundTripWarnings<Input, Answer, Tables>(
  problem: Problem<Input, Answer, Tables>,
  input: Input,
  text: string,
  objective: number,
): string[] {
  const start = 'writeAnswer and readAnswer do not match: an answer that is written and read back';
  try {
    const answer = readWhole({ name: 'its answer', text }, (reader) =>
      problem.readAnswer(input, reader, text),
    );
    const isSame = isSameWhenWritten(objective, objectiveOf(problem, input, answer));
    return isSame ? [] : [`${start} has another objective, which is the one that counts`];
  } catch {
    return [`${start} is no longer valid`];
  }
}

/** A warning, if a decoded answer is not judged to have the objective that the model gave it. */
export function decodingWarnings<Input, Answer, Tables>(
  problem: Problem<Input, Answer, Tables>,
  input: Input,
  answer: Answer,
  objective: number,
): string[] {
  const start = 'the model and judge do not match: a decoded answer';
  try {
    const isSame = isSameWhenWritten(objective, objectiveOf(problem, input, answer));
    return isSame ? [] : [`${start} has another objective, which is the one that counts`];
  } catch {
    return [`${start} is not valid`];
  }
}
