import { NumberReader } from '../../base/text/number-reader.js';
import type { Source } from '../../base/text/source.js';
import type { Problem } from './problem.js';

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
