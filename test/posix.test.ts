import { expect, it } from 'vitest';
import { posixNeedOf } from './support/posix.js';

it('finds the tests that Windows must skip, through the helpers of their file', () => {
  // Portable: these tests are only text.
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
    "it('d', () => stop(run, 'SIGKILL'));",
    "it('e', () => {",
    '  // Portable: it is not run.',
    '  read(solver);',
    '});',
    '',
  ].join('\n');
  expect([5, 7, 8, 9, 12, 13].map((line) => posixNeedOf(source, line))).toEqual([
    'a POSIX shell',
    'a POSIX shell',
    undefined,
    'POSIX signals',
    undefined,
    undefined,
  ]);
});
