import { normalize } from 'node:path';
import { expect, it } from 'vitest';
import { importAnswers, pack } from '../../../dist/index.js';
import { matcherOfUsualNames } from '../../../src/store/exchange/answer-names.js';
import { numberModule } from '../../support/own-tasks.js';
import { sandbox } from '../../support/sandbox.js';
import { zipOf } from '../../support/zips.js';

const match = (file, names) =>
  matcherOfUsualNames(names.map((name) => ({ task: 'tiles', name })))(file).map(({ name }) => name);

it.each(
  `case03.out case03.txt case03 case03_out.txt case03.out.txt case03.in.out case03.txt.out output_case03.txt
  sol-case03.txt tiles-case03.out output3.txt output_003.txt 03.out`.split(/\s+/),
)('recognises %s', (file) => {
  expect(match(file, ['case0', 'case03', 'case30', 'case'])).toEqual(['case03']);
});

it.each([
  ['a_out.txt', ['a', 'a_out'], ['a_out', 'a']],
  ['a_out.out', ['a', 'a_out'], ['a_out']],
  ['output3.txt', ['big3', 'small03'], ['big3', 'small03']],
  ['output3.txt', ['3', 'sample3'], ['3']],
  ['output0.txt', ['0000', '0010'], ['0000']],
  ['other3.txt', ['case3'], []],
  ['CASE.OUT', ['case', 'other'], ['case']],
  ['A_out.txt', ['a', 'A'], ['A']],
  ['Tiles-E\u0301.txt', ['\u00e9'], ['\u00e9']],
])('finds that %s, among %j, could answer %j', (file, names, expected) => {
  expect(match(file, names)).toEqual(expected);
});

const inputs = (...names) => Object.fromEntries(names.map((name) => [`inputs/assembly/${name}.in`, '1 1 2']));
const take = (box, from, options) => importAnswers({ workspace: box.root, from: box.path(from), ...options });
const taken = ({ tests }) => tests.filter(({ outcome }) => outcome === 'better').map(({ label }) => label);

it.each([
  ['{name}.out', false],
  ['output{unpadded}.txt', false],
  ['output{number}.txt', false],
  ['output_{name}.txt', false],
  ['{task}-{name}.out', false],
  ['{index}.ans', true],
])('imports what pack wrote as %s', async (name, needsTemplate) => {
  const box = sandbox({ 'inputs/assembly/p02.in': '1 1 2', 'inputs/assembly/p10.in': '1 1 3' });
  box.writeAll({ 'outputs/assembly/p02.out': '2 2', 'outputs/assembly/p10.out': '3 3' });
  await pack({ workspace: box.root, out: box.path('a.zip'), name });
  box.remove('outputs');
  expect(taken(await take(box, 'a.zip', needsTemplate ? { name } : {}))).toEqual([
    'assembly/p02',
    'assembly/p10',
  ]);
});

it('takes a zip as a folder even for a single input, and says what it could not match', async () => {
  const files = {
    'team/a_out.txt': '2 2',
    'team/b.txt': '',
    'team/a.cpp': '',
    '__MACOSX/team/._a_out.txt': '',
  };
  const box = sandbox({ ...inputs('a'), 'a.zip': zipOf(files) });
  const summary = await box.json('import', 'assembly', 'a.zip');
  expect(taken(summary)).toEqual(['assembly/a']);
  expect(summary.skipped).toEqual([
    `${normalize('a.zip/team/b.txt')} matches no selected input by name`,
    `not named like an answer: ${normalize('a.zip/team/a.cpp')}`,
  ]);
});

it('does not give a selected input the answer of another', async () => {
  const box = sandbox({ ...inputs('3', 'case3'), 'theirs/3.out': '2 2' });
  await expect(take(box, 'theirs', { selectors: ['assembly/case3'] })).rejects.toThrow(
    'matches no selected input',
  );
});

it('tells an input from an answer of the same name', async () => {
  const box = sandbox({ ...numberModule(), 'inputs/own/a.txt': '1', 'all/a.txt': '1', 'all/out/a.txt': '4' });
  box.remove('inputs/own/a.in');
  const { skipped } = await take(box, 'all');
  expect(skipped).toEqual([`${box.path('all/a.txt')} is the input, not an answer`]);
  expect(box.read('outputs/own/a.out').trim()).toBe('4');
});

it('is loose about case in a template and in the names of folders', async () => {
  const box = sandbox({ ...inputs('a'), 'inputs/track/a.in': '', 'theirs/Outputs/Assembly/A.ANS': '2 2' });
  expect(taken(await take(box, 'theirs', { name: '{name}.ans' }))).toEqual(['assembly/a']);
});
