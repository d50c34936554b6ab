import { expect, it } from 'vitest';
import { posixNeedOf } from './support/posix.js';

it('finds the tests that Windows must skip, through the helpers of their file', () => {
  const source = [
    "const solver = { command: ['sh', './a.sh'] };",
    'function task() {',
    '  return { solver };',
    '}',
    "it('a', () => {",
    '  run(task());',
    '});',
    "it('b', () => run());",
    "it.each([1])('c', () => {",
    "  child.kill('SIGTERM');",
    '});',
    '',
  ].join('\n');
  expect([5, 7, 8, 9].map((line) => posixNeedOf(source, line))).toEqual([
    'a POSIX shell',
    'a POSIX shell',
    undefined,
    'POSIX signals',
  ]);
});
