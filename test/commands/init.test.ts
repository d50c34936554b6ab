import { symlinkSync } from 'node:fs';
import { expect, it } from 'vitest';
import { initTask } from '../../src/commands/init.js';
import { sandbox } from '../support/sandbox.js';
import { LINK, zipOf } from '../support/zips.js';

const filesOf = (names, folder = '') =>
  Object.fromEntries(names.split(' ').map((name) => [folder + name, name]));
const init = (box, from, onWarning?) =>
  initTask(box.path('work'), 'own', { template: 'module', inputs: box.path(from), onWarning });

it.each([
  ['1.in 1.ans 2.ans 1.out best-known.csv notes.txt answers/1.in', '1.ans 1.in best-known.csv'],
  ['a.txt b.dat G14 statement.pdf README README.md .DS_Store __MACOSX/c.txt old/d.txt', 'G14 a.txt b.dat'],
  ['tools/in/0000.txt tools/out/0000.txt tools/seeds.txt tools/src/vis.rs', '0000.txt'],
  ['input1.txt output1.txt checker.cpp', 'input1.txt'],
  ['sample/a.in.txt secret/b.in ans/b.ans', 'a.in.txt b.ans b.in'],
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
    'made tasks/own/task.ts',
    'copied 1 input to inputs/own: a.txt',
    'copied beside them: a.ans',
    'left out, as answers, which ratchet import takes: answers',
    'left out, as not inputs: task.pdf',
  ]);
  expect(stdout).toMatch(/still the template.*readInput/s);
  expect(box.read('inputs/own/a.txt')).toBe('a.txt');
});

it.each([
  [{ 'x/a.in': '1', 'y/a.in': '2' }, /x\/a\.in and .*y\/a\.in differ, but have one name/],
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
