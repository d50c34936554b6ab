import * as fc from 'fast-check';
import { expect, it } from 'vitest';
import { writeRows } from '../../../src/tasks/assembly/write-rows.js';

it('writes any whole numbers as String does', async () => {
  const value = fc.oneof(fc.nat(11), fc.nat(), fc.maxSafeNat());
  await fc.assert(
    fc.property(fc.array(fc.tuple(value, value, value), { minLength: 1 }), (rows) => {
      const matrix = Float64Array.from([0, 1, 2].flatMap((column) => rows.map((row) => row[column])));
      const lines = rows.map((row) => `${row.join(' ')}\n`);
      expect(writeRows('top\n', matrix, rows.length)).toBe(`top\n${lines.join('')}`);
    }),
  );
});
