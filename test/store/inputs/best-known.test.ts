import { expect, it } from 'vitest';
import { report } from '../../../src/commands/report.js';
import { EXAMPLES } from '../../support/inputs.js';
import { sandbox } from '../../support/sandbox.js';
import { isWindows } from '../../support/tools.js';

const INPUTS = { 'inputs/assembly/0007.in': '1 1 7', 'inputs/assembly/b.in': '1 1 7' };

async function figuresIn(csv, files = INPUTS, task = 'assembly') {
  const warnings = [];
  const { root } = sandbox({ ...files, [`inputs/${task}/best-known.csv`]: csv });
  const { tests } = await report({
    workspace: root,
    selectors: [task],
    onWarning: (one) => warnings.push(one),
  });
  return [tests.map((test) => test.bestKnown), warnings.join('\n')];
}

it.each([
  'input,objective\n0007,5822900\nb,2.5\n',
  '0007.in,5822900\r\nB,2.5',
  'Records\n\nObjective,by,Input\n"5,822,900",us,7\n2.5,"them, too",b\n,,\n',
  'sep=;\ninput;objective\n="0007";5.822.900\nb;2,5\n',
  Buffer.from('\ufeffinput\tobjective\r\n7\t5\u00a0822\u00a0900\r\nb\t2,5\r\ntotal\tmany\r\n', 'utf16le'),
  'input,objective\n0007,5.8229E+06\nb,"2,5"\n',
])('reads %j', async (csv) => {
  expect(await figuresIn(csv)).toEqual([[5822900, 2.5], '']);
});

it.each([
  ['input,objective\n7,many\nb,2', 'line 2: expected a number, found "many"'],
  ['input;objective\n7;1.234\nb;2', 'line 2: "1.234" may be 1.234 or 1234'],
  ['input,objective\n7,1,234\nb,2', 'line 2: expected a number, found "1,234 in several cells"'],
  ['8,1\nb,2', 'line 1: there is no input "8"'],
  ['7,1\nb,2\n7,3', 'line 3: 0007 has another figure on line 1'],
  ['7,9007199254740993\nb,2', 'line 1: "9007199254740993" is past 2^53'],
])('tells of the fault in %j, and keeps the other figures', async (csv, message) => {
  expect(await figuresIn(csv)).toEqual([[null, 2], expect.stringContaining(`best-known.csv, ${message}`)]);
});

it('names one test of a larger file', async () => {
  expect(await figuresIn('example#2,3.5', EXAMPLES, 'katamari')).toEqual([[null, 3.5], '']);
});

it('gives no input the figure of another that differs only in case', async ({ skip }) => {
  skip(isWindows, 'it needs two names that differ only in case');
  expect(await figuresIn('B,3', { ...INPUTS, 'inputs/assembly/B.in': '1 1 7' })).toEqual([
    [null, null, 3],
    '',
  ]);
});
