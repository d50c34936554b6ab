import { cpSync } from 'node:fs';
import { beforeAll, expect, it } from 'vitest';
import { report, run } from '../../../dist/index.js';
import { EXAMPLE_NAMES } from '../../support/inputs.js';
import { sample, sandbox } from '../../support/sandbox.js';

const FILES = {
  ...Object.fromEntries(EXAMPLE_NAMES.map((name) => [`inputs/${name}.in`, sample(`${name}.in`)])),
  ...Object.fromEntries(EXAMPLE_NAMES.slice(2).map((name) => [`inputs/${name}.ans`, sample(`${name}.ans`)])),
  'inputs/katamari/example.tsp': '3\n9.478708664619075\n1\n3.0\n',
  'inputs/assembly/example.limits': '12 9\n',
};

const utf16 = (text) => Buffer.from(`\ufeff${text.replaceAll('\n', '\r\n')}`, 'utf16le');
const RESAVINGS = {
  'a byte-order mark': (text) => `\ufeff${text}`,
  'UTF-16': utf16,
  'UTF-16, big end first': (text) => utf16(text).swap16(),
  CRLF: (text) => text.replaceAll('\n', '\r\n'),
  CR: (text) => text.replaceAll('\n', '\r'),
  tabs: (text) => text.replaceAll(' ', '\t'),
  'no-break spaces': (text) => text.replaceAll(' ', '\u00a0'),
  'no-break spaces in Latin-1': (text) => Buffer.from(text.replaceAll(' ', '\u00a0'), 'latin1'),
  'no final newline': (text) => text.trimEnd(),
  'a trailing Ctrl-Z': (text) => `${text}\x1a`,
  'blank lines': (text, path) => (isRoute(path) ? `${text}\n\n` : `\n${text.replaceAll('\n', '\n\n')}`),
  'one line': (text, path) => (isRoute(path) ? text : text.replaceAll('\n', ' ')),
};
const isRoute = (path) => path.startsWith('outputs/katamari');

const standingsOf = async (box) => {
  const warnings = [];
  const { tests } = await report({ workspace: box.root, onWarning: (warning) => warnings.push(warning) });
  return {
    warnings,
    tests: tests.map(({ label, status, objective, score, reference }) => ({
      label,
      status,
      objective,
      score,
      reference,
    })),
  };
};

let original, outputs, expected;
beforeAll(async () => {
  let cleanUp;
  original = sandbox(FILES, (remove) => (cleanUp = remove));
  await run({ workspace: original.root, threads: 1 });
  outputs = Object.fromEntries(
    EXAMPLE_NAMES.map((name) => [`outputs/${name}.out`, original.read(`outputs/${name}.out`)]),
  );
  expected = await standingsOf(original);
  expect(expected.tests.map(({ status }) => status)).toEqual(Array(7).fill('optimal'));
  return cleanUp;
});

it.each(Object.keys(RESAVINGS))(
  'reads all six tasks the same with %s, and writes clean answers',
  async (way) => {
    const files = Object.entries({ ...FILES, ...outputs }).map(([path, text]) => [
      path,
      RESAVINGS[way](text, path),
    ]);
    const box = sandbox(Object.fromEntries(files));
    expect(await standingsOf(box)).toEqual(expected);

    // With the old records in place, a re-saving must not pass for a change.
    cpSync(original.path('scores'), box.path('scores'), { recursive: true });
    expect(await standingsOf(box)).toEqual(expected);
    await run({ workspace: box.root, threads: 1 });
    for (const [path, text] of Object.entries(outputs)) expect(box.read(path)).toBe(text);
  },
);
