import * as fc from 'fast-check';
import { expect, it } from 'vitest';
import { NumberReader } from '../../../src/base/text/number-reader.js';
import { source } from '../../support/tasks.js';

const readThree = (text) => {
  const reader = new NumberReader(source(text));
  const values = [...reader.integers(3, 'a size', -5, 100)];
  reader.end();
  return values;
};

it('reads any safe integers, however they are spaced', async () => {
  const spaces = fc.constantFrom(' ', '\t', '\n', '\n\n  ');
  await fc.assert(
    fc.property(fc.array(fc.tuple(fc.maxSafeInteger(), spaces)), (pairs) => {
      const reader = new NumberReader(source(pairs.flat().join('')));
      const values = reader.integers(pairs.length, 'any', Number.MIN_SAFE_INTEGER, Number.MAX_SAFE_INTEGER);
      expect([...values]).toEqual(pairs.map(([value]) => value));
    }),
  );
});

it.each([
  ['1 2\n', 1, 'the end of the file'],
  ['1\n2\n3.5', 3, '"3.5"'],
  ['1\ntwo 3', 2, '"two"'],
  ['1 2 101', 1, '"101"'],
  ['1 2 -6', 1, '"-6"'],
  ['1 2 -', 1, '"-"'],
  ['1 2 1e1', 1, '"1e1"'],
  ['1,2,3', 1, '"1,2,3"'],
  ['1 2 \u001b[2J', 1, '"\\x1b[2J"'],
])('names the line and the cause for %j', (text, line, found) => {
  expect(() => readThree(text)).toThrow(
    `test.in, line ${line}: expected a size (a whole number from -5 to 100), found ${found}`,
  );
});

it('refuses extra data', () => {
  expect(() => readThree('1 2 3\n\n4')).toThrow('test.in, line 3: expected the end of the file, found "4"');
});

it('does not round 2^53 + 1 into range', () => {
  const reader = new NumberReader(source('9007199254740993'));
  expect(() => reader.integer('a value', 0, Number.MAX_SAFE_INTEGER)).toThrow('found "9007199254740993"');
});
