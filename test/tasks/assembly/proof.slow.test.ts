import * as fc from 'fast-check';
import { expect, it } from 'vitest';
import { Budget } from '../../../src/base/budget.js';
import { assembly } from '../../../src/tasks/assembly/index.js';
import { branch } from '../../../src/tasks/assembly/patterns/branching.js';
import { poolsOf } from '../../../src/tasks/assembly/patterns/pools.js';
import { Subproblem } from '../../../src/tasks/assembly/patterns/subproblem.js';
import { Proof } from '../../../src/tasks/assembly/proof.js';
import { searchExhaustively } from '../../../src/tasks/assembly/search/exhaustive.js';
import { NormalizedMatrix } from '../../../src/tasks/assembly/search/normalized-matrix.js';
import { greedyArrangement } from '../../../src/tasks/assembly/search/rearrange.js';
import { generate, readOne } from '../../support/tasks.js';

const steps = (count) => Budget.of({ steps: count });

/** Too large for brute force, and large enough to need branching. The exhaustive search gives the optimum. */
const solvedMatrices = fc
  .tuple(
    fc.constantFrom([12, 3], [8, 4], [6, 5]),
    fc.constantFrom(12, 200, 1e4, 9e8),
    fc.constantFrom('uniform', 'uniform', 'skewed', 'planted'),
    fc.noBias(fc.nat()),
  )
  .map(([[rows, columns], largest, kind, seed]) => {
    const normalized = new NormalizedMatrix(
      readOne(assembly, generate(assembly, { rows, columns, largest, kind }, seed)),
    );
    const arrangement = greedyArrangement(normalized);
    return {
      normalized,
      optimum:
        normalized.columns > 2 && searchExhaustively(arrangement, 0, steps(1e6)) ? arrangement.peak : null,
    };
  })
  .filter(({ optimum }) => optimum !== null);

it('proves, in slices that break off its branching, only what an unbroken search proves', async () => {
  const shapes = fc.constantFrom({ rows: 30, columns: 3 }, { rows: 14, columns: 4 }, { rows: 9, columns: 5 });
  let resumed = 0;
  await fc.assert(
    fc.property(shapes, fc.noBias(fc.nat()), (shape, seed) => {
      const normalized = new NormalizedMatrix(
        readOne(assembly, generate(assembly, { ...shape, largest: 1e6 }, seed)),
      );
      const arrangement = greedyArrangement(normalized);
      let notes;
      let bound = 0;
      for (let slice = 1; slice < 500 && bound < arrangement.peak; slice++) {
        if (notes?.path.some(({ refuted }) => refuted.length > 0)) resumed++;
        const proof = Proof.of(arrangement, notes);
        bound = proof.advance(bound, steps(10_000 * slice), () => {});
        notes = JSON.parse(JSON.stringify(proof.notes));
      }
      expect(bound).toBe(arrangement.peak);
      const oneLess = Subproblem.of(poolsOf(normalized), bound - 1, steps(1));
      expect(branch(oneLess, [], steps(1e8))).toBe('impossible');
    }),
    { numRuns: 25 },
  );
  expect(resumed).toBeGreaterThan(10);
});

it('follows one path through all targets that can be met, down to the optimum of exhaustive search', async () => {
  await fc.assert(
    fc.property(solvedMatrices, ({ normalized, optimum }) => {
      const arrangement = greedyArrangement(normalized);
      const path = [];
      for (;;) {
        const target = arrangement.peak - 1;
        const outcome = branch(Subproblem.of(poolsOf(normalized), target, steps(1)), path, steps(1e8));
        if (outcome === 'impossible') break;
        arrangement.setRows(outcome);
        expect(arrangement.peak).toBeLessThanOrEqual(target);
      }
      expect(arrangement.peak).toBe(optimum);
    }),
    { numRuns: 80 },
  );
});
