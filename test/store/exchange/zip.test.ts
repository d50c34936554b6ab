import { crc32 } from 'node:zlib';
import * as fc from 'fast-check';
import { expect, it } from 'vitest';
import { UserError } from '../../../src/base/errors.js';
import { readZip } from '../../../src/store/exchange/zip.js';
import { sandbox } from '../../support/sandbox.js';
import { zipOf } from '../../support/zips.js';

const TEXT = '1 2 3\n'.repeat(100);
const FLAGS = 8;
const METHOD = 10;
const CHECKSUM = 16;
const PACKED_SIZE = 20;
const SIZE = 24;

async function read(zip, box = sandbox()) {
  box.write('a.zip', zip);
  return (await readZip(box.path('a.zip'))).map(({ name, bytes }) => [name, String(bytes)]);
}

/** A zip of one entry, with a field of its header changed. */
function changed(field, value, width = 4, name = 'a.in') {
  const zip = zipOf({ [name]: TEXT });
  zip.writeUIntLE(value, zip.indexOf('PK\x01\x02') + field, width);
  return zip;
}

it('reads stored, packed and empty entries, and names from Windows', async () => {
  expect(await read(zipOf({ a: [TEXT, { level: 0 }], 'in\\b': TEXT, c: '', 'folder/': '' }))).toEqual([
    ['a', TEXT],
    ['in/b', TEXT],
    ['c', ''],
  ]);
});

it('reads a UTF-8 name that is not marked as one', async () => {
  expect(await read(changed(FLAGS, 0, 2, '赛道.in'))).toEqual([['赛道.in', TEXT]]);
});

it.each([
  ['the Unicode name beside one in an old code page', 'old.in', 'мост.in'],
  ['no Unicode name that is left from before a renaming', 'older.in', 'old.in'],
])('takes %s', async (_, describes, expected) => {
  const field = Buffer.from('\x01....мост.in');
  field.writeUInt32LE(crc32(describes), 1);
  expect(await read(zipOf({ 'old.in': [TEXT, { extra: { 0x7075: field } }] }))).toEqual([[expected, TEXT]]);
});

it('reads a zip that is padded to a whole block', async () => {
  expect(await read(Buffer.concat([zipOf({ a: TEXT })], 10_240))).toEqual([['a', TEXT]]);
});

it('reads zip64', async () => {
  // printf '1 2' > a; zip -X -fz a.zip a
  expect(
    await read(
      Buffer.from(
        'UEsDBC0AAAAAALsTlV2XI7uH//////////8BABQAYQEAEAADAAAAAAAAAAMAAAAAAAAAMSAyUEsBAh4DLQAAAAAAuxOVXZcju4cDAAAA/////wEADAAAAAAAAQAAAKSBAAAAAGEBAAgAAwAAAAAAAABQSwYGLAAAAAAAAAAeAy0AAAAAAAAAAAABAAAAAAAAAAEAAAAAAAAAOwAAAAAAAAA2AAAAAAAAAFBLBgcAAAAAcQAAAAAAAAABAAAAUEsFBgAAAAABAAEAOwAAAP////8AAA==',
        'base64',
      ),
    ),
  ).toEqual([['a', '1 2']]);
});

it.each(['../a.in', 'in/../../a.in', '/tmp/a.in', '..\\a.in', '\\a.in', 'C:a.in'])(
  'refuses the path %s',
  async (name) => {
    await expect(read(zipOf({ 'b.in': '', [name]: '' }))).rejects.toThrow(
      /a\.zip: ".*" leads outside the zip/,
    );
  },
);

it.each([
  ['it unpacks to more than 256 MiB', changed(SIZE, 2 ** 28 + 1)],
  ['"a.in" unpacks to more than its stated size', changed(SIZE, 10)],
  ['"a.in" is damaged', changed(CHECKSUM, 1)],
  ['it is damaged', changed(PACKED_SIZE, 1e6)],
  ['it is encrypted', changed(FLAGS, 1, 2)],
  ['it is encrypted', changed(FLAGS, 0x41, 2)],
  ['"a.in" is packed by an unusual method', changed(METHOD, 14, 2)],
  ['it is not a zip, or is cut short', zipOf({ a: TEXT }).subarray(0, 60)],
])('says that %s', async (message, zip) => {
  await expect(read(zip)).rejects.toThrow(`a.zip: ${message}`);
});

it('refuses very many entries before it reads any', async () => {
  const zip = zipOf({ a: '' });
  zip.writeUInt16LE(20_001, zip.length - 12);
  await expect(read(zip)).rejects.toThrow('it has more than 20000 entries');
});

it('gives the true contents of a zip with changed bytes, or a clear error', async () => {
  const box = sandbox();
  const whole = zipOf({ a: TEXT, b: [TEXT.slice(0, 12), { level: 0 }] });
  const edits = fc.array(fc.tuple(fc.nat(whole.length - 1), fc.nat(255)), { minLength: 1, maxLength: 3 });
  await fc.assert(
    fc.property(edits, async (list) => {
      const zip = Buffer.from(whole);
      for (const [at, byte] of list) zip[at] = byte;
      let entries = [];
      try {
        entries = await read(zip, box);
      } catch (error) {
        expect(error).toBeInstanceOf(UserError);
      }
      for (const [, text] of entries) expect([TEXT, TEXT.slice(0, 12)]).toContain(text);
    }),
    { numRuns: 200 },
  );
});
