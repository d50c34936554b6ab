import * as fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { InputError } from '../../src/base/errors.js';
import { decode } from '../../src/base/text/source.js';
import { answerFileOf, takeAnswers } from '../../src/store/inputs/input-tests.js';
import { Registry } from '../../src/tasks/registry.js';
import { EXAMPLE_NAMES } from '../support/inputs.js';
import { sample } from '../support/sandbox.js';
import { answerAtOnce, source, testsOf } from '../support/tasks.js';

const NOT_NUMBERS = ['1.5', '1e3', '0x10', '1,000', 'abc', '-', '٣', 'NaN', '\0', '1_0', '2-'];
const NUMBERS = ['0', '1', '2', '-1', '-0', '+3', '007', '1000000000', '9007199254740993', '9'.repeat(400)];

const wordsOf = (text) => text.match(/\S+\s*/g);

/** The text with a few words replaced, added or dropped. */
function mutants(text) {
  const word = fc.constantFrom('', ...[...NUMBERS, ...NOT_NUMBERS].map((one) => `${one} `));
  const edits = fc.array(fc.tuple(fc.nat(wordsOf(text).length), fc.nat(1), word), {
    minLength: 1,
    maxLength: 3,
  });
  return edits.map((list) => list.reduce((words, edit) => words.toSpliced(...edit), wordsOf(text)).join(''));
}

describe.each(EXAMPLE_NAMES)('the reader of %s', async (name) => {
  const task = await new Registry().load(name.split('/')[0]);
  const text = sample(`${name}.in`);
  const read = (input) => task.readInput(source(input));

  it('refuses every cut, extra data, and any word that is not a whole number, at its line', () => {
    const words = wordsOf(text);
    words.forEach((_, count) => {
      const before = words.slice(0, count).join('');
      expect(() => read(before)).toThrow(/^test\.in, line \d+: expected .*, found the end of the file$/);
      const word = NOT_NUMBERS[count % NOT_NUMBERS.length];
      expect(() => read(`${before}${word} ${words.slice(count + 1).join('')}`)).toThrow(
        new RegExp(`^test\\.in, line ${before.split('\n').length}: expected .*, found ".+"$`),
      );
    });
    expect(() => read(`${text} 7`)).toThrow('expected the end of the file, found "7"');
  });

  it('refuses a header of a billion at once', () => {
    expect(() => read('1000000000 1000000000')).toThrow(
      /line 1: expected .* from \d to \d+\), found "1000000000"/,
    );
  });

  it('gives a mutated input or random bytes either a valid answer or a clear error', async () => {
    const inputs = fc.oneof(
      { weight: 9, arbitrary: mutants(text).map(Buffer.from) },
      { weight: 1, arbitrary: fc.uint8Array() },
    );
    let answered = 0;
    await fc.assert(
      fc.property(inputs, async (bytes) => {
        let read;
        try {
          read = testsOf(task, 'a', decode('a.in', bytes));
        } catch (error) {
          expect(error).toBeInstanceOf(InputError);
          return;
        }
        await answerAtOnce(read);
        expect(String(answerFileOf(read))).toMatch(/^\d[\d \n]*\n$/);
        expect(read.tests.every((test) => test.best)).toBe(true);
        answered++;
      }),
      { numRuns: 1000 },
    );
    expect(answered).toBeGreaterThan(0);
  });

  it('never lets a mutated answer beat the optimum, and gives a reason when it refuses one', async () => {
    const read = testsOf(task, 'a', source(text));
    await answerAtOnce(read);
    await fc.assert(
      fc.property(mutants(String(answerFileOf(read))), async (answer) => {
        for (const outcome of (
          await takeAnswers(read, { name: 'test.in', bytes: Buffer.from(answer) }, 'file', {
            isStrict: true,
          })
        ).outcomes) {
          expect(outcome.kind === 'no better' || outcome.message.length > 10).toBe(true);
        }
      }),
      { numRuns: 300 },
    );
  });
});
