import type { RawFile } from '../../base/text/source.js';
import { answersIn, bytesOf } from '../answers/content.js';
import { type Origin, type Outcome, TestEntry } from '../test-entry.js';
import type { LoadedInput } from './loaded-input.js';

/** An input with its tests. One answer file holds the answers of them all. */
export interface InputTests {
  input: LoadedInput;
  tests: TestEntry[];
}

export interface FileOutcome {
  /** For each test. Null where the file has only the placeholder for no answer. */
  outcomes: (Outcome | null)[];
  /** False if a part was refused, or the file goes on after its last test. */
  isAllValid: boolean;
}

/** Throws InputError. */
export function readTests(input: LoadedInput): InputTests {
  const instances = input.task.readInput(input.source, input.reference, input.name);
  return { input, tests: instances.map((instance, index) => new TestEntry(input, index + 1, instance)) };
}

/** Offers each test its part of an answer file. With `isStrict` a placeholder is invalid, as in the contest. */
export async function takeAnswers(
  { input: { task }, tests }: InputTests,
  file: RawFile,
  origin: Origin,
  { isStrict = false, only = tests } = {},
): Promise<FileOutcome> {
  const parts = answersIn(task, file, tests.length);
  const outcomes = [];
  for (const test of only) {
    const part = parts[test.number - 1];
    const isAbsent = !isStrict && part.source.text === task.layout?.placeholder;
    outcomes.push(isAbsent ? null : await test.offer(part, origin));
  }
  const isAllValid = parts.length === tests.length && !outcomes.some((one) => one?.kind === 'invalid');
  return { outcomes, isAllValid };
}

/** An answer file: of the best answers, unless others are given. */
export function answerFileOf(
  { input, tests }: InputTests,
  contents = tests.map((test) => test.best?.content),
): Uint8Array {
  return bytesOf(contents.map((content) => content ?? input.task.layout?.placeholder ?? '').join(''));
}
