import { readFileSync } from 'node:fs';
import { unzipSync } from 'fflate';
import { expect, it } from 'vitest';
import { importAnswers, pack } from '../../../dist/index.js';
import { inNode, numberModule } from '../../support/own-tasks.js';
import { sandbox } from '../../support/sandbox.js';

const OUTPUT = 'outputs/own/a.out';
const EVERY_BYTE = Buffer.from(Array.from({ length: 256 }, (_, byte) => 255 - byte));
/** Accepts only an answer with the very bytes of the file `wanted`. */
const COMPARING =
  "fs.readFileSync(args[1]).equals(fs.readFileSync(__dirname + '/wanted')) ? points(1) : process.exit(1)";

async function savedAndPacked(box) {
  await pack({ workspace: box.root, out: box.path('a.zip') });
  return [readFileSync(box.path(OUTPUT)), Buffer.from(unzipSync(readFileSync(box.path('a.zip')))['a.out'])];
}

it.each([
  ['every byte', EVERY_BYTE.subarray(2), undefined],
  ['CRLF and a full-width space', Buffer.from('a\u3000b\r\n\x1a'), undefined],
  ['a UTF-8 byte-order mark', Buffer.from('\ufeffé\n'), Buffer.from('é\n')],
  ['UTF-16 with its mark', Buffer.from('\ufeffé\r\n', 'utf16le'), Buffer.from('é\n')],
])('passes an input with %s through a solver to the zip', async (_, input, decoded) => {
  const wanted = decoded ?? input;
  const files = { 'inputs/own/a.in': input, 'tasks/own/wanted': wanted };
  const box = sandbox({
    ...inNode({ solver: 'process.stdout.write(fs.readFileSync(0))', checker: COMPARING }),
    ...files,
  });
  await box.run({ steps: 1 });
  expect(await savedAndPacked(box)).toEqual([wanted, wanted]);
});

it("imports a program's answer as it is, byte-order mark and all", async () => {
  const files = { 'theirs/a.out': EVERY_BYTE, 'tasks/own/wanted': EVERY_BYTE };
  const box = sandbox({ ...inNode({ checker: COMPARING }), ...files });
  await importAnswers({ workspace: box.root, from: box.path('theirs') });
  expect(await savedAndPacked(box)).toEqual([EVERY_BYTE, EVERY_BYTE]);
});

it("never passes an answer from a file through a task's writer", async () => {
  const theirs = Buffer.from('  3\r\n');
  const box = sandbox({ ...numberModule(`writeAnswer: () => '7'`), 'theirs/a.out': theirs });
  await importAnswers({ workspace: box.root, from: box.path('theirs') });
  await box.run({ steps: 0 });
  expect(await savedAndPacked(box)).toEqual([theirs, theirs]);
});
