import * as fc from 'fast-check';
import { expect, it } from 'vitest';
import { Sorter } from '../../../src/tasks/assembly/sorter.js';

it('sorts as the built-in stable sort does, twice with one sorter', async () => {
  const lists = fc
    .constantFrom(
      [0, 3],
      [-1000, 0],
      [0, 2 ** 33],
      [0, Number.MAX_SAFE_INTEGER],
      [-Number.MAX_SAFE_INTEGER, 0],
    )
    .chain(([min, max]) => fc.array(fc.integer({ min, max }), { minLength: 1, maxLength: 300, size: 'max' }));
  await fc.assert(
    fc.property(lists, (list) => {
      const sorter = new Sorter(list.length);
      for (const values of [list, list.toReversed()]) {
        const order = [...values.keys()].sort((left, right) => values[left] - values[right]);
        expect([...sorter.sorted(Float64Array.from(values))]).toEqual(order.map((index) => values[index]));
        expect([...sorter.labels]).toEqual(order);
      }
    }),
  );
});
