// Random sequences of what a user may do to a workspace. Steps are plain data, so a failure prints them.
import * as fc from 'fast-check';

const step = (kind, details = {}) =>
  fc.record({ kind: fc.constant(kind), ...details }, { noNullPrototype: true });

export function sequencesFor(task) {
  const testCount = task.costs('').length;
  const flaws = fc.array(fc.option(fc.nat(9), { freq: 8 }), { minLength: testCount, maxLength: testCount });
  const faults = Object.entries(task.faults).map(([kind, mistakes]) =>
    step(kind, { mistake: fc.constantFrom(...mistakes) }),
  );
  const anyStep = fc.oneof(
    { weight: 6, arbitrary: step('run') },
    { weight: 5, arbitrary: fc.oneof(...faults) },
    { weight: 3, arbitrary: step('import', { flaws }) },
    { weight: 3, arbitrary: step('edit the answer', { flaws }) },
    step('kill at a write', { writes: fc.integer({ min: 1, max: 6 }) }),
    step('kill after a delay', { milliseconds: fc.nat(200) }),
    step('delete the answer'),
    step('delete scores/'),
    step('mend'),
  );
  return fc.array(anyStep, { minLength: 4, maxLength: 10, size: 'max' });
}
