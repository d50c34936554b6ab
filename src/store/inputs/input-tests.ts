import { Repeats } from '../../base/text/repeats.js';
import type { RawFile } from '../../base/text/source.js';
import type { Input } from '../../model/test.js';
import { answersIn, bytesOf } from '../answers/content.js';
import type { Origin, Outcome, Services } from '../answers/keeper.js';
import { TestEntry } from '../test-entry.js';

/** An input with its tests. One answer file holds the answers of them all. */
export interface InputTests extends Pick<Services, 'warn' | 'repeats'> {
  input: Input;
  tests: TestEntry[];
}

export interface FileOutcome {
  /** For each test. Null where the file has only the placeholder for no answer. */
  outcomes: (Outcome | null)[];
  /** False if a part was refused, or the file goes on after its last test. */
  isAllValid: boolean;
}

/** What the tests of an input are opened with. */
export interface Surroundings extends Omit<Services, 'repeats'> {
  /** Shared by a task's inputs. */
  repeats?: Repeats;
  /** The figures in best-known.csv, for each test. */
  figuresFor?: (input: Input, testCount: number) => (number | null)[];
}

/** Throws InputError. */
export function readTests(input: Input, surroundings: Surroundings): InputTests {
  const { warn, repeats = new Repeats(warn, 'test') } = surroundings;
  const instances = input.task.readInput(input.source, input.reference, input.name);
  const figures = surroundings.figuresFor?.(input, instances.length);
  const tests = instances.map(
    (instance, index) =>
      new TestEntry(
        { input, number: index + 1, instance, bestKnown: figures?.[index] ?? null },
        { ...surroundings, repeats },
      ),
  );
  return { input, tests, warn, repeats };
}

export function tellCountsOf(inputs: InputTests[]): void {
  for (const repeats of new Set(inputs.map((read) => read.repeats))) repeats.tellCounts();
}

export function isWithdrawn({ tests }: InputTests): boolean {
  return tests.some((test) => test.isWithdrawn);
}

export function isJudged({ tests }: InputTests): boolean {
  return tests.every((test) => test.isJudged);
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
    outcomes.push(isAbsent ? null : await test.keeper.offer(part, origin));
  }
  const isAllValid = parts.length === tests.length && !outcomes.some((one) => one?.kind === 'invalid');
  return { outcomes, isAllValid };
}

export function contentsOf({ tests }: InputTests): (string | undefined)[] {
  return tests.map((test) => test.best?.content);
}

/** An answer file: of the best answers, unless others are given. */
export function answerFileOf(read: InputTests, contents = contentsOf(read)): Uint8Array {
  return bytesOf(contents.map((content) => content ?? read.input.task.layout?.placeholder ?? '').join(''));
}
