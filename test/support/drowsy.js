// Preloaded into runs that only have to stay alive: their searches nap, and leave the cores to other tests.
import { isMainThread } from 'node:worker_threads';

const NAP_MS = 20;

if (!isMainThread) {
  const { Budget } = await import('../../dist/base/budget.js');
  const { spend } = Budget.prototype;
  const bed = new Int32Array(new SharedArrayBuffer(4));
  let awakeSince = 0;
  Budget.prototype.spend = function (steps) {
    if (performance.now() - awakeSince > 1) {
      Atomics.wait(bed, 0, 0, NAP_MS);
      awakeSince = performance.now();
    }
    spend.call(this, steps);
  };
}
