// Preloaded into the pool's threads: assembly's search fails as FAULT says, the first FAULT_COUNT times.
import { appendFileSync, statSync } from 'node:fs';
import { isMainThread } from 'node:worker_threads';

const FAULTS = {
  throw() {
    throw new Error('sabotage');
  },
  hang: () => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0),
  exit: () => process.exit(3),
  memory() {
    for (const hoard = []; ;) hoard.push(new Array(10_000).fill(hoard.length));
  },
  lie({ best, notes, offer }) {
    offer(() => ({ ...best, claim: 1 }));
    return { notes: { ...notes, lowerBound: best.claim }, isRepeat: false };
  },
};

if (!isMainThread) {
  const { assembly } = await import('../../dist/tasks/assembly/index.js');
  const { searchSolver } = await import('../../dist/model/task.js');
  assembly.solvers[0] = searchSolver(assembly, 'search', (instance, context) => {
    appendFileSync('attempts', '.');
    const isFaulty = statSync('attempts').size <= Number(process.env.FAULT_COUNT);
    return isFaulty ? FAULTS[process.env.FAULT](context) : assembly.search(instance, context);
  });
}
