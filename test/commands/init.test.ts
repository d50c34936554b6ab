import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { exampleNames, initTask } from '../../src/commands/init.js';
import { readDownload } from '../../src/store/exchange/download.js';
import { example } from '../support/own-tasks.js';
import { sandbox } from '../support/sandbox.js';
import { LINK, zipOf } from '../support/zips.js';

const filesOf = (names, folder = '') =>
  Object.fromEntries(names.split(' ').map((name) => [folder + name, name]));
const init = (box, from, onWarning?) =>
  initTask(box.path('work'), 'own', { from: { example: 'maxcut' }, inputs: box.path(from), onWarning });

it.each([
  ['1.in 1.ans 2.ans 1.out best-known.csv notes.txt answers/1.in', '1.ans 1.in best-known.csv'],
  ['a.txt b.dat G14 statement.pdf README README.md .DS_Store __MACOSX/c.txt old/d.txt', 'G14 a.txt b.dat'],
  ['tools/in/0000.txt tools/out/0000.txt tools/seeds.txt tools/src/vis.rs', '0000.txt'],
  ['input1.txt output1.txt checker.cpp', 'input1.txt'],
  ['sample/a.in.txt secret/b.in ans/b.ans', 'a.in.txt b.ans b.in'],
  ['tools/in_seed0-99/0000.txt tools/out_seed0-99/0000.txt tools/seeds.txt', '0000.txt'],
  ['tools/inA/0000.txt tools/inA/0001.txt tools/notes.txt tools/rust-toolchain', '0000.txt 0001.txt'],
  ['data/a.yaml data/testdata.yaml', 'a.yaml'],
  ['a1.txt old/1.txt old/2.txt', 'a1.txt'],
  ['tests/01 tests/01.a problem.xml', '01 01.ans'],
  ['a.txt Best-Known.CSV problem.conf', 'Best-Known.CSV a.txt'],
])('finds the inputs among %s', async (names, expected) => {
  for (const from of ['download', 'a.zip']) {
    const box = sandbox({ ...filesOf(names, 'download/'), 'a.zip': zipOf(filesOf(names, 'round/')) });
    await init(box, from);
    expect(box.list('work/inputs/own').sort().join(' ')).toBe(expected);
  }
});

it('says what it copied and left out, and what to edit', async () => {
  const box = sandbox({ 'a.zip': zipOf(filesOf('a.txt a.ans task.pdf answers/a.txt')) });
  const { stdout } = await box.ratchet('init', 'own', '--inputs', 'a.zip');
  expect(stdout.split('\n').slice(0, 5)).toEqual([
    `made ${join('tasks/own/task.ts')}`,
    `copied 1 input to ${join('inputs/own')}: a.txt`,
    'copied beside them: a.ans',
    'left out, as answers, which ratchet import takes: answers',
    'left out, as not inputs: task.pdf',
  ]);
  expect(stdout).toMatch(/still the template.*readInput/s);
  expect(box.read('inputs/own/a.txt')).toBe('a.txt');
});

it.each([
  [{ 'x/a.in': '1', 'y/a.in': '2' }, /x.a\.in and .*y.a\.in differ, but have one name/],
  [{ 'x/a.in': '1', 'x/a.ans': '1', 'y/a.in': '1', 'y/a.ans': '2' }, /x.a\.ans and .*y.a\.ans differ/],
  [{ 'task.pdf': '' }, /there is no input in .*a\.zip, only task\.pdf/],
  [{ 'a.in': '', '../../../b.in': '' }, /leads outside the zip/],
])('writes nothing for %j', async (files, message) => {
  const box = sandbox({ 'a.zip': zipOf(files) });
  await expect(init(box, 'a.zip')).rejects.toThrow(message);
  expect(box.list('.')).toEqual(['a.zip']);
});

it('skips a link in a zip', async () => {
  const box = sandbox({ 'a.zip': zipOf({ 'a.in': '1', 'b.in': ['../../b', LINK] }) });
  const said = [];
  await init(box, 'a.zip', (line) => said.push(line));
  expect(box.list('work/inputs/own')).toEqual(['a.in']);
  expect(said).toEqual([`${box.path('a.zip/b.in')} is skipped: it is a link`]);
});

