import * as fc from 'fast-check';
import { expect, it } from 'vitest';
import { InputError } from '../../../src/base/errors.js';
import { NumberReader } from '../../../src/base/text/number-reader.js';
import { decode } from '../../../src/base/text/source.js';
import { source } from '../../support/tasks.js';

const readerOf = (text) => new NumberReader(source(text));
const spaces = fc.constantFrom(' ', '\t', '   ');
const padding = fc.constantFrom('', ' ', ' \t');

it('reads lines with no count, empty ones too, whole or after their first word', async () => {
  const lists = fc.array(fc.array(fc.integer()));
  await fc.assert(
    fc.property(lists, spaces, padding, (rows, space, pad) => {
      const write = (first) => rows.map((row) => `${pad}${[...first, ...row].join(space)}${pad}\n`).join('');
      const reader = readerOf(`${rows.length}${pad}\n${write([])}${write(['key'])}`);
      const numbers = (line) => line.integers('an id', -(2 ** 31), 2 ** 31);
      reader.integer('the count', 0, 100);
      expect(rows.map(() => numbers(reader.line('a list')))).toEqual(rows);
      expect(rows.map(() => [reader.word('a key'), numbers(reader.restOfLine())])).toEqual(
        rows.map((row) => ['key', row]),
      );
      expect(reader.isAtEnd).toBe(true);
    }),
  );
});

it('gives a line as text, words or decimals, and goes on after it', () => {
  const reader = readerOf('H 2 cat  sun\n1.5 -2\n7');
  expect([reader.word('a kind'), reader.integer('a count', 0, 9)]).toEqual(['H', 2]);
  const [tags, point] = [reader.restOfLine(), reader.line('a point')];
  expect([tags.words(), point.text, point.decimals('a place')]).toEqual([
    ['cat', 'sun'],
    '1.5 -2',
    [1.5, -2],
  ]);
  expect([reader.isAtEnd, reader.line('the last').text, reader.isAtEnd]).toEqual([false, '7', true]);
});

it('reads any grid between numbers, and refuses a wrong cell at its line and column', async () => {
  const rows = fc.array(fc.stringMatching(/^[.ox]{4}$/), { minLength: 1 });
  await fc.assert(
    fc.property(rows, padding, fc.nat(), fc.nat(3), (grid, pad, place, column) => {
      const read = (lines) => {
        const reader = readerOf(`${grid.length}${pad}\n\n${lines.join(`${pad}\n`)}\n5`);
        return [reader.grid(reader.integer('n', 0, 99), 4, 'the board', '.ox'), reader.integer('k', 0, 9)];
      };
      expect(read(grid)).toEqual([grid, 5]);
      const row = place % grid.length;
      expect(() => read(grid.with(row, [...grid[row]].with(column, '?').join('')))).toThrow(
        `line ${row + 3}: expected one of ".ox" in column ${column + 1} of row ${row + 1} of the board, found "?"`,
      );
    }),
  );
});

it('keeps the spaces of a grid that allows them', () => {
  expect(readerOf(' # \n   \n').grid(2, 3, 'the maze', '# ')).toEqual([' # ', '   ']);
});

it.each([
  ['2 9\nab\ncd', 'line 1: expected the end of the line before row 1 of the map, found "9"'],
  ['2\nab\ncde', 'line 3: expected row 2 of the map (2 characters), found 3: "cde"'],
  ['2\nab\n\n', 'line 2: expected row 2 of the map, found the end of the file'],
  ['1\nab\n', 'line 2: expected a list, found the end of the file'],
  ['1\nab\n1 x 3\n4\n', 'line 3: expected an id (a whole number from 0 to 5), found "x"'],
])('refuses %j', (text, message) => {
  const reader = readerOf(text);
  expect(() => {
    reader.grid(reader.integer('n', 0, 9), 2, 'the map');
    reader.line('a list').integers('an id', 0, 5);
  }).toThrow(`test.in, ${message}`);
});

it('blames a rule on the line last taken', () => {
  const reader = readerOf('1\n2 2\n3\n');
  reader.line('a count');
  reader.line('a list').words();
  expect(() => reader.fail('twice')).toThrow('line 2: twice');
});

it('loses and repeats no word, or gives a clear error, whatever the calls and the bytes', async () => {
  const calls = [
    (reader) => [reader.word('a word')],
    (reader) => reader.line('a line').words(),
    (reader) => reader.restOfLine().words(),
    (reader) => reader.grid(1, 2, 'a grid', 'ox'),
  ];
  const pieces = fc.array(fc.constantFrom('ox', '12', ' ', '\n', '\r\n', '\t', '\0', 'é'), { maxLength: 30 });
  const files = fc.oneof(
    pieces.map((list) => Buffer.from(list.join(''))),
    fc.uint8Array(),
  );
  await fc.assert(
    fc.property(files, fc.array(fc.constantFrom(...calls)), (bytes, steps) => {
      const file = decode('a.in', bytes);
      const reader = new NumberReader(file);
      const words = [];
      try {
        for (const step of steps) words.push(...step(reader));
        while (!reader.isAtEnd) words.push(reader.word('a word'));
      } catch (error) {
        expect(error).toBeInstanceOf(InputError);
        expect(error.line).toBeLessThanOrEqual(file.text.split('\n').length);
        return;
      }
      expect(words).toEqual(file.text.match(/[^ \t-\r]+/g) ?? []);
    }),
    { numRuns: 2000 },
  );
});
