import { expect, it } from 'vitest';
import { assembly } from '../../../src/tasks/assembly/index.js';
import { generate, readOne, searchInSlices, source } from '../../support/tasks.js';

it.each([
  [1_000_000, 10],
  [3162, 3162],
  [100, 100_000],
])(
  'answers and searches a planted matrix of %i x %i, and bounds it by its optimum',
  async (rows, columns) => {
    const instance = readOne(assembly, generate(assembly, { rows, columns, largest: 9e8, kind: 'planted' }));
    const { answer, bound, objective } = await searchInSlices(assembly, instance, [100_000]);
    const written = source(assembly.writeAnswer(instance, answer));
    expect(assembly.judge(instance, assembly.readAnswer(instance, written))).toBe(objective);
    expect(bound).toBe(4.5e8 * columns);
    expect(objective).toBeLessThan(1.1 * bound);
  },
);