it('overwrites nothing, and accepts an input that is there already', async () => {
  const box = sandbox({ 'from/a.in': '1', 'from/b.in': '2', 'work/inputs/own/b.in': 'mine' });
  await expect(init(box, 'from')).rejects.toThrow(/b\.in is there already, and differs/);
  expect([box.list('work'), box.list('work/inputs/own')]).toEqual([['inputs'], ['b.in']]);
  box.write('from/b.in', 'mine');
  await init(box, 'from');
  expect(box.list('work/inputs/own')).toEqual(['a.in', 'b.in']);
});

it('does not write through a link in the workspace', async () => {
  const box = sandbox({ 'from/a.in': '1', 'work/inputs/own/b.in': '' });
  symlinkSync(box.path('outside'), box.path('work/inputs/own/a.in'));
  await expect(init(box, 'from')).rejects.toThrow('cannot write');
  expect(box.has('outside')).toBe(false);
});

it('takes back what it wrote when a later file fails', async () => {
  const box = sandbox({ 'a.zip': zipOf({ 'a.in': '1', [`${'b'.repeat(300)}.in`]: '2' }) });
  await expect(init(box, 'a.zip')).rejects.toThrow(/cannot write .*bbb.*nothing was copied/);
  expect(box.list('.')).toEqual(['a.zip']);
});

it.each([
  ['Katamari', {}, 'katamari is a built-in task'],
  ['Books', { 'tasks/books/task.ts': '' }, 'Windows and macOS take Books for it'],
  ['books', { 'inputs/BOOKS/a.in': '' }, 'Windows and macOS take books for it'],
  ['books', { 'outputs/Books/a.out': '' }, 'Windows and macOS take books for it'],
  ['aux', {}, 'Windows reserves the name aux'],
  ['COM1', {}, 'Windows reserves the name COM1'],
  ['cafe\u0301', {}, 'is made of letters'],
])('refuses the name %s beside %j', async (name, files, message) => {
  const box = sandbox(files);
  const before = box.list('.');
  await expect(initTask(box.root, name, { from: { example: 'maxcut' } })).rejects.toThrow(message);
  expect(box.list('.')).toEqual(before);
});

const AWKWARD = 'A.in A.ans a.in a.ans a-2.in what?.in what_.in nul.in \u00e9.in e\u0301.in';

it.each([
  ['win32', 'a.in A-3.in a-2.in what_.in what_-2.in nul_.in', 'a.ans A-3.ans'],
  ['darwin', 'a.in A-3.in a-2.in what?.in what_.in nul.in', 'a.ans A-3.ans'],
])('names every input so that %s can hold it', async (platform, names, references) => {
  const box = sandbox({ 'a.zip': zipOf(filesOf(AWKWARD)) });
  const options = { takesChecker: false, platform, warn: () => undefined };
  const { inputs, companions } = await readDownload(box.path('a.zip'), options);
  const given = inputs.map(({ name }) => name);
  expect(given).toEqual(expect.arrayContaining(names.split(' ')));
  expect(new Set(given.map((name) => name.normalize().toLowerCase())).size).toBe(8);
  expect(companions.map(({ name }) => name)).toEqual(references.split(' '));
  expect(String(companions[1].read().bytes)).toBe('A.ans');
});

it('copies every input of awkward name, and says which to rename or which it renamed', async () => {
  const box = sandbox({ 'a.zip': zipOf(filesOf(AWKWARD)) });
  const { stdout, stderr } = await box.ratchet('init', 'own', '--inputs', 'a.zip');
  const copied = box.list('inputs/own').map((name) => box.read(`inputs/own/${name}`));
  expect(copied.sort()).toEqual(AWKWARD.split(' ').sort());
  expect(stdout + stderr).toMatch(process.platform === 'linux' ? /macOS, rename A\.in/ : /A\.in to A-3\.in/);
});

it.each(exampleNames())('copies the example %s whole', async (name) => {
  const box = sandbox();
  await initTask(box.root, 'own', { from: { example: name } });
  for (const [path, text] of Object.entries(example(name))) expect(box.read(path)).toBe(text);
});

it('names a task after its example, and refuses flags that contradict each other', async () => {
  const box = sandbox();
  for (const flags of ['--example ../src', '--example qap --language cpp', '--kind module --language cpp'])
    expect((await box.ratchet('init', ...flags.split(' '))).code).toBe(2);
  await box.ratchet('init', '--example', 'qap');
  expect(box.list('tasks')).toEqual(['qap']);
});
