import { symlinkSync } from 'node:fs';
import { basename, sep } from 'node:path';
import { expect, it } from 'vitest';
import { check } from '../../../dist/index.js';
import { findInputs } from '../../../src/store/inputs/inputs.js';
import { select } from '../../../src/store/inputs/selection.js';
import { Registry } from '../../../src/tasks/registry.js';
import { inNode } from '../../support/own-tasks.js';
import { sandbox } from '../../support/sandbox.js';
import { isWindows } from '../../support/tools.js';

function boxWith(files, task = 'own') {
  const inputs = Object.fromEntries(files.map((file) => [`inputs/${task}/${file}`, '']));
  return sandbox({ 'tasks/own/task.ts': '', ...inputs });
}

function find(box) {
  const said = [];
  const warn = (line) => said.push(line.replaceAll(box.path('inputs/'), '').replaceAll(sep, '/'));
  const inputs = findInputs(new Registry(box.root), warn);
  return { inputs: inputs.map(({ name, path }) => `${name} ${basename(path)}`), said };
}

it('takes any name in the folder of an own task, and names each file that it leaves out', () => {
  const files = ['0000.txt', 'G14', 'G14.ans', 'case.1', 'case.2', 'tai.dat', 'x.out', 'x.txt'];
  const box = boxWith([...files, 'best-known.csv', '.hidden', 'notes.md', 'lone.ans', 'answers/G14.out']);
  expect(find(box)).toEqual({
    inputs: ['0000 0000.txt', 'case.1 case.1', 'case.2 case.2', 'G14 G14', 'tai tai.dat', 'x x.txt'],
    said: [
      'own/answers is skipped: it is a folder',
      'own/lone.ans is skipped: there is no input named lone',
      'own/notes.md is skipped: a .md file is no input',
      'own/x.out is skipped: own/x.txt has the same name',
    ],
  });
});

it.each(['a.in', 'a.IN', 'a.in.txt'])('takes no other ending beside %s', (file) => {
  const { inputs, said } = find(boxWith([file, 'b.txt', 'b.dat', 'best-known.csv']));
  expect(inputs).toEqual([`a ${file}`]);
  expect(said).toEqual(
    ['b.dat', 'b.txt'].map(
      (name) =>
        `own/${name} is skipped: there is no b.in, and other endings count only in a folder with no .in file`,
    ),
  );
});

it('takes neither the figures, in any case, nor what a system leaves in a folder for an input', () => {
  // Windows allows no CR in a name.
  const litter = ['Thumbs.db', 'desktop.ini', ...(isWindows ? [] : ['Icon\r'])];
  const box = boxWith(['a.txt', 'Best-Known.CSV', ...litter]);
  expect(find(box)).toEqual({ inputs: ['a a.txt'], said: [] });
});

it('takes no other ending for a built-in task', () => {
  expect(find(boxWith(['b.txt', 'best-known.csv'], 'track'))).toEqual({
    inputs: [],
    said: ['track/b.txt is skipped: there is no b.in'],
  });
});

it('keeps the name and the file of every NAME.in', () => {
  const box = boxWith(['a.in', 'a.in.txt', 'a.in.in', 'b.2.in', 'c.txt.in']);
  symlinkSync('loop', box.path('inputs/own/loop'));
  expect(find(box).inputs).toEqual(['a a.in', 'a.in a.in.in', 'b.2 b.2.in', 'c.txt c.txt.in']);
});

it.each(['a.in.txt', 'a.txt', 'a'])('finds a.ans beside %s, in a workspace and loose', async (file) => {
  const box = sandbox(inNode({ checker: 'points(read(args[2]))' }));
  box.remove('inputs/own/a.in');
  box.writeAll({ [`inputs/own/${file}`]: '1', 'inputs/own/a.ans': '42', 'outputs/own/a.out': '1' });
  const loose = await check('own', box.path(`inputs/own/${file}`), box.path('outputs/own/a.out'), {
    workspace: box.root,
  });
  expect([loose.tests[0].objective, ...(await box.objectives())]).toEqual([42, 42]);
});

it.each([
  ['Big', 'big'],
  ['\u00e9', 'e\u0301'],
])('finds the figures and the answer of %s as %s, and goes on with that file', async (name, respelt) => {
  const box = sandbox(inNode({ checker: 'points(Number(read(args[1])) + Number(read(args[2])))' }));
  box.remove('inputs/own/a.in');
  const [input, output] = [`inputs/own/${name}.in`, `outputs/own/${respelt}.out`];
  box.writeAll({ [input]: '1', [`inputs/own/${respelt}.ans`]: '40', [output]: '9' });
  const loose = await check('own', box.path(input), box.path(output), { workspace: box.root });
  expect([loose.tests[0].objective, ...(await box.objectives())]).toEqual([49, 49]);
  await box.run({ steps: 1 });
  box.write(output, '9');
  expect((await box.run({ steps: 0 })).said).toContain('restored a better answer, 45');
  expect([box.read(output), box.list('outputs/own').includes(`${name}.out`)]).toEqual(['5\n', false]);
});

it.for([
  ['own\\Big', ['Big']],
  ['OWN/big#1', ['Big']],
  ['own/a', ['a']],
  ['own/A', ['A']],
  ['own/\u00c9', ['e\u0301']],
  ['Own\\', ['a', 'A', 'Big', 'e\u0301']],
])('selects by %s', ([selector, names], { skip }) => {
  skip(isWindows && names.includes('A'), 'it needs two names that differ only in case');
  const { root } = boxWith(['a.in', 'A.in', 'Big.in', 'e\u0301.in']);
  expect(select({ workspace: root, selectors: [selector] }).files.map(({ name }) => name)).toEqual(names);
});
