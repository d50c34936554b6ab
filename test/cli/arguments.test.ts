import { expect, it } from 'vitest';
import { withoutSingleQuotes } from '../../src/cli/arguments.js';

const TYPED = ["'out{name}.txt'", "--name='{name}'", "order='near'", "bob's.zip", "''"];

it('takes off the single quotes that cmd.exe leaves', () => {
  expect(withoutSingleQuotes(TYPED, 'win32')).toEqual([
    'out{name}.txt',
    '--name={name}',
    'order=near',
    "bob's.zip",
    '',
  ]);
  expect(withoutSingleQuotes(TYPED, 'darwin')).toEqual(TYPED);
});

it.each(["--out 'my answers.zip'", "--out='my answers.zip'"])('refuses %s, which cmd.exe splits', (line) => {
  expect(() => withoutSingleQuotes(line.split(' '), 'win32')).toThrow('use double quotes');
});
