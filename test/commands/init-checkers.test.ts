import { expect, it } from 'vitest';
import { initTask } from '../../src/commands/init.js';
import { readDownload } from '../../src/store/exchange/download.js';
import { atcoderDownload, kattisDownload, testlibDownload } from '../support/downloads.js';
import { sandbox } from '../support/sandbox.js';
import { zipOf } from '../support/zips.js';

function read(files, platform = 'linux') {
  const box = sandbox({ 'a.zip': zipOf(files) });
  return readDownload(box.path('a.zip'), { takesChecker: true, platform, warn: () => undefined });
}
const placesOf = (files) => files.map(({ place }) => place).sort();
const CHECKER = '#include "testlib.h"\nint main() { quitp(1); }\n';

it('says what it guessed, and builds and runs nothing', async () => {
  const box = sandbox(kattisDownload);
  const { stdout } = await box.ratchet('init', 'own', '--inputs', 'round', '--language', 'cpp');
  expect(stdout).toContain('checker: output_validators/range/validate.cc, in the kattis convention');
  expect(stdout).toContain('goal: minimize, as problem.yaml says');
  expect(stdout).toContain('data/secret/1.in to secret-1.in');
  expect(box.list('tasks/own').sort()).toEqual(['contest', 'solver.cpp', 'task.json']);
  expect(box.list('inputs/own').sort()).toEqual([
    'sample-1.ans',
    'sample-1.in',
    'secret-1.ans',
    'secret-1.in',
  ]);
  expect(box.read('inputs/own/secret-1.ans')).toBe('2\n');
});

it("keeps --kind's own checker, and says how to get the contest's", async () => {
  const box = sandbox(testlibDownload);
  const { stdout } = await box.ratchet('init', 'own', '--inputs', 'round', '--kind', 'program');
  expect(stdout).toContain('The checker in check.cpp is set up only with --language');
  expect(box.list('tasks/own').sort()).toEqual(['checker.mjs', 'solver.mjs', 'task.json']);
});

it.each([
  [{ 'chk.cpp': CHECKER, 'a1.in': '', 'a1.out': '' }, 'a1.out'],
  [{ 'checker.cpp': CHECKER, 'input1.txt': '', 'output1.txt': '' }, 'output1.txt'],
  [{ 'check.cpp': CHECKER, 'files/check.cpp': CHECKER, 'a.in': '', 'a.out': '', 'a.ans': '' }, 'a.ans'],
])("finds the jury's file for testlib, and tells of the missing header: %#", async (files, reference) => {
  const { checker, companions } = await read(files);
  expect(checker.main.place).toBe(Object.keys(files)[0]);
  expect(checker.doubts).toEqual([expect.stringContaining('lacks testlib.h')]);
  expect(placesOf(companions)).toEqual([reference]);
});

it('takes no other program for a checker', async () => {
  const files = { 'a.in': '', 'check.cpp': 'int main() {}', 'gen.cpp': CHECKER, 'src/bin/vis.rs': '' };
  expect(await read(files)).toMatchObject({ checker: undefined, otherCheckers: [] });
  expect(await read({ 'a.in': '', 'output_validator/A.kt': '' })).toMatchObject({
    checker: undefined,
    otherCheckers: ['output_validator'],
  });
});

it("prefers AtCoder's ready program on Windows only, and copies no more of the tools than it builds", async () => {
  const both = { ...atcoderDownload, 'round/windows/vis.exe': 'MZ', 'round/tools/target/release/x': '' };
  expect((await read(both, 'win32')).checker).toMatchObject({
    build: [],
    command: ['./contest/windows/vis.exe'],
  });
  expect(placesOf((await read(both, 'darwin')).checker.files)).toEqual(
    ['Cargo.toml', 'page.html', 'src/bin/gen.rs', 'src/bin/vis.rs', 'src/lib.rs'].map(
      (file) => `tools/${file}`,
    ),
  );
  const { checker } = await read({ 'vis.exe': 'MZ', 'tester.exe': 'MZ', 'in/0000.txt': '' }, 'darwin');
  expect(checker.doubts.join()).toMatch(/made for Windows.*interactive/);
});

it.each([
  ['atcoder', 'Minimize the total length.', 'minimize'],
  ['atcoder', 'Minimize the length, to maximize round(1e9 / length).', 'maximize'],
  ['testlib', 'Minimize the total length.', 'maximize'],
  ['testlib', 'The lower the score, the better.', 'minimize'],
])('for %s, reads "%s" as %s', async (kind, words, goal) => {
  const download = kind === 'atcoder' ? atcoderDownload : testlibDownload;
  expect((await read({ ...download, 'round/statement.md': words })).checker.goal.value).toBe(goal);
});

it.each([
  [
    { 'a/chk.cpp': CHECKER, 'a/1.in': '', 'b/chk.cpp': CHECKER, 'b/2.in': '' },
    /several problems, a.chk.cpp, b.chk/,
  ],
  [{ ...kattisDownload, 'round/problem.yaml': 'name: a\nlimits: b: c\n' }, /problem\.yaml, line 2: /],
])('refuses a download that it cannot make sense of: %#', async (files, message) => {
  await expect(read(files)).rejects.toThrow(message);
});

it("gives a checker that includes GCC's own header a stand-in, for macOS", async () => {
  const box = sandbox({ 'from/chk.cpp': `#include <bits/stdc++.h>\n${CHECKER}`, 'from/a.in': '' });
  await initTask(box.root, 'own', { from: { language: 'python' }, inputs: box.path('from') });
  expect(JSON.parse(box.read('tasks/own/task.json')).build).toEqual([
    expect.arrayContaining(['-idirafterinclude']),
  ]);
  expect(box.read('tasks/own/include/bits/stdc++.h')).toContain('#include <vector>');
});
