import { readFileSync } from 'node:fs';
import { strFromU8, unzipSync } from 'fflate';
import { expect, it } from 'vitest';
import { pack } from '../../dist/index.js';
import { EXAMPLES } from '../support/inputs.js';
import { sandbox } from '../support/sandbox.js';
import { isWindows } from '../support/tools.js';

const answered = (...numbers) =>
  Object.fromEntries(
    numbers.flatMap((number) => [
      [`inputs/assembly/part${number}.in`, `1 1 ${number}`],
      [`outputs/assembly/part${number}.out`, `${number}\r\n${number}`],
    ]),
  );

function unzip(box) {
  const files = Object.entries(unzipSync(readFileSync(box.path('a.zip'))));
  return Object.fromEntries(files.map(([name, bytes]) => [name, strFromU8(bytes)]));
}

it.each([
  [[], ['part2.out', 'part10.out']],
  [
    ['--name', 'output{number}.txt'],
    ['output2.txt', 'output10.txt'],
  ],
  [
    ['--name', '{task}_{index}'],
    ['assembly_1', 'assembly_2'],
  ],
])('writes a flat zip of clean answers with %j', async (flags, [first, second]) => {
  const box = sandbox(answered(2, 10));
  expect((await box.ratchet('pack', '--out', 'a.zip', ...flags)).code).toBe(0);
  expect(unzip(box)).toEqual({ [first]: '2\n2\n', [second]: '10\n10\n' });
});

it('refuses missing and invalid answers, unless told to pack the rest', async () => {
  const box = sandbox({ ...answered(1, 2, 3), 'outputs/assembly/part1.out': '5 5' });
  box.remove('outputs/assembly/part2.out');
  const { code, stderr } = await box.ratchet('pack', '--out', 'a.zip');
  expect([code, box.has('a.zip')]).toEqual([1, false]);
  expect(stderr).toMatch(/part1 is invalid: column: .*\n.*part2 has no answer\n.*--partial/);
  expect((await box.ratchet('pack', '--out', 'a.zip', '--partial', '--name', '{index}')).code).toBe(0);
  expect(unzip(box)).toEqual({ 3: '3\n3\n' });
});

it.each([
  ['{name}.out', 'katamari/example and assembly/example would both be example.out'],
  ['{nmae}', 'not {nmae}'],
  ['{number}', 'katamari/example has no number in its name'],
  ['../{task}', 'the zip is flat'],
  // On Windows, the command line drops a pair of quotes round a whole argument.
  [isWindows ? "{task}.out'" : "'{task}.out'", 'the shell has kept its single quotes'],
  ['{task}:{name}', 'Windows allows no : in a name'],
  ['{task}.', 'no dot or space at the end'],
  ['aux.{task}', 'Windows keeps the name aux for a device'],
])('refuses the name %s', async (name, message) => {
  const box = sandbox(EXAMPLES);
  await box.ratchet('run');
  expect(await box.ratchet('pack', '--out', 'a.zip', '--name', name)).toMatchObject({
    code: 2,
    stderr: expect.stringContaining(message),
  });
});

it('pads a number as the input does, or not at all', async () => {
  const box = sandbox(answered('007', '10'));
  await pack({ workspace: box.root, out: box.path('a.zip'), name: '{number}-{unpadded}' });
  expect(Object.keys(unzip(box))).toEqual(['007-7', '10-10']);
});

it('marks entries as readable Unix files with UTF-8 names, which unzip leaves as they are', async () => {
  const box = sandbox({ 'inputs/assembly/赛道.in': '1 1 2', 'outputs/assembly/赛道.out': '2 2' });
  await pack({ workspace: box.root, out: box.path('a.zip') });
  const zip = readFileSync(box.path('a.zip'));
  const header = zip.subarray(zip.indexOf('PK\x01\x02'));
  const [system, isUtf8, mode] = [header[5], (header[9] & 8) > 0, header.readUInt16LE(40)];
  expect([system, isUtf8, mode, Object.keys(unzip(box))]).toEqual([3, true, 0o100644, ['赛道.out']]);
});

it("keeps the inputs' names, and warns of those that Windows cannot unpack", async ({ skip }) => {
  skip(isWindows, 'it needs names that Windows refuses');
  const box = sandbox();
  for (const name of ['?', 'a', 'A'])
    box.writeAll({
      [`inputs/assembly/part${name}.in`]: '1 1 2',
      [`outputs/assembly/part${name}.out`]: '2 2',
    });
  const { stderr } = await box.ratchet('pack', '--out', 'a.zip');
  expect(Object.keys(unzip(box))).toEqual(['part?.out', 'parta.out', 'partA.out']);
  expect(stderr).toContain(
    'part?.out (Windows allows no ? in a name), partA.out (Windows or macOS takes it for parta.out)',
  );
});
